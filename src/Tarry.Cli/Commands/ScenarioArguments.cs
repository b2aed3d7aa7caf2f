using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Logs;
using Tarry.Scenarios;

namespace Tarry.Cli.Commands;

/// <summary>What every command on a scenario file takes.</summary>
internal sealed class ScenarioArguments
{
    private readonly Argument<string> file = new("FILE") { Description = "A scenario file, or - for standard input. \"tarry example\" prints some." };
    private readonly Option<string[]> set = new("--set") { Description = "Changes one input, as in valuation.max=4. Repeat it for more.", HelpName = "path=value" };
    private readonly Option<bool> json = new("--json") { Description = "Prints JSON, for programs." };

    public Command Command(string name, string description, params Option[] options)
    {
        var command = new Command(name, description) { file };
        foreach (Option option in options.Append(set).Append(json))
        {
            command.Add(option);
        }

        return command;
    }

    public static Option<long> Seed() => new("--seed") { Description = "The same seed gives the same result, on any number of cores.", DefaultValueFactory = _ => 1 };

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    /// <summary>Reads the scenario, having checked that none of the command's outputs would replace it.</summary>
    public Scenario Read(ParseResult parsed, params Option<string?>[] outputs)
    {
        string path = parsed.GetRequiredValue(file);
        string text = path == "-" ? Console.In.ReadToEnd() : TextFile.Read(path);
        foreach (Option<string?> output in outputs)
        {
            OutputFiles.RequireApart(parsed.GetValue(output), path);
        }

        return Scenario.Parse(text, path == "-" ? "standard input" : path, parsed.GetValue(set) ?? []);
    }
}
