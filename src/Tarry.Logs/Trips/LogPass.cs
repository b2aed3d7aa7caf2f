using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Cleaning;
using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips;

/// <summary>One pass over a log's files: every row is cleaned, matched with refunds and passed on, in order.</summary>
internal sealed class LogPass(IReadOnlyList<LogFile> files, TripLogOptions options, DistanceUnit? distanceUnit, NameRegistry zones)
{
    private readonly NameRegistry drivers = new();

    public List<FileSummary> Files { get; } = [];

    public SkippedLines Skipped { get; private set; }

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

        progress?.Report(1);
    }

    private void Read(LogFile file, Action<TripBlock> pass, Action<double> report, CancellationToken cancellation)
    {
        Table table = file.Table;
        var cleaner = new RowCleaner(file, new TripNames(file, options, zones, drivers), distanceUnit);
        var refunds = new RefundMatcher();
        long rows = 0;
        foreach (TableBatch batch in table.Read(cleaner.Columns, cancellation))
        {
            TripBlock cleaned = refunds.Rent(batch.Count);
            cleaner.Clean(batch, cleaned);
            refunds.Add(cleaned, pass);
            (rows, Skipped) = (rows + batch.Count, Skipped + batch.Skipped);
            report(batch.Progress);
        }

        refunds.Flush(pass);
        Skipped += new SkippedLines { Titles = table.LinesAboveHeader };
        Examples.AddRange(cleaner.Examples);
        Files.Add(new FileSummary(table.Path, table.Description, rows, file.Uses())
        {
            UnreadColumns = [.. table.Header.Where((name, place) => name.Length > 0 && !file.Places.ContainsValue(place))],
        });
        if (cleaner.SawUtc)
        {
            table.Warn(cleaner.SawLocal ? LocalClock.MixedClocks : "Its times are in UTC, and so are the hours shown. For local hours, give --time-zone.");
        }

        if (cleaner.SuspectsClockChange)
        {
            table.Warn("Some trips may cross a change of the clocks. For their true length, give --time-zone.");
        }
    }
}
