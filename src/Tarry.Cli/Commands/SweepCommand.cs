using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Scenarios;

namespace Tarry.Cli.Commands;

internal sealed class SweepCommand : ICommand
{
    private readonly ScenarioArguments scenario = new();
    private readonly Option<string?> output = new("--out") { Description = "Writes the CSV to a file instead of printing it.", HelpName = "FILE.csv" };
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "An input and its values, as a range or as a list (path=1,10,100). Repeat it for a grid.",
        HelpName = "path=FROM:TO:STEP",
        Required = true,
        AllowMultipleArgumentsPerToken = true,
    };

    public Command Build()
    {
        Command command = scenario.Command("sweep", "Solves a scenario over a grid of inputs; CSV, a row a point.", vary, output);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        SweepAxis[] axes = [.. parsed.GetRequiredValue(vary).Select(SweepAxis.Parse)];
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
}
