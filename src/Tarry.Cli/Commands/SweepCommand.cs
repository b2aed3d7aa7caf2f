using System.CommandLine;
using System.CommandLine.Parsing;
using Tarry.Cli.Terminal;
using Tarry.Input;
using Tarry.Scenarios;

namespace Tarry.Cli.Commands;

internal sealed class SweepCommand : ICommand
{
    private readonly ScenarioArguments scenario = new();
    private readonly Option<string?> output =
        new("--out") { Description = "Writes the CSV to a file instead of printing it.", HelpName = "FILE.csv" };
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "An input and its values, as a range or as a list (path=1,10,100). Repeat it for a grid.",
        HelpName = "path=FROM:TO:STEP",
        Required = true,
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string[]> with = new("--with")
    {
        Description = "An input that moves in step with the --vary before it, and as many values. Repeat it for more.",
        HelpName = "path=FROM:TO:STEP",
        AllowMultipleArgumentsPerToken = true,
    };

    public Command Build()
    {
        Command command = scenario.Command("sweep", "Solves a scenario over a grid of inputs; CSV, a row a point.", vary, with, output);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        SweepAxis[] axes = ReadAxes(parsed);
        Sweep sweep;
        using (var progress = new ProgressBar("Solving"))
        {
            sweep = Sweep.Run(scenario.Read(parsed, output), axes, progress);
        }

        string? path = parsed.GetValue(output);
        if (path is not null)
        {
            OutputFiles.Write((path, sweep.WriteCsv));
        }

        if (scenario.WantsJson(parsed))
        {
            Print.Json(sweep.ToJson());
        }
        else if (path is null)
        {
            using var writer = new StreamWriter(Console.OpenStandardOutput());
            sweep.WriteCsv(writer);
        }
    }

    // Which --vary a --with belongs to shows only in the order of the words.
    private SweepAxis[] ReadAxes(ParseResult parsed)
    {
        IReadOnlyList<Token> varied = parsed.GetResult(vary)?.Tokens ?? [];
        IReadOnlyList<Token> companions = parsed.GetResult(with)?.Tokens ?? [];
        List<SweepAxis> axes = [];
        foreach (Token token in parsed.Tokens)
        {
            if (varied.Contains(token, ReferenceEqualityComparer.Instance))
            {
                axes.Add(SweepAxis.Parse(token.Value));
            }
            else if (companions.Contains(token, ReferenceEqualityComparer.Instance))
            {
                Require.That(axes.Count > 0, with.Name, "No --vary comes before it.", "Put it after the --vary that it moves with.");
                axes[^1] = axes[^1].Along(SweepAxis.Parse(token.Value));
            }
        }

        return [.. axes];
    }
}
