using System.CommandLine;
using Tarry.Cli.Completion;

namespace Tarry.Cli.Commands;

/// <summary>Prints a shell's completion script, and answers that script at each press of Tab.</summary>
/// <param name="parse">Parses a command line of the whole tool.</param>
internal sealed class CompletionCommand(Func<string[], ParseResult> parse) : ICommand
{
    private static readonly string[] Shells = ["bash", "zsh", "fish", "powershell"];

    private readonly Argument<string?> shell = new("SHELL")
    {
        Description = "The script's first line says how to load it.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    // The words come on standard input, a line each, since not every shell can pass an empty argument.
    private readonly Option<bool> suggest = new("--suggest") { Hidden = true };

    public Command Build()
    {
        shell.AcceptOnlyFromAmong(Shells);
        var command = new Command("completion", "Prints a script that completes commands, flags and values in a shell.") { shell, suggest };
        command.SetAction(Run);
        return command;
    }

    private static void PrintScript(string? name)
    {
        string extension = name == "powershell" ? "ps1" : name ?? "";
        using Stream script = typeof(CompletionCommand).Assembly.GetManifestResourceStream($"tarry.{extension}")
            ?? throw new BadInputException("No shell is named.", $"Add one of {string.Join(", ", Shells)}.");
        using Stream output = Console.OpenStandardOutput();
        script.CopyTo(output);
    }

    private void Run(ParseResult parsed)
    {
        if (!parsed.GetValue(suggest))
        {
            PrintScript(parsed.GetValue(shell));
            return;
        }

        string[] words = Console.In.ReadToEnd().ReplaceLineEndings("\n").Split('\n')[..^1];
        ParseResult before = parse([.. words.SkipLast(1)]);
        KnownValues.AddTo(before.CommandResult.Command);
        Suggestions.For(before, words.LastOrDefault("")).Write(Console.Out);
    }
}
