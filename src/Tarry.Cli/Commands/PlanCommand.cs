using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Files;
using Tarry.Planning.Wording;
using Tarry.Reports.Plans;

namespace Tarry.Cli.Commands;

/// <summary><c>tarry plan</c>: from trip logs to prices, pay, menus and a report.</summary>
internal sealed class PlanCommand : ICommand
{
    private const int ChangesShown = 8;
    private readonly Argument<string[]> logs = new("LOG") { Description = "Trip logs: CSV, TSV, gzip, Parquet or xlsx.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> folder =
        new("--out") { HelpName = "DIR", Description = "Where to write plan.json, prices.csv and report.html.", Required = true };
    private readonly Option<bool> json = new("--json") { Description = "Print plan.json in place of the summary." };
    private readonly Option<bool> scenarios =
        new("--scenarios") { Description = "Also write each cell's market and menus as scenario files, in DIR/scenarios." };
    private readonly PlanFlags planFlags = new();
    private readonly PlanOffersFlags offersFlags = new();
    private readonly LogOptions logFlags = new();

    public Command Build()
    {
        var command = new Command("plan", "Turns trip logs into prices, pay and menus by zone and hour, with a report.") { logs, folder, json, scenarios };
        planFlags.AddTo(command);
        offersFlags.AddTo(command);
        logFlags.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static void WriteSummary(TextWriter writer, Plan plan, IEnumerable<string> written)
    {
        LogOptions.PrintColumns(writer, plan.Log);
        writer.WriteLine(
            $"{Format.Number(plan.Log.Used)} of {Words.Count(plan.Log.Rows, "row")} used, over {Words.Count(plan.Log.Coverage.Days.Count, "day")}.");
        DisplayTable[] tables = [PlanTables.Totals(plan), PlanTables.LargestChanges(plan, ChangesShown)];
        foreach (DisplayTable table in tables.Where(table => table.Rows.Count > 0))
        {
            writer.WriteLine();
            TextTable.Write(writer, table);
        }

        writer.WriteLine();
        foreach (string sentence in PlanSummary.Sentences(plan))
        {
            writer.WriteLine(Format.Printable(sentence));
        }

        writer.WriteLine();
        writer.WriteLine(Format.Printable($"Wrote {Words.List([.. written])}."));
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

        PlanSettings settings = planFlags.Read(parsed);
        TripLogOptions options = logFlags.Read(parsed, settings.Log);
        string place = parsed.GetRequiredValue(folder);
        RequireFolder(place);
        string[] outputs = [Path.Combine(place, "plan.json"), Path.Combine(place, "prices.csv"), Path.Combine(place, "report.html")];
        string[] inputs = [.. paths.Concat(offersFlags.Files(parsed)).Append(planFlags.File(parsed)).Append(options.ZonesFile).OfType<string>()
            .Where(path => path.Length > 0)];
        Array.ForEach(outputs, output => OutputFiles.RequireApart(output, inputs));

        var request = new PlanRequest(paths, options, settings) { Offers = offersFlags.Fit(parsed, options.Table) };
        Plan plan;
        using (var bar = new ProgressBar("Planning"))
        {
            plan = Planner.Run(request, progress =>
            {
                bar.Label = progress.Stage;
                bar.Report(progress.Share);
            });
        }

        string scenarioFolder = Path.Combine(place, "scenarios");
        (string, Action<TextWriter>)[] files =
        [
            (outputs[0], writer => PlanJson.Write(plan, writer)),
            (outputs[1], plan.WritePrices),
            (outputs[2], writer => writer.Write(PlanReport.Render(plan))),
            .. (parsed.GetValue(scenarios) ? ScenarioFiles.Of(plan) : [])
                .Select(file => (Path.Combine(scenarioFolder, file.Name), (Action<TextWriter>)(writer => writer.Write(file.Text)))),
        ];
        OutputFiles.Write(files, sideBySide: true);
        Print.Warnings([.. plan.Log.Warnings, .. plan.Warnings]);
        if (parsed.GetValue(json))
        {
            Print.Copy(outputs[0]);
        }
        else
        {
            WriteSummary(Console.Out, plan, parsed.GetValue(scenarios) ? [.. outputs, scenarioFolder] : outputs);
        }
    }
}
