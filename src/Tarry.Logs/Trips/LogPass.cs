using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Cleaning;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Trips;

/// <summary>
/// One pass over a log's files: every row is cleaned, joined with its line items, matched with refunds and repeats,
/// and passed on in order, once for each trip that it counts.
/// </summary>
internal sealed class LogPass(IReadOnlyList<LogFile> files, TripLogOptions options, DistanceUnit? distanceUnit, NameRegistry zones)
{
    private RepeatFinder? repeats;

    /// <summary>Without them, coordinates are not read.</summary>
    public LogPoints? Points { get; init; }

    /// <summary>Whether to look for what only all rows together show.</summary>
    public bool Learns { get; init; }

    /// <summary>The pass has learned something that changes how rows are read.</summary>
    public bool IsOutdated { get; private set; }

    public LogNames Names { get; } = new(zones);

    public List<FileSummary> Files { get; } = [];

    public SkippedLines Skipped { get; private set; }

    /// <summary>Some hours are in UTC, for want of a time zone to show them in.</summary>
    public bool SawUtc { get; private set; }

    public List<(DropReason Reason, BadInputException Fault)> Examples { get; } = [];

    public void Run(Action<TripBlock> pass, Action? endFile, IProgress<double>? progress, CancellationToken cancellation)
    {
        double[] sizes = [.. files.Select(file => file.Table.StoredBytes + 1.0)];
        double done = 0, total = sizes.Sum();
        foreach ((LogFile file, double size) in files.Zip(sizes))
        {
            Read(file, pass, share => progress?.Report((done + (share * size)) / total), cancellation);
            done += size;
            endFile?.Invoke();
        }

        IsOutdated |= Learns && Points?.Area.Learn() == true;
        if (repeats is { HasForgotten: true } && files.Count > 1)
        {
            files[0].Table.Warn($"Repeated trips are looked for only within {Format.Number(RepeatFinder.Reach)} trips of each other. "
                + "If the files overlap by more, give them in order of time, or cut the overlap off.");
        }

        progress?.Report(1);
    }

    private void Read(LogFile file, Action<TripBlock> pass, Action<double> report, CancellationToken cancellation)
    {
        Table table = file.Table;
        PointCleaner? points = Points?.CleanerOf(file, zones, Learns);
        var cleaner = new RowCleaner(file, new TripNames(file, options, Names), distanceUnit, points)
        {
            Patterns = Learns ? new TimePatterns(file) : null,
        };
        LineItemMerger? lineItems = file.Grain.Itemised.Count > 0 ? new LineItemMerger(file.Grain) : null;
        var refunds = new RefundMatcher(holdsBack: file.MayHaveRefunds);
        Action<TripBlock> afterRefunds = AfterRefunds(file, pass, cancellation);
        long rows = 0;
        foreach (TableBatch batch in table.Read(cleaner.Columns, cancellation))
        {
            TripBlock cleaned = refunds.Rent(batch.Count);
            cleaner.Clean(batch, cleaned);
            lineItems?.Merge(cleaned);
            refunds.Add(cleaned, afterRefunds);
            rows += batch.Count;
            Skipped += batch.Skipped;
            report(batch.Progress);
        }

        refunds.Flush(afterRefunds);
        Skipped += new SkippedLines { Titles = table.LinesAboveHeader };
        Examples.AddRange(cleaner.Examples);
        Files.Add(Summarise(file, rows, points is { GivesZones: true }));
        IsOutdated |= !file.HasSwappedDates && cleaner.Patterns?.Judge() == true;
        SawUtc |= cleaner.SawUtc;
        if (cleaner.SawUtc)
        {
            table.Warn(cleaner.SawLocal ? LocalClock.MixedClocks : "Its times are in UTC, and so are the hours shown. For local hours, give --time-zone.");
        }

        if (cleaner.SuspectsClockChange)
        {
            table.Warn("Some trips may cross a change of the clocks. For their true length, give --time-zone.");
        }
    }

    private static FileSummary Summarise(LogFile file, long rows, bool zonesArePoints)
    {
        List<ColumnUse> uses = [.. file.Uses()];
        if (zonesArePoints)
        {
            uses.RemoveAll(use => use.Field == TripField.Zone.Key() || use.Field == TripField.Destination.Key());
            foreach ((TripField zone, TripField latitude) in (ReadOnlySpan<(TripField, TripField)>)
                [(TripField.Zone, TripField.PickupLatitude), (TripField.Destination, TripField.DropoffLatitude)])
            {
                if (uses.Find(use => use.Field == latitude.Key()) is { } point)
                {
                    uses.Add(point with { Field = zone.Key(), Column = "(from the coordinates)" });
                }
            }
        }

        bool IsUnread(string name, int place) => name.Length > 0 && !file.Places.ContainsValue(place) && !file.FareExtras.Contains(place);
        return new FileSummary(file.Table.Path, file.Table.Description, rows, uses)
        {
            UnreadColumns = [.. file.Table.Header.Where(IsUnread)],
        };
    }

    private Action<TripBlock> AfterRefunds(LogFile file, Action<TripBlock> pass, CancellationToken cancellation)
    {
        void PassUnlessCancelled(TripBlock rows)
        {
            cancellation.ThrowIfCancellationRequested();
            pass(rows);
        }

        Action<TripBlock> counted = file.Places.ContainsKey(TripField.Count) ? new CountExpander(file, PassUnlessCancelled).Add : pass;
        if (!file.Places.ContainsKey(TripField.Id))
        {
            return counted;
        }

        repeats ??= new RepeatFinder();
        return repeats.Mark + counted;
    }
}
