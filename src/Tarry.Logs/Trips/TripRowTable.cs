using System.Text;
using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Trips;

/// <summary>Trips from memory as a table, with a column for each field that any of them has.</summary>
internal sealed class TripRowTable : Table
{
    private const int BatchRows = 4096;

    private static readonly RowColumn[] AllColumns =
    [
        new(TripField.RequestTime, Time: trip => trip.RequestTime),
        new(TripField.PickupTime, Time: trip => trip.PickupTime),
        new(TripField.DropoffTime, Time: trip => trip.DropoffTime),
        new(TripField.Zone, Text: trip => trip.Zone),
        new(TripField.Destination, Text: trip => trip.Destination),
        new(TripField.Distance, Number: trip => trip.Distance),
        new(TripField.Duration, Number: trip => trip.Duration?.TotalSeconds),
        new(TripField.Wait, Number: trip => trip.Wait?.TotalSeconds),
        new(TripField.Fare, Number: trip => trip.Fare),
        new(TripField.Pay, Number: trip => trip.Pay),
        new(TripField.Status, Text: trip => trip.Status.ToString()),
        new(TripField.Driver, Text: trip => trip.Driver),
    ];

    private readonly TripRow[] trips;
    private readonly RowColumn[] columns;

    public TripRowTable(TripRow[] trips, TableOptions options)
        : base("trips", options)
    {
        if (Array.FindIndex(trips, trip => trip is null) is >= 0 and int index)
        {
            throw new BadInputException("The trip is null.", "Leave it out.", Place(index + 1), Path);
        }

        if (trips.All(trip => (trip.RequestTime ?? trip.PickupTime) is null))
        {
            string cause = trips.Length == 0 ? "There are no trips." : "No trip has a time.";
            throw new BadInputException(cause, "Give trips that have a request or a pickup time.", file: Path);
        }

        this.trips = trips;

        // A status column would claim that failed requests were logged.
        bool hasFailures = trips.Any(trip => trip.Status != TripStatus.Completed);
        columns = [.. AllColumns.Where(column => column.Field == TripField.Status ? hasFailures : trips.Any(column.IsFilledIn))];
        Header = [.. columns.Select(column => column.Field.Key())];
    }

    public override IReadOnlyList<string> Header { get; }

    public override string Description => "in memory";

    public override long StoredBytes => trips.Length;

    /// <summary>Each field's column; an empty name for those that no trip has.</summary>
    public IReadOnlyDictionary<TripField, string> Fields =>
        Enum.GetValues<TripField>().ToDictionary(each => each, each => Header.Contains(each.Key()) ? each.Key() : "");

    public override string? UnitOf(int column) => columns[column].Field is TripField.Duration or TripField.Wait ? "seconds" : null;

    internal override IEnumerable<TableBatch> ReadBatches(CellReader[] readers, int threads)
    {
        var batch = new TableBatch(readers);
        batch.Reserve(Math.Min(trips.Length, BatchRows));
        for (int first = 0; first < trips.Length; first += BatchRows)
        {
            batch.Count = Math.Min(BatchRows, trips.Length - first);
            batch.FirstLine = first + 1;
            batch.Progress = (double)(first + batch.Count) / trips.Length;
            for (int row = 0; row < batch.Count; row++)
            {
                batch.SetRow(row, row, RowFault.None);
                foreach (CellColumn cells in batch.Columns)
                {
                    Store(trips[first + row], cells, row);
                }
            }

            yield return batch;
        }
    }

    private static Moment MomentOf(DateTime time)
    {
        long milliseconds = time.Ticks / TimeSpan.TicksPerMillisecond;
        return time.Kind == DateTimeKind.Utc ? Moment.Utc(milliseconds) : Moment.Wall(milliseconds);
    }

    private void Store(TripRow trip, CellColumn cells, int row)
    {
        CellReader reader = cells.Reader;
        RowColumn column = columns[reader.Column.Index];
        switch (reader.Column.Kind)
        {
            case CellKind.Time:
                cells.Times[row] = column.Time?.Invoke(trip) is { } time ? reader.Localise(MomentOf(time)) : Moment.Missing;
                break;
            case CellKind.Text:
                cells.Ids[row] = reader.Texts.IdOf(Encoding.UTF8.GetBytes(column.Text?.Invoke(trip) ?? ""));
                break;
            case not (CellKind.Raw or CellKind.Spelled):
                double number = column.Number?.Invoke(trip) ?? double.NaN;
                cells.Numbers[row] = double.IsInfinity(number) ? CellColumn.Unreadable : number * reader.Column.SecondsPerUnit;
                break;
        }
    }

    private sealed record RowColumn(
        TripField Field, Func<TripRow, DateTime?>? Time = null, Func<TripRow, double?>? Number = null, Func<TripRow, string?>? Text = null)
    {
        public bool IsFilledIn(TripRow trip) =>
            Time?.Invoke(trip) is not null || Number?.Invoke(trip) is not null || Text?.Invoke(trip) is not null;
    }
}
