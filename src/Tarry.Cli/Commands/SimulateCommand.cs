using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Input;
using Tarry.Reports;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Cli.Commands;

internal sealed class SimulateCommand : ICommand
{
    private readonly ScenarioArguments scenario = new();
    private readonly Option<long> seed = ScenarioArguments.Seed();
    private readonly Option<string?> trace = new("--trace") { Description = "Writes the events of one run.", HelpName = "FILE.csv" };
    private readonly Option<string?> report =
        new("--report") { Description = "Also writes a page with a timeline.", HelpName = "FILE.html" };
    private readonly Option<double?> patience =
        new("--patience") { Description = "Customers give up after waiting this long, in the scenario's time unit.", HelpName = "TIME" };
    private readonly Option<string[]> actual = new("--actual")
    {
        Description = "Changes the simulated world but not the prices, as in valuation.max=4. Repeat it for more.",
        HelpName = "path=value",
    };

    private readonly Option<double> precision = new("--precision")
    {
        Description = "The standard error to reach, as a share of profit.",
        HelpName = "SHARE",
        DefaultValueFactory = _ => new SimulationEffort().Precision,
    };

    public Command Build()
    {
        Command command = scenario.Command(
            "simulate",
            "Runs a scenario's mechanism with real payments, beside its benchmarks.",
            seed,
            precision,
            actual,
            patience,
            trace,
            report);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        Scenario assumed = scenario.Read(parsed, trace, report);
        var effort = new SimulationEffort
        {
            Seed = parsed.GetValue(seed),
            Precision = Require.Inside(parsed.GetValue(precision), 0, 1, precision.Name),
        };
        var options = new SimulationOptions
        {
            Actual = parsed.GetValue(actual) is { Length: > 0 } changes
                ? changes.Aggregate(assumed, (world, change) => world.With(change))
                : null,
            Patience = parsed.GetValue(patience) is { } time ? Require.NotNegative(time, patience.Name) : double.PositiveInfinity,
        };
        SimulationResult result;
        using (var progress = new ProgressBar("Simulating"))
        {
            result = assumed.Solved().Simulate(options, effort, progress);
        }

        WriteFiles(result, parsed.GetValue(trace), parsed.GetValue(report));
        Print.Warnings(result.Warnings);
        if (scenario.WantsJson(parsed))
        {
            Print.Json(result.ToJson());
        }
        else
        {
            Print.Tables($"{assumed.Title}\n{result.Verdict()}", [result.Table()], result.Footnote());
        }
    }

    private static void WriteFiles(SimulationResult result, string? tracePath, string? reportPath)
    {
        if (tracePath is null && reportPath is null)
        {
            return;
        }

        Trace events = result.Solved.Trace(result.Options, result.Seed);
        List<(string, Action<TextWriter>)> files = [];
        if (tracePath is not null)
        {
            OutputFiles.RequireApart(reportPath, tracePath);
            files.Add((tracePath, events.WriteCsv));
            Print.Warnings(
                events.IsFull ? [$"The trace holds only the first {Output.Format.Number(Trace.MostSteps)} events of the run."] : []);
        }

        if (reportPath is not null)
        {
            files.Add((reportPath, writer => writer.Write(ScenarioReport.ForSimulation(result, events))));
        }

        OutputFiles.Write(files);
    }
}
