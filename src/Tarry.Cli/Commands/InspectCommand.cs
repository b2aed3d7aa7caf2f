using System.CommandLine;
using System.Globalization;
using Tarry.Cli.Terminal;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Geography;

namespace Tarry.Cli.Commands;

/// <summary><c>tarry inspect</c>: shows how a log is read.</summary>
internal sealed class InspectCommand : ICommand
{
    private const int ZonesShown = 10;
    private const int PeriodsShown = 4;
    private const string Bars = "▁▂▃▄▅▆▇█";

    public Command Build()
    {
        var logs = new Argument<string[]>("LOG")
        {
            Description = "Trip logs: CSV, JSON, Parquet or xlsx files, gzip, zip archives or folders.",
            Arity = ArgumentArity.OneOrMore,
        };
        var json = new Option<bool>("--json") { Description = "Print JSON, with every zone's counts by hour." };
        var flags = new LogOptions();
        var command = new Command("inspect", "Shows how a trip log is read: its columns, its time span, and the rows left out.") { logs, json };
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            LogSummary summary = Inspect(parsed.GetRequiredValue(logs), flags.Read(parsed));
            Print.Warnings(summary.Warnings);
            if (parsed.GetValue(json))
            {
                Print.Json(summary.ToJson());
            }
            else
            {
                Write(Console.Out, summary);
            }
        });
        return command;
    }

    private static LogSummary Inspect(string[] paths, TripLogOptions options)
    {
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is { } flag)
        {
            throw new BadInputException($"{Format.Quoted(flag)} is not an option.", "See \"tarry inspect --help\".");
        }

        using var progress = new ProgressBar("Reading");
        return ZonedLog.Of(TripLog.Open(paths, options), progress).Log.Inspect(progress);
    }

    private static void Write(TextWriter writer, LogSummary summary)
    {
        void Section(string[]? header, IEnumerable<string[]> rows)
        {
            if (rows.Any())
            {
                writer.WriteLine();
                TextTable.Write(writer, header, rows);
            }
        }

        string[] Counted(string what, long rows, long of) => [what, Format.Number(rows), Format.Percent((double)rows / of)];
        LogOptions.PrintColumns(writer, summary);
        TextTable.Write(writer, null, Overview(summary));
        Section(["Left out", "Rows", "Share"], summary.Dropped.Select(entry => Counted(entry.Reason.Explain(), entry.Rows, summary.Rows)));
        Section(["Used, with a repair", "Rows", "Share"], summary.Repaired.Select(entry => Counted(entry.Repair.Explain(), entry.Rows, summary.Rows)));
        Section(
            ["Completed trips", "Mean", "Known for"],
            summary.Measures.Select(entry => new[]
            {
                Format.Label(entry.Key.Key()), Amount(entry.Key, entry.Value.Sum / entry.Value.Count, summary),
                Format.Percent((double)entry.Value.Count / summary.Statuses[TripStatus.Completed]),
            }));
        Section(
            ["Busiest zones", "Rows", "Share", "0h    6h    12h   18h"],
            summary.Zones.Where(zone => zone.Used > 0).OrderByDescending(zone => zone.Used).Take(ZonesShown)
                .Select(zone => (string[])[.. Counted(zone.Label, zone.Used, summary.Used), Sparkline(zone.UsedByHour)]));
    }

    private static IEnumerable<string[]> Overview(LogSummary summary)
    {
        static string Listed(params IEnumerable<(long Count, string What)> counts) =>
            string.Join(", ", counts.Where(entry => entry.Count > 0).Select(entry => $"{Format.Number(entry.Count)} {entry.What}"));
        static string Time(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

        IReadOnlyList<(DateOnly First, DateOnly Last)> periods = summary.Coverage.Periods;
        string stretches = periods.Count == 1 ? ""
            : periods.Count > PeriodsShown ? $", in {Format.Number(periods.Count)} stretches"
            : ": " + string.Join(", ", periods.Select(period => $"{period.First:O} to {period.Last:O}"));
        string requests = Listed(summary.Statuses.Select(entry => (entry.Value, entry.Key.Key())));
        SkippedLines skipped = summary.Skipped;
        int days = summary.Coverage.Days.Count, hours = summary.Coverage.TotalHours;
        string[][] lines =
        [
            ["Rows used", $"{Format.Number(summary.Used)} of {Format.Number(summary.Rows)} ({Format.Percent((double)summary.Used / summary.Rows)})"],
            ["Requests", summary.Statuses[TripStatus.Completed] == summary.Used ? "" : requests],
            ["Time span", $"{Time(summary.From)} to {Time(summary.To)}" + (summary.TimeZone is { } zone ? $" ({zone})" : "")],
            ["Covered", $"{Format.Number(hours)} {(hours == 1 ? "hour" : "hours")} on {Format.Number(days)} {(days == 1 ? "day" : "days")}{stretches}"],
            ["Zones", Format.Number(summary.Zones.Count(zone => zone.Used > 0))],
            ["Drivers", summary.Drivers == 0 ? "" : Format.Number(summary.Drivers)],
            ["Payout ratio", summary.PayoutRatio is { } ratio ? $"{Format.Number(ratio)}, over the trips with both fare and pay" : ""],
            ["Sample", summary.SampleRate == 1 ? "" : $"1 in {Format.Number(1 / summary.SampleRate)}, "
                + $"so about {Format.Number(Math.Round(summary.Used / summary.SampleRate))} in all"],
            [
                "Lines skipped",
                Listed(
                    (skipped.Titles, "above the header"),
                    (skipped.Blank, "blank"),
                    (skipped.RepeatedHeaders, "repeating the header"),
                    (skipped.Totals, "of totals"),
                    (skipped.Notes, "of notes")),
            ],
        ];
        return lines.Where(line => line[1].Length > 0);
    }

    private static string Amount(TripField field, double mean, LogSummary summary) => field switch
    {
        TripField.Distance => $"{Format.Number(mean, 3)} {(summary.DistanceUnit == "mile" ? "mi" : summary.DistanceUnit)}".TrimEnd(),
        TripField.Duration or TripField.Wait => $"{Format.Number(mean / 60, 3)} min",
        _ => Format.Money(mean, summary.Currency),
    };

    private static string Sparkline(IReadOnlyList<long> counts)
    {
        long most = counts.Max();
        return string.Concat(counts.Select(count => count == 0 ? '·' : Bars[(int)(((count * Bars.Length) - 1) / most)]));
    }
}
