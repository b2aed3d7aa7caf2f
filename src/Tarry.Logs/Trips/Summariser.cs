using System.Globalization;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Cleaning;
using Tarry.Logs.Trips.Columns;
using Tarry.Logs.Trips.Window;
using Tarry.Output;

namespace Tarry.Logs.Trips;

/// <summary>Turns what a pass has counted into a summary, with its warnings.</summary>
internal sealed class Summariser(IReadOnlyList<LogFile> files, TripLogOptions options, ZoneNames? names, DistanceUnit? distanceUnit)
{
    private readonly string? currency = files.Select(file => file.Currency).FirstOrDefault(code => code is not null);

    public LogSummary Summarise(RowTally tally, LogPass pass, NameRegistry zoneIds, IReadOnlyList<DayCount> days)
    {
        Zone[] zones = Zones(tally, zoneIds);
        string? timeZone = !pass.SawUtc && files.Select(file => file.Clocks.TimeZone).Distinct().ToArray() is [var only] ? only : null;
        return new LogSummary
        {
            Files = pass.Files,
            Rows = tally.Rows,
            Used = tally[DropReason.None],
            Dropped = [.. Enum.GetValues<DropReason>().Skip(1).Where(reason => tally[reason] > 0).Select(reason => (reason, tally[reason]))],
            Repaired = [.. Enum.GetValues<Repairs>().Skip(1).Where(repair => tally[repair] > 0).Select(repair => (repair, tally[repair]))],
            Skipped = pass.Skipped,
            Statuses = Enum.GetValues<TripStatus>().ToDictionary(status => status, status => tally[status]),
            Measures = tally.Totals.Where(entry => entry.Total.Count > 0).ToDictionary(),
            PayoutRatio = tally.PayoutRatio,
            Drivers = tally.Drivers,
            From = tally.First,
            To = tally.Last,
            Coverage = new Coverage(days, timeZone is null ? null : LocalClock.Of(timeZone)),
            Zones = zones,
            DistanceUnit = distanceUnit?.Name(),
            Currency = currency,
            TimeZone = timeZone,
            SampleRate = options.SampleRate,
            Limitations = [.. files.SelectMany(file => file.Source.Limitations).Distinct()],
            HasTrueOrder = files.All(file => file.Dates is not { AreMadeUp: true } && file.Grain.Period == 0),
            HasCoordinates = files.All(file => file.Points.Exist),
            Warnings = [.. Warnings(tally, pass, zones)],
        };
    }

    private static double AsNumber(string key) =>
        long.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : double.MaxValue;

    private Zone[] Zones(RowTally tally, NameRegistry zones)
    {
        HashSet<string> notPlaces = new([Zone.UnknownKey, .. files.SelectMany(file => file.City?.NotPlaces ?? [])], StringComparer.OrdinalIgnoreCase);
        return [.. zones.Keys
            .Select((key, id) => new Zone(key, tally.ByHour(id, used: true), tally.ByHour(id, used: false))
            {
                Name = names?[key].Name,
                Group = names?[key].Group,
                IsPlace = !notPlaces.Contains(key),
            })
            .OrderBy(zone => AsNumber(zone.Key))
            .ThenBy(zone => zone.Key, StringComparer.OrdinalIgnoreCase)];
    }

    // What many files have in common is said once.
    private IEnumerable<string> WarningsOfFiles() => files
        .SelectMany(file => file.Table.Warnings.Select(warning => (file.Table.Path, Text: warning[file.Table.Path.Length..])))
        .GroupBy(warning => warning.Text, warning => warning.Path)
        .Select(same => LogFiles.Listed([.. same]) + same.Key);

    private IEnumerable<string> Warnings(RowTally tally, LogPass pass, Zone[] zones)
    {
        foreach (string warning in WarningsOfFiles().Concat(names?.Warnings ?? []))
        {
            yield return warning;
        }

        foreach ((DropReason reason, BadInputException fault) in pass.Examples.DistinctBy(example => example.Reason)
            .Where(example => tally[example.Reason] > 0))
        {
            yield return $"{fault.Message} Rows left out for this: {Format.Number(tally[reason])}.";
        }

        if (options.Locator is null && files.All(file => file.Points.Exist && !file.Places.ContainsKey(TripField.Zone)))
        {
            yield return "The log has coordinates and no zones, so it counts as one zone. Give --zones auto, or --zones FILE.geojson.";
        }

        if (names is not null && zones.All(zone => zone.Name is null))
        {
            yield return $"{options.ZonesFile}: It names none of the log's zones, such as {Format.Quoted(zones[0].Key)}. Check that it belongs to this log.";
        }

        foreach ((TripField field, TripField other, Total with, Total without) in tally.Comparisons)
        {
            double share = (double)without.Count / (with.Count + without.Count);
            if (without.Count >= 10 && share >= 0.05 && without.Mean / with.Mean is (< 0.75 or > 1.33) and double times)
            {
                yield return $"The {field.Key()} is missing for {Format.Percent(share, 0)} of the trips, and not at random: their mean {other.Key()} is "
                    + $"{Format.Number(times, 2)} times that of the rest. They count as trips, but the mean {field.Key()} speaks only for the rest.";
            }
        }

        if (tally.PayOfFreeTrips is { Count: > 0 } free)
        {
            string Sum(TripField field) => Format.Money(tally.Totals.First(entry => entry.Field == field).Total.Sum, currency);
            yield return $"Trips with a fare of zero are left out, but they hold {Format.Money(free.Sum, currency)} of pay ({Format.Number(free.Count)} of the rows). "
                + $"A plan's pay and profit exclude it, so profit is overstated. The trips used hold {Sum(TripField.Fare)} of fares and {Sum(TripField.Pay)} of pay.";
        }

        foreach (Repairs repair in (Repairs[])[Repairs.ImpossibleDistance, Repairs.ImpossibleDuration, Repairs.FarCoordinates])
        {
            if (tally[repair] >= 10 && 5 * tally[repair] > tally[DropReason.None])
            {
                yield return $"{repair.Explain()}, in {Format.Percent((double)tally[repair] / tally[DropReason.None], 0)} of the trips. "
                    + "That is too many for chance: a unit or a clock is wrong, or the column holds something else.";
            }
        }

        if (tally[DropReason.Repeated] + tally[DropReason.LineItem] is > 0 and long again)
        {
            yield return $"Rows with the id, "
                + $"start and zones of an earlier one are taken for the same trip ({Format.Number(again)} of them). "
                + "If they are trips of their own, give --column id=.";
        }

        DropReason[] byDesign = [DropReason.NotChosen, DropReason.ZeroCount, DropReason.LineItem, DropReason.Repeated];
        long chosen = tally.Rows - byDesign.Sum(reason => tally[reason]);
        long left = chosen - tally[DropReason.None];
        if (left >= 10 && 5 * left > chosen && (options.From ?? options.To) is null)
        {
            yield return $"{Format.Percent((double)left / chosen, 0)} of the rows are left out. "
                + "Check the reasons before relying on the rest.";
        }

        if (tally[DropReason.None] >= 10 && tally.First.Date != tally.Last.Date && zones.All(zone => zone.Used == zone.UsedByHour[0]))
        {
            yield return "Every trip starts in hour 0, as if the times were dates. Name a column with the time of day, as in --column requestTime=NAME.";
        }
    }
}
