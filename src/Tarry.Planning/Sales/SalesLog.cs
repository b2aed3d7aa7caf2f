using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Planning.Sales;

/// <summary>One row of a log of sales.</summary>
/// <param name="Time">On a clock that all events share, which may start anywhere.</param>
/// <param name="Price">Of one unit.</param>
/// <param name="Sold">Units; 0 where the row only records the price.</param>
/// <param name="Capacity">The event's whole stock, if the row says.</param>
internal readonly record struct SalesRow(double Time, double Price, int Sold, int? Capacity);

/// <summary>Past events' sales at the prices charged, with an account of the rows left out.</summary>
internal sealed class SalesLog
{
    private const int MostRows = 5_000_000;

    private readonly Dictionary<(string? Name, DateTime? Date), List<SalesRow>> events = [];
    private readonly SortedDictionary<string, long> dropped = new(StringComparer.Ordinal);
    private readonly List<string> warnings = [];
    private bool countsFromFirstRow;

    /// <summary>Each event's rows, in order of time.</summary>
    public IReadOnlyList<IReadOnlyList<SalesRow>> Events { get; private set; } = [];

    public long Rows { get; private set; }

    public IReadOnlyDictionary<string, long> Dropped => dropped;

    public IReadOnlyList<(string Field, string Column)> Columns { get; private set; } = [];

    public string TimeUnit { get; private set; } = "day";

    /// <summary>Whether time 0 is known to be the opening. In a countdown it is the event.</summary>
    public bool StartsAtZero { get; private set; }

    public IReadOnlyList<string> Warnings => warnings;

    public static bool Describes(string path, TableOptions options)
    {
        try
        {
            return SalesColumns.Fit(Table.Open(path, options, SalesColumns.IsKnown));
        }
        catch (BadInputException)
        {
            // Whatever is wrong with the file, the reader of offers will say.
            return false;
        }
    }

    public static SalesLog Read(IEnumerable<string> paths, TableOptions options, IReadOnlyList<string> namedColumns)
    {
        var log = new SalesLog();
        foreach (string path in paths)
        {
            bool IsKnown(string column) =>
                SalesColumns.IsKnown(column) || namedColumns.Any(pair => pair.EndsWith("=" + column, StringComparison.Ordinal));
            Scenarios.Scenario.InFile(path, () => log.Add(new SalesColumns(Table.Open(path, options, IsKnown), namedColumns)));
        }

        log.Events = [.. log.events.Values.Select(log.InOrder)];
        if (log.countsFromFirstRow)
        {
            log.warnings.Add(
                "Each sale is taken to have opened at its first row. Add the event's date, or the days before it, "
                    + "to line them up by their ends.");
        }

        if (log.dropped.Count > 0)
        {
            string reasons = string.Join(", ", log.dropped.Select(reason => $"{Format.Number(reason.Value)} {reason.Key}"));
            log.warnings.Add($"Rows were left out: {reasons}.");
        }

        return log;
    }

    private SalesRow[] InOrder(List<SalesRow> rows)
    {
        double opening = countsFromFirstRow ? rows.Min(row => row.Time) : 0;
        return [.. rows.OrderBy(row => row.Time).Select(row => row with { Time = row.Time - opening })];
    }

    private SalesLog Add(SalesColumns columns)
    {
        bool hasDates = columns.HasDates();
        bool countsDown = columns.Has("before") || (hasDates && columns.Has("eventDate"));
        string timeUnit = hasDates ? "day" : columns.TimeUnit;
        if (Columns.Count > 0 && (timeUnit != TimeUnit || countsDown == StartsAtZero))
        {
            throw new BadInputException("It counts time in another way than the file before it.", "Give all files the same columns.");
        }

        Columns = [.. columns.Uses];
        TimeUnit = timeUnit;
        StartsAtZero = !countsDown;
        countsFromFirstRow = hasDates && !countsDown;

        List<Column> wanted = [];
        int Slot(string field, CellKind kind)
        {
            if (!columns.Has(field))
            {
                return -1;
            }

            wanted.Add(new Column(columns.PlaceOf(field), kind));
            return wanted.Count - 1;
        }

        var slots = new SalesSlots(
            Slot("event", CellKind.Text),
            Slot("eventDate", CellKind.Time),
            Slot(columns.Has("before") ? "before" : "time", hasDates ? CellKind.Time : CellKind.Number),
            Slot("price", CellKind.Number),
            Slot("sold", CellKind.Number),
            Slot("capacity", CellKind.Number));
        foreach (TableBatch batch in columns.Table.Read(wanted))
        {
            Rows += batch.Count;
            if (Rows > MostRows)
            {
                throw new BadInputException($"The log has more than {Format.Number(MostRows)} rows.", "Add up each event's sales by day.");
            }

            for (int row = 0; row < batch.Count; row++)
            {
                if (AddRow(batch, row, slots, hasDates, countsDown) is { } reason)
                {
                    dropped[reason] = dropped.GetValueOrDefault(reason) + 1;
                }
            }
        }

        warnings.AddRange(columns.Table.Warnings);
        return this;
    }

    /// <summary>Returns why the row is left out, if it is.</summary>
    private string? AddRow(TableBatch batch, int row, SalesSlots slots, bool hasDates, bool countsDown)
    {
        string? name = slots.Event < 0 ? null : batch.Text(slots.Event, row);
        DateTime? eventDate = slots.EventDate < 0 ? null : batch.Time(slots.EventDate, row);
        double? time = hasDates
            ? (batch.Time(slots.Time, row) - (countsDown ? eventDate : DateTime.UnixEpoch))?.TotalDays
            : batch.Number(slots.Time, row) * (countsDown ? -1 : 1);
        double? price = batch.Number(slots.Price, row);
        double? sold = slots.Sold < 0 ? 1 : batch.Number(slots.Sold, row);
        double? capacity = slots.Capacity < 0 ? null : batch.Number(slots.Capacity, row);

        // A date alone stands for the start of its day, so sales on the day of the event come up to a day after it.
        bool isInSale = countsDown ? time < 1 : time >= 0;
        string? reason = true switch
        {
            _ when batch.Faults[row] != RowFault.None => "damaged",
            _ when name is null && eventDate is null => "without an event",
            _ when time is null => "without a time",
            _ when !isInSale => "outside the sale",
            _ when price is not > 0 => "without a price above 0",
            _ when sold is not (>= 0 and <= 1e6) || !double.IsInteger(sold.Value) => "without a count of sales",
            _ => null,
        };
        if (reason is null)
        {
            events.TryAdd((name, eventDate), []);
            events[(name, eventDate)]
                .Add(new SalesRow(time ?? 0, price ?? 0, (int)(sold ?? 0), capacity is >= 1 and <= 1e9 ? (int)capacity : null));
        }

        return reason;
    }

    /// <summary>Each field's place in a batch; −1 where the file has none.</summary>
    private sealed record SalesSlots(int Event, int EventDate, int Time, int Price, int Sold, int Capacity);
}
