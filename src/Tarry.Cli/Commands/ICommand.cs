using System.CommandLine;

namespace Tarry.Cli.Commands;

/// <summary>One verb of the tool. Its action is synchronous and throws <see cref="BadInputException"/> for exit code 2.</summary>
internal interface ICommand
{
    Command Build();
}
