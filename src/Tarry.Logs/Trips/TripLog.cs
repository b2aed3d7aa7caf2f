using System.Globalization;
using System.Runtime.CompilerServices;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Cleaning;
using Tarry.Logs.Trips.Columns;
using Tarry.Logs.Trips.Window;
using Tarry.Output;

namespace Tarry.Logs.Trips;

/// <summary>
/// The trips in one or more files. <see cref="Inspect"/> makes one pass and accounts for every row; each <see cref="Read"/>
/// then streams the used ones. Memory does not grow with the number of rows. Not for use from several threads at once.
/// </summary>
internal sealed class TripLog
{
    private readonly LogFile[] files;
    private readonly TripLogOptions options;
    private readonly ZoneNames? names;
    private readonly DistanceUnit? distanceUnit;
    private (LogSummary Summary, TimeWindow Window)? inspected;

    private TripLog(IReadOnlyList<string> paths, TripLogOptions options)
    {
        Input.Require.That(!(options.From > options.To), "from", "The first day is after the last.", "Swap them.");
        this.options = options;
        files = LogFiles.Open(paths, options);
        distanceUnit = LogFiles.CommonDistanceUnit(files, options);
        names = options.ZonesFile is { } path ? ZoneNames.Read(path, options.Table) : null;
    }

    /// <summary>Reads only headers and first rows, so that most faults show at once.</summary>
    public static TripLog Open(IReadOnlyList<string> paths, TripLogOptions? options = null) => new(paths, options ?? new());

    /// <summary>Passes over the files the first time, and remembers the answer. At least one row is used.</summary>
    /// <exception cref="BadInputException">No row can be used, or most cannot be read.</exception>
    public LogSummary Inspect(IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        (inspected ??= Survey(progress, cancellation)).Summary;

    /// <summary>Hands over the used trips in file order, on the calling thread. A batch is good only during the call. Inspects first if need be.</summary>
    public void Read(Action<ReadOnlySpan<Trip>> consume, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        (LogSummary summary, TimeWindow window) = inspected ??= Survey(null, cancellation);
        var trips = new Trip[256];
        long used = 0;
        var zones = new Registry(summary.Zones.Select(zone => zone.Key));
        void Pass(TripBlock rows)
        {
            window.Apply(rows);
            for (int row = 0; row < rows.Count;)
            {
                int count = zones.Keys.Count == summary.Zones.Count ? Gather(rows, ref row, trips) : throw Changed();
                used += count;
                consume(trips.AsSpan(0, count));
            }
        }

        new LogPass(files, options, distanceUnit, zones).Run(Pass, null, progress, cancellation);
        if (used != summary.Used)
        {
            throw Changed();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Gather(TripBlock rows, ref int row, Trip[] trips)
    {
        (int count, int next) = (0, row);
        for (; next < rows.Count && count < trips.Length; next++)
        {
            if (rows.Dropped[next] == DropReason.None)
            {
                trips[count++] = rows.TripAt(next);
            }
        }

        row = next;
        return count;
    }

    private static double AsNumber(string key) =>
        long.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : double.MaxValue;

    private BadInputException Changed() => Refuse("The log changed while it was being read.", "Work on a copy.");

    private BadInputException Refuse(string cause, string remedy) => new(cause, remedy, file: string.Join(", ", files.Select(file => file.Table.Path)));

    private (LogSummary, TimeWindow) Survey(IProgress<double>? progress, CancellationToken cancellation)
    {
        var (zones, tally) = (new Registry(), new Tally());
        var finder = new WindowFinder(tally, options.From, options.To);
        var pass = new LogPass(files, options, distanceUnit, zones);
        pass.Run(finder.Add, finder.EndFile, progress, cancellation);
        (TimeWindow window, IReadOnlyList<DayCount> days, bool isTallied) = finder.Finish();
        if (!isTallied)
        {
            tally = new Tally();
            void Recount(TripBlock rows)
            {
                window.Apply(rows);
                tally.Add(rows);
            }

            new LogPass(files, options, distanceUnit, zones).Run(Recount, null, progress, cancellation);
        }

        RequireUsable(tally, pass);
        return (Summarise(tally, pass, Zones(tally, zones), days), window);
    }

    private void RequireUsable(Tally tally, LogPass pass)
    {
        // What is left of a file that was mostly misread is no fair sample of it.
        if (2 * pass.Examples.Select(example => example.Reason).Distinct().Sum(reason => tally[reason]) > tally.Rows)
        {
            throw pass.Examples.MaxBy(example => tally[example.Reason]).Fault;
        }

        if (tally.Rows == 0)
        {
            throw Refuse("There is a header, but no rows.", "Export the log again, with its trips.");
        }

        if (tally[DropReason.None] == 0)
        {
            DropReason most = Enum.GetValues<DropReason>().MaxBy(reason => tally[reason]);
            throw Refuse(
                $"No row can be used. {most.Explain()}: {Format.Number(tally[most])} of {Format.Number(tally.Rows)}.",
                most == DropReason.OutsideWindow ? "Check the dates, and --from and --to." : "Check the columns, and set them with --column FIELD=NAME.");
        }
    }

    private Zone[] Zones(Tally tally, Registry zones)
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

    private LogSummary Summarise(Tally tally, LogPass pass, Zone[] zones, IReadOnlyList<DayCount> days)
    {
        string? timeZone = files.Select(file => file.TimeZone).FirstOrDefault(zone => zone is not null);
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
            Currency = files.Select(file => file.Currency).FirstOrDefault(currency => currency is not null),
            TimeZone = timeZone,
            SampleRate = options.SampleRate,
            Warnings = [.. Warnings(tally, pass, zones)],
        };
    }

    private IEnumerable<string> Warnings(Tally tally, LogPass pass, Zone[] zones)
    {
        foreach (string warning in files.SelectMany(file => file.Table.Warnings).Concat(names?.Warnings ?? []))
        {
            yield return warning;
        }

        foreach ((DropReason reason, BadInputException fault) in pass.Examples.DistinctBy(example => example.Reason)
            .Where(example => tally[example.Reason] > 0))
        {
            yield return $"{fault.Message} Rows left out for this: {Format.Number(tally[reason])}.";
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
            string? currency = files.Select(file => file.Currency).FirstOrDefault(code => code is not null);
            string Sum(TripField field) => Format.Money(tally.Totals.First(entry => entry.Field == field).Total.Sum, currency);
            yield return $"Trips with a fare of zero are left out, but they hold {Format.Money(free.Sum, currency)} of pay ({Format.Number(free.Count)} of the rows). "
                + $"A plan's pay and profit exclude it, so profit is overstated. The trips used hold {Sum(TripField.Fare)} of fares and {Sum(TripField.Pay)} of pay.";
        }

        long left = tally.Rows - tally[DropReason.None];
        if (left >= 10 && 5 * left > tally.Rows && (options.From ?? options.To) is null)
        {
            yield return $"{Format.Percent((double)left / tally.Rows, 0)} of the rows are left out. Check the reasons before relying on the rest.";
        }

        if (tally[DropReason.None] >= 10 && tally.First.Date != tally.Last.Date && zones.All(zone => zone.Used == zone.UsedByHour[0]))
        {
            yield return "Every trip starts in hour 0, as if the times were dates. Name a column with the time of day, as in --column requestTime=NAME.";
        }
    }
}
