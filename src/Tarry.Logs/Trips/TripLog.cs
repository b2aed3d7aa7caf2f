using System.Runtime.CompilerServices;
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

    private TripLog(LogFile[] files, TripLogOptions options)
    {
        Input.Require.That(!(options.From > options.To), "from", "The first day is after the last.", "Swap them.");
        this.options = options;
        this.files = files;
        distanceUnit = LogFiles.CommonDistanceUnit(files, options);
        names = options.ZonesFile is { } path ? ZoneNames.Read(path, options.Table) : null;
    }

    /// <summary>Reads only headers and first rows, so that most faults show at once.</summary>
    public static TripLog Open(IReadOnlyList<string> paths, TripLogOptions? options = null)
    {
        options ??= new();
        return new TripLog(LogFiles.Open(paths, options), options);
    }

    /// <summary>
    /// Trips from memory, cleaned and counted as a file's are. The sequence is gone through once.
    /// Messages call it "trips" and count its rows from 1. Options that name columns are ignored.
    /// </summary>
    public static TripLog Of(IEnumerable<TripRow> trips, TripLogOptions? options = null)
    {
        options ??= new();
        var table = new TripRowTable([.. trips], options.Table);
        return new TripLog([new LogFile(table, table.Fields, options)], options);
    }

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
        var zones = new NameRegistry(summary.Zones.Select(zone => zone.Key));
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

    private BadInputException Changed() => Refuse("The log changed while it was being read.", "Work on a copy.");

    private BadInputException Refuse(string cause, string remedy) => new(cause, remedy, file: string.Join(", ", files.Select(file => file.Table.Path)));

    private (LogSummary, TimeWindow) Survey(IProgress<double>? progress, CancellationToken cancellation)
    {
        var (zones, tally) = (new NameRegistry(), new RowTally());
        var finder = new WindowFinder(tally, options.From, options.To);
        var pass = new LogPass(files, options, distanceUnit, zones);
        pass.Run(finder.Add, finder.EndFile, progress, cancellation);
        (TimeWindow window, IReadOnlyList<DayCount> days, bool isTallied) = finder.Finish();
        if (!isTallied)
        {
            tally = new RowTally();
            void Recount(TripBlock rows)
            {
                window.Apply(rows);
                tally.Add(rows);
            }

            new LogPass(files, options, distanceUnit, zones).Run(Recount, null, progress, cancellation);
        }

        RequireUsable(tally, pass);
        return (new Summariser(files, options, names, distanceUnit).Summarise(tally, pass, zones, days), window);
    }

    private void RequireUsable(RowTally tally, LogPass pass)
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
}
