using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Server.Workbench.Plans;

/// <summary>What a log holds, in the few numbers by which its owner can tell whether it was read correctly.</summary>
internal static class LogView
{
    private const int ZonesShown = 6;

    public static JsonObject Of(LogSummary log, Func<string, string> tidy) => new()
    {
        ["currency"] = log.Currency,
        ["warnings"] = JsonText.List(log.Warnings.Select(tidy)),
        ["headlines"] = Display.Headlines(Headlines(log)),
        ["tables"] = Display.Tables(
            Counts("Left out", log.Dropped.Select(entry => (entry.Reason.Explain(), entry.Rows)), log.Rows),
            Counts("Used, with a repair", log.Repaired.Select(entry => (entry.Repair.Explain(), entry.Rows)), log.Rows),
            Counts("Requests", Statuses(log), log.Used),
            Counts("Busiest zones", BusiestZones(log), log.Used)),
        ["figures"] = Display.Figures([ByHour(log)]),
    };

    private static IEnumerable<Headline> Headlines(LogSummary log)
    {
        yield return new("Rows used", Format.Number(log.Used), $"of {Format.Number(log.Rows)}");
        yield return new("Days", Format.Number(log.Coverage.Days.Count), $"{DateOnly.FromDateTime(log.From):O} to {DateOnly.FromDateTime(log.To):O}");
        yield return new("Zones", Format.Number(log.Zones.Count(zone => zone.Used > 0)), "with trips");
        foreach ((TripField field, Total total) in log.Measures)
        {
            double mean = total.Sum / total.Count;
            string value = field is TripField.Fare or TripField.Pay ? Format.Money(mean, log.Currency)
                : field is TripField.Distance ? $"{Format.Number(mean, 3)} {(log.DistanceUnit == "mile" ? "miles" : log.DistanceUnit)}".TrimEnd()
                : $"{Format.Number(mean / 60, 3)} min";
            yield return new($"Mean {field.Key()}", value, $"of {Format.Number(total.Count)} trips");
        }
    }

    // None where all requests have one status.
    private static IEnumerable<(string, long)> Statuses(LogSummary log) =>
        log.Statuses.Where(entry => entry.Value > 0 && entry.Value < log.Used).Select(entry => (Format.Label(entry.Key.Key()), entry.Value));

    private static IEnumerable<(string, long)> BusiestZones(LogSummary log) =>
        log.Zones.Where(zone => zone.Used > 0).OrderByDescending(zone => zone.Used).Take(ZonesShown).Select(zone => (zone.Label, zone.Used));

    private static DisplayTable Counts(string title, IEnumerable<(string What, long Rows)> counts, long whole) =>
        new([title, "Rows", "Share"], [.. counts.Select(count => new[] { count.What, Format.Number(count.Rows), Format.Percent((double)count.Rows / whole) })]);

    private static Figure ByHour(LogSummary log)
    {
        double[] hours = [.. Enumerable.Range(0, 24).Select(hour => (double)hour)];
        Series rows = Series.Of("Rows used", hours, hour => log.Zones.Sum(zone => zone.UsedByHour[(int)hour]), SeriesStyle.Bars);
        return new Figure("Trips through the day", "Hour of day", "Rows used", [rows])
        {
            Caption = "If the peaks are at the wrong hours, set the time zone.",
            FromZero = true,
        };
    }
}
