using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Designing;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Geography;
using Tarry.Planning.Running;
using Tarry.Reports.Experiments;
using Tarry.Reports.Maps;
using Tarry.Server.Journal;

namespace Tarry.Server.Workbench.Experiments;

/// <summary>The Experiment view's work. Each job ends with a "summary" to show, which holds the files that the tool would write.</summary>
internal static class ExperimentJobs
{
    public static void Design(ExperimentForm form, Job job)
    {
        DesignRequest request = form.Design();
        TripLogOptions options = form.LogOptions() with { ReadCustomers = request.Unit == AssignmentUnit.Customer };
        TripLog log = ZonedLog.Of(TripLog.Open(form.RequiredPaths("logs", "history"), options), job, job.Cancellation).Log;
        Experiment experiment = Designer.Design(log, request, job, job.Cancellation);
        using var schedule = new StringWriter();
        ScheduleCsv.Write(experiment.ToSchedule(), schedule);
        var tables = new DesignTables(experiment);
        job.Send("summary", new JsonObject
        {
            ["title"] = tables.Title,
            ["lead"] = tables.Lead,
            ["sentences"] = JsonText.List(tables.Sentences()),
            ["warnings"] = JsonText.List(log.Inspect().Warnings.Select(form.WithoutFolder).Concat(experiment.Warnings)),
            ["headlines"] = Display.Headlines(tables.Headlines()),
            ["figures"] = Display.Figures(DesignReport.Figures(experiment)),
            ["tables"] = Display.Tables(tables.Detectable()),
            ["notes"] = new JsonArray(),
            ["files"] = new JsonObject
            {
                ["experiment.json"] = experiment.ToJson(),
                ["schedule.csv"] = schedule.ToString(),
                ["design.html"] = DesignReport.Render(experiment),
            },
        });
    }

    public static void Analyze(ExperimentForm form, Job job)
    {
        Experiment experiment = Experiment.Load(form.RequiredPaths("experiment", "experiment.json")[0]);
        TripLogOptions options = form.LogOptions() with { From = null, To = null };
        string[] logs = form.RequiredPaths("logs", "log of the test's days");
        (ExperimentResults results, ZoneMap? map) = Run(experiment, logs, form.Paths("offers"), options, default, job);
        Show(results, map, job);
    }

    public static void AnalyzeExport(Experiment experiment, ExperimentStanding standing, TemporaryExport export, ZoneMap? map, Job job)
    {
        job.Report(0, "Exporting the market");
        Require.That(export.Write() > 0, "orders", "The market has had none yet.", "Come back when customers have ordered.");
        var clock = new WallClock(standing.TimeZone);
        var running = new RunningTime(clock.Local(standing.StartedAt), standing.StoppedAt is { } stopped ? clock.Local(stopped) : null);
        TripLogOptions options = new TripLogOptions().With("timeZone", standing.TimeZone ?? "UTC");
        bool usesOffers = experiment.Factors.Any(factor => factor.Kind == FactorKind.Price);
        Show(Run(experiment, [export.Orders], usesOffers ? [export.Offers] : [], options, running, job).Results, map, job);
    }

    private static (ExperimentResults Results, ZoneMap? Map) Run(
        Experiment experiment, string[] logs, string[] offers, TripLogOptions given, RunningTime running, Job job)
    {
        TripLogOptions options = Analyzer.OptionsFor(experiment, given);
        OfferLogOptions offerOptions =
            Analyzer.OfferOptionsFor(experiment) with { Table = options.Table with { Sheet = null, Delimiter = null } };
        job.Report(0, "Reading the log");
        var zoned = ZonedLog.Of(TripLog.Open(logs, options), job, job.Cancellation);
        OfferLog? offered = offers.Length > 0 ? zoned.WithZones(OfferLog.Read(offers, offerOptions, cancellation: job.Cancellation)) : null;
        return (Analyzer.Analyze(experiment, zoned.Log, offered, running, job, job.Cancellation), zoned.Map);
    }

    private static void Show(ExperimentResults results, ZoneMap? map, Job job)
    {
        var tables = new ResultTables(results);
        job.Send("summary", new JsonObject
        {
            ["title"] = results.Decision.Headline,
            ["lead"] = tables.Lead,
            ["sentences"] = JsonText.List(results.Decision.Reasons),
            ["warnings"] = JsonText.List(results.Warnings),
            ["headlines"] = Display.Headlines(tables.Headlines()),
            ["figures"] = Display.Figures([.. ResultReport.DailyFigures(results), .. ResultReport.ElasticityFigures(results)]),
            ["map"] = ElasticityMap.Of(results.DemandElasticity, map)?.ToJson(),
            ["tables"] = Display.Tables(tables.Effects()),
            ["notes"] = JsonText.List([.. tables.Horizons(), .. tables.Checks()]),
            ["files"] = new JsonObject { ["results.json"] = results.ToJson(), ["results.html"] = ResultReport.Render(results, map) },
        });
    }
}
