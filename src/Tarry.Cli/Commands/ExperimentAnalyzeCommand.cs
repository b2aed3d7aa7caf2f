using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Geography;
using Tarry.Planning.Wording;
using Tarry.Reports.Experiments;

namespace Tarry.Cli.Commands;

/// <summary><c>tarry experiment analyze</c>: from a design and the log of its days to a decision, effects and elasticities.</summary>
internal sealed class ExperimentAnalyzeCommand : ICommand
{
    private readonly Argument<string> design =
        new("EXPERIMENT") { Description = "The experiment.json that \"tarry experiment design\" wrote." };
    private readonly Argument<string[]> logs =
        new("LOG") { Description = "Trip logs of the test's days so far, such as orders.csv.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> folder =
        new("--out") { HelpName = "DIR", Description = "Where to write results.json and results.html.", Required = true };
    private readonly Option<string> settingsFile =
        new("--settings") { HelpName = "FILE", Description = "A plan's settings, for how to read the log." };
    private readonly Option<string> started =
        new("--started") { HelpName = "TIME", Description = "The local time at which it began, if that was late." };
    private readonly Option<string> stopped =
        new("--stopped") { HelpName = "TIME", Description = "The local time at which it ended, if that was early." };
    private readonly Option<bool> json = new("--json") { Description = "Print results.json in place of the summary." };
    private readonly PlanOffersFlags offersFlags = new();
    private readonly LogOptions logFlags = new();

    public Command Build()
    {
        var command = new Command("analyze", "Measures a test's effects and elasticities, finished or not, and says what to do.")
        {
            design, logs, folder, started, stopped, settingsFile, json,
        };
        command.Aliases.Add("analyse");
        offersFlags.AddReadingTo(command, "The offers made during the test. They give demand at a constant wait, and more precisely.");
        logFlags.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        string[] paths = ExperimentCommand.Paths(parsed, logs);
        Experiment experiment = Experiment.Load(parsed.GetRequiredValue(design));

        DateTime? Time(Option<string> flag) => parsed.GetValue(flag) is { } text ? RunningTime.Parse(text, flag.Name) : null;
        var running = new RunningTime(Time(started), Time(stopped));

        // The settings' days are the history's.
        TripLogOptions? stored = parsed.GetValue(settingsFile) is { } path
            ? PlanSettings.Load(path).Options.Log with { From = null, To = null }
            : null;
        TripLogOptions options = Analyzer.OptionsFor(experiment, logFlags.Read(parsed, stored));
        string?[] inputs =
            [.. paths, .. offersFlags.Files(parsed), parsed.GetValue(design), parsed.GetValue(settingsFile), options.ZonesFile];
        string[] outputs = ExperimentCommand.Outputs(parsed.GetRequiredValue(folder), inputs, "results.json", "results.html");

        var zoned = ZonedLog.Of(TripLog.Open(paths, options));
        TripLog log = zoned.Log;
        OfferLog? offers = offersFlags.Read(parsed, options.Table, Analyzer.OfferOptionsFor(experiment))?.Log;
        _ = Task.Run(ExperimentJson.Prepare<ExperimentResults>);
        ExperimentResults results;
        using (var bar = new ProgressBar("Reading the log"))
        {
            results = Analyzer.Analyze(experiment, log, offers is null ? null : zoned.WithZones(offers), running, bar);
        }

        OutputFiles.Write(
            [
                (outputs[0], writer => writer.Write(results.ToJson())),
                (outputs[1], writer => writer.Write(ResultReport.Render(results, zoned.Map))),
            ],
            sideBySide: true);
        Print.Warnings([.. log.Inspect().Warnings, .. offers?.Warnings ?? [], .. results.Warnings]);
        if (parsed.GetValue(json))
        {
            Print.Copy(outputs[0]);
            return;
        }

        var tables = new ResultTables(results);
        ExperimentCommand.WriteLines([$"{results.Decision.Headline}.", tables.Lead, "", .. results.Decision.Reasons]);
        foreach (DisplayTable table in tables.Effects())
        {
            TextTable.Write(Console.Out, table);
            Console.Out.WriteLine();
        }

        ExperimentCommand.WriteLines([.. tables.Horizons(), .. tables.Checks()]);
        Console.Out.WriteLine(Format.Printable($"Wrote {Words.List(outputs)}."));
    }
}
