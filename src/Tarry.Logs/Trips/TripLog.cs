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
    private const int TripsInBatch = 256;
    private readonly LogFile[] files;
    private readonly TripLogOptions options;
    private readonly ZoneNames? names;
    private readonly DistanceUnit? distanceUnit;
    private readonly LogPoints? points;
    private (LogSummary Summary, TimeWindow Window)? inspected;
    private LogNames? namesInRead;

    private TripLog(LogFile[] files, TripLogOptions options, LogPoints? earlierPoints = null)
    {
        Input.Require.That(!(options.From > options.To), "from", "The first day is after the last.", "Swap them.");
        this.options = options;
        this.files = files;
        distanceUnit = LogFiles.CommonDistanceUnit(files, options);
        ZoneSource = ZoneNames.SourceOf(options.ZonesFile);
        names = options.ZonesFile is { } path && ZoneSource == ZoneSource.Names ? ZoneNames.Read(path, options.Table) : null;
        bool hasPoints = options.Locator is not null || files.Any(file => file.Points.Exist);
        points = hasPoints ? new LogPoints(files, options.Locator, earlierPoints) : null;
    }

    public TripLogOptions Options => options;

    /// <summary>Names are applied here. Polygons and hexagons are for the caller to apply, through <see cref="Zoned"/>.</summary>
    public ZoneSource ZoneSource { get; }

    /// <summary>Whether every file has the coordinates of its pickups, in degrees.</summary>
    public bool HasCoordinates => files.All(file => file.Points.Exist);

    /// <summary>Whether some file has a column of zones.</summary>
    public bool HasZoneColumn => files.Any(file => file.Places.ContainsKey(TripField.Zone));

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
        var table = new TripRowTable([.. trips], options.TableInLocalTime);
        options = options with { Columns = table.Fields, AmountsInMinorUnits = options.AmountsInMinorUnits ?? false };
        return new TripLog(LogFiles.Examine([table], [table.Path], options), options);
    }

    /// <summary>The same files, with their zones given by their coordinates.</summary>
    /// <exception cref="BadInputException">Some file has no coordinates, or none in degrees.</exception>
    public TripLog Zoned(IZoneLocator locator) => new(files, options with { Locator = locator }, points);

    /// <summary>Passes over the files the first time, and remembers the answer. At least one row is used.</summary>
    /// <exception cref="BadInputException">No row can be used, or most cannot be read.</exception>
    public LogSummary Inspect(IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        (inspected ??= Survey(progress, cancellation)).Summary;

    /// <summary>
    /// Inspects and reads in one pass, for a reader that needs no summary beforehand. It gets the used trips, but not in file order.
    /// If the pass must start again, so does the reader.
    /// </summary>
    /// <param name="begin">Makes a new reader, from the names of the trips' numbers. Those are not the summary's.</param>
    /// <param name="progress">Of the pass.</param>
    /// <param name="cancellation">Stops it.</param>
    public LogSummary InspectAndRead(
        Func<TripKeys, Action<ReadOnlySpan<Trip>>> begin, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        // A log that was inspected before goes the same way, so that its trips come in the same order.
        (LogSummary, TimeWindow) found = Survey(progress, cancellation, learns: inspected is null, begin);
        return (inspected ??= found).Summary;
    }

    /// <summary>Adds to what <see cref="Inspect"/> tells from now on. The zones must keep their keys and their order.</summary>
    public void Amend(Func<LogSummary, LogSummary> change)
    {
        (LogSummary summary, TimeWindow window) = inspected ?? Survey(null, CancellationToken.None);
        inspected = (change(summary), window);
    }

    /// <summary>
    /// Hands over the used trips in file order, on the calling thread, one for each that a row counts.
    /// A batch is good only during the call. Inspects first if need be.
    /// </summary>
    public void Read(Action<ReadOnlySpan<Trip>> consume, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var trips = new Trip[TripsInBatch];
        ReadBlocks(rows => HandOver(rows, trips, consume), options.Locator is null ? null : points, progress, cancellation);
    }

    /// <summary>The same for the used trips' pickups, repaired, and without those that are missing.</summary>
    /// <exception cref="BadInputException">Some file has no coordinates, or none in degrees.</exception>
    public void ReadPickups(
        Action<ReadOnlySpan<GeoPoint>> consume, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        LogPoints.RequireIn(files);
        long Pass(TripBlock rows)
        {
            int used = 0, kept = 0;
            GeoPoint[] pickups = rows.Pickup;
            for (int row = 0; row < rows.Count; row++)
            {
                bool isUsed = rows.Dropped[row] == DropReason.None;
                used += isUsed ? 1 : 0;
                if (isUsed && pickups[row].IsOnEarth)
                {
                    pickups[kept++] = pickups[row];
                }
            }

            consume(pickups.AsSpan(0, kept));
            return used;
        }

        ReadBlocks(Pass, points, progress, cancellation);
    }

    /// <summary>The id, as it is written, of a <see cref="Trip.Customer"/> of the latest <see cref="Read"/>.</summary>
    public string CustomerId(int customer) =>
        (namesInRead ?? throw new InvalidOperationException("The log has not been read.")).Customers[customer];

    private static long HandOver(TripBlock rows, Trip[] trips, Action<ReadOnlySpan<Trip>> consume)
    {
        long used = 0;
        for (int row = 0; row < rows.Count;)
        {
            int count = Gather(rows, ref row, trips);
            used += count;
            consume(trips.AsSpan(0, count));
        }

        return used;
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

    private BadInputException Refuse(string cause, string remedy) =>
        new(cause, remedy, file: LogFiles.Listed([.. files.Select(file => file.Table.Path)]));

    // The callback gives the number of used rows that it saw.
    private void ReadBlocks(
        Func<TripBlock, long> consume, LogPoints? withPoints, IProgress<double>? progress, CancellationToken cancellation)
    {
        (LogSummary summary, TimeWindow window) = inspected ??= Survey(null, cancellation);
        var zones = new NameRegistry(summary.Zones.Select(zone => zone.Key));
        var pass = new LogPass(files, options, distanceUnit, zones) { Points = withPoints };
        namesInRead = pass.Names;
        long used = 0;
        void Pass(TripBlock rows)
        {
            window.Apply(rows);
            used += zones.Keys.Count == summary.Zones.Count ? consume(rows) : throw Changed();
        }

        pass.Run(Pass, null, progress, cancellation);
        if (used != summary.Used)
        {
            throw Changed();
        }
    }

    private (LogSummary, TimeWindow) Survey(
        IProgress<double>? progress,
        CancellationToken cancellation,
        bool learns = true,
        Func<TripKeys, Action<ReadOnlySpan<Trip>>>? begin = null)
    {
        var zones = new NameRegistry();
        var trips = new Trip[TripsInBatch];
        Action<TripBlock> Counter(RowTally into, LogPass from)
        {
            if (begin?.Invoke(new TripKeys(zone => zones.Keys[zone], customer => from.Names.Customers[customer])) is not { } consume)
            {
                return into.Add;
            }

            // The reader comes first, since counting spoils the block.
            return rows =>
            {
                HandOver(rows, trips, consume);
                into.Add(rows);
            };
        }

        var tally = new RowTally();
        var pass = new LogPass(files, options, distanceUnit, zones) { Points = points, Learns = learns };
        var finder = new WindowFinder(Counter(tally, pass), options.From, options.To);
        pass.Run(finder.Add, finder.EndFile, progress, cancellation);
        if (pass.IsOutdated)
        {
            return Survey(progress, cancellation, learns: false, begin);
        }

        (TimeWindow window, IReadOnlyList<DayCount> days, bool isTallied) = finder.Finish();
        if (!isTallied)
        {
            tally = new RowTally();
            var again = new LogPass(files, options, distanceUnit, zones) { Points = points };
            again.Run(window.Apply + Counter(tally, again), null, progress, cancellation);
        }

        RequireUsable(tally, pass);
        return (new Summariser(files, options, names, distanceUnit).Summarise(tally, pass, zones, days), window);
    }

    private void RequireUsable(RowTally tally, LogPass pass)
    {
        // What is left of a file that was mostly misread is no fair sample of it.
        long misread = pass.Examples.Select(example => example.Reason).Distinct().Sum(reason => tally[reason]);
        if (2 * misread > tally.Rows - tally[DropReason.NotChosen])
        {
            throw pass.Examples.MaxBy(example => tally[example.Reason]).Fault;
        }

        if (tally.Rows == 0)
        {
            throw Refuse("There is a header, but no rows.", "Export the log again, with its trips.");
        }

        if (tally[DropReason.NotChosen] > 0 && tally.Rows == tally[DropReason.NotChosen])
        {
            throw LogFiles.NoneChosen(files, options);
        }

        if (tally[DropReason.None] == 0)
        {
            DropReason most = Enum.GetValues<DropReason>().Where(reason => reason != DropReason.NotChosen).MaxBy(reason => tally[reason]);
            throw Refuse(
                $"No row can be used. {most.Explain()}: {Format.Number(tally[most])} of {Format.Number(tally.Rows)}.",
                most == DropReason.OutsideWindow ? "Check the dates, and --from and --to." : "Check the columns, and set them with --column FIELD=NAME.");
        }
    }
}
