using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Describing;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Geography;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;
using Tarry.Reports.Plans;

namespace Tarry.Cli.Commands;

/// <summary><c>tarry plan</c>: from trip logs to prices, pay, menus and a report.</summary>
internal sealed class PlanCommand : ICommand
{
    private const int ChangesShown = 8;
    private const string JsonName = "plan.json", PricesName = "prices.csv", ReportName = "report.html";
    private readonly Argument<string[]> logs = new("LOG") { Description = "Trip logs: files or folders, as for \"tarry inspect\".", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> folder =
        new("--out") { HelpName = "DIR", Description = "Where to write plan.json, prices.csv and report.html.", Required = true };
    private readonly Option<bool> json = new("--json") { Description = "Print plan.json in place of the summary." };
    private readonly Option<bool> scenarios =
        new("--scenarios") { Description = "Also write each cell's market and menus as scenario files, in DIR/scenarios." };
    private readonly Option<string> experiment =
        new("--experiment") { HelpName = "FILE", Description = "An experiment's results.json. Each cell is then priced by its measured elasticity." };
    private readonly PlanFlags planFlags = new();
    private readonly PlanOffersFlags offersFlags = new();
    private readonly LogOptions logFlags = new();

    public Command Build()
    {
        var command = new Command("plan", "Turns trip logs into prices, pay and menus by zone and hour, with a report.")
        {
            logs, folder, json, scenarios, experiment,
        };
        planFlags.AddTo(command);
        offersFlags.AddTo(command);
        logFlags.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static void WriteSummary(TextWriter writer, MadePlan plan, IEnumerable<string> written)
    {
        LogSummary log = plan.Log;
        LogOptions.PrintColumns(writer, log);
        writer.WriteLine($"{Format.Number(log.Used)} of {Words.Count(log.Rows, "row")} used, over {Words.Count(log.Coverage.Days.Count, "day")}.");
        writer.WriteLine();
        writer.WriteLine(Format.Printable(new PlanSummary(plan.Document).Title() + "."));
        DisplayTable[] tables = [PlanTables.Totals(plan.Document), PlanTables.LargestChanges(plan.Document, ChangesShown, withReasons: false)];
        foreach (DisplayTable table in tables.Where(table => table.Rows.Count > 0))
        {
            writer.WriteLine();
            TextTable.Write(writer, table);
        }

        writer.WriteLine();
        foreach (string sentence in plan.Document.Summary)
        {
            writer.WriteLine(Format.Printable(sentence));
        }

        writer.WriteLine();
        writer.WriteLine(Format.Printable($"Wrote {Words.List([.. written])}."));
    }

    // An export has the plan that was served beside it, which knows what a short log cannot show.
    private static PlanDocument? ServedBeside(string log) =>
        Path.GetFileName(log) == "orders.csv" && Path.Combine(Path.GetDirectoryName(log) ?? "", CarryOver.FileName) is var path && File.Exists(path)
            ? PlanFile.Load(path)
            : null;

    private static TripLogOptions AsServed(TripLogOptions options, PlanDocument? served)
    {
        (string Key, string? Value, bool IsSet)[] known =
        [
            ("timeZone", served?.TimeZone, options.Table.TimeZone is not null),
            ("currency", served?.Currency, options.Currency is not null),
            ("distanceUnit", served?.DistanceUnit, options.DistanceUnit is not null),
        ];
        return known.Aggregate(options, (sofar, one) => one is { Value: { } value, IsSet: false } ? sofar.With(one.Key, value) : sofar);
    }

    private static MadePlan Make(PlanRequest request)
    {
        _ = Task.Run(PlanFile.Prepare);
        using var bar = new ProgressBar("Planning");
        return PlanMaker.Run(request, progress =>
        {
            bar.Label = progress.Stage;
            bar.Report(progress.Share);
        });
    }

    // A long run should not end at a place that could never have been written.
    private static void RequireFolder(string path)
    {
        Input.Require.That(!string.IsNullOrWhiteSpace(path), "--out", "It is empty.", "Name a folder, as in --out plan.");
        for (string? place = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)); place is not null; place = Path.GetDirectoryName(place))
        {
            if (File.Exists(place))
            {
                throw new BadInputException("It is a file, and a folder is needed.", "Give --out the name of a folder, new or not.", "--out", place);
            }
        }
    }

    private void Run(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(logs);
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is { } flag)
        {
            string? meant = Input.Spelling.Nearest(flag, parsed.CommandResult.Command.Options.Select(option => option.Name));
            throw new BadInputException(
                $"{Format.Quoted(flag)} is not an option.", (meant is null ? "" : $"Did you mean {meant}? ") + "See \"tarry plan --help\".");
        }

        PlanOptions settings = planFlags.Read(parsed).Options;
        PlanDocument? served = ServedBeside(paths[0]);
        TripLogOptions options = logFlags.Read(parsed, AsServed(settings.Log, served));
        string place = parsed.GetRequiredValue(folder);
        RequireFolder(place);
        string?[] inputs = [.. paths, .. offersFlags.Files(parsed), planFlags.File(parsed), options.ZonesFile, parsed.GetValue(experiment)];
        foreach (string name in (string[])[JsonName, PricesName, ReportName, ZonesGeoJson.FileName])
        {
            OutputFiles.RequireApart(Path.Combine(place, name), [.. inputs.OfType<string>().Where(path => path.Length > 0)]);
        }

        ExperimentEvidence? tested = parsed.GetValue(experiment) is { } results ? ExperimentEvidence.Load(results) : null;
        OfferSource? offers = offersFlags.Read(parsed, options.Table);
        MadePlan plan = Make(new PlanRequest(TripLog.Open(paths, options), settings) { Offers = offers, Experiment = tested });
        Write(parsed, served is null ? plan : plan with { Document = CarryOver.From(served, plan.Document) }, place);
    }

    private void Write(ParseResult parsed, MadePlan plan, string place)
    {
        PlanDocument document = plan.Document;
        List<(string Path, Action<TextWriter> Write)> files =
        [
            (Path.Combine(place, JsonName), writer => PlanFile.Write(document, writer)),
            (Path.Combine(place, PricesName), writer => PricesCsv.Write(document, writer)),
            (Path.Combine(place, ReportName), writer => writer.Write(PlanReport.Render(plan))),
        ];
        if (document.Shapes is not null)
        {
            files.Add((Path.Combine(place, ZonesGeoJson.FileName), writer => ZonesGeoJson.Write(document, writer)));
        }

        List<string> written = [.. files.Select(file => file.Path)];
        if (parsed.GetValue(scenarios))
        {
            written.Add(Path.Combine(place, "scenarios"));
            foreach ((string name, string text) in ScenarioFiles.Of(document))
            {
                files.Add((Path.Combine(written[^1], name), writer => writer.Write(text)));
            }
        }

        OutputFiles.Write([.. files], sideBySide: true);
        Print.Warnings([.. plan.Log.Warnings, .. document.Warnings]);
        if (parsed.GetValue(json))
        {
            Print.Copy(written[0]);
        }
        else
        {
            WriteSummary(Console.Out, plan, written);
        }
    }
}
