using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// A batch's columns by field, with the amounts of one trip and a date for each row. A field that the file lacks reads as a column
/// of empty cells. The fare's extras follow the fields in the batch.
/// </summary>
internal sealed class TripCells(LogFile file, TripField[] fields)
{
    private readonly TextMap weekdays = new(text => file.Dates?.Weekday(text) ?? -1);

    // The rows dealt out so far to each weekday, and last those without one.
    private readonly long[] turns = new long[8];
    private Moment[] standInDates = [];
    private int[] weekdayOfRow = [];
    private Moment[] noTimes = [];
    private double[] noNumbers = [];
    private TableBatch? batch;

    public Moment[] Request { get; private set; } = [];

    public Moment[] Pickup { get; private set; } = [];

    public Moment[] Dropoff { get; private set; } = [];

    public Moment[] Date { get; private set; } = [];

    public double[] Distance { get; private set; } = [];

    public double[] Duration { get; private set; } = [];

    public double[] Wait { get; private set; } = [];

    public double[] Fare { get; private set; } = [];

    public double[] Pay { get; private set; } = [];

    public bool HasDuration { get; } = fields.Contains(TripField.Duration);

    public CellColumn? this[TripField wanted] => Array.IndexOf(fields, wanted) is >= 0 and int place ? batch?.Columns[place] : null;

    public void Load(TableBatch next)
    {
        batch = next;
        if (noTimes.Length < next.Count)
        {
            (noTimes, noNumbers) = (new Moment[2 * next.Count], new double[2 * next.Count]);
            Array.Fill(noNumbers, double.NaN);
        }

        Moment[] Times(TripField field) => this[field]?.Times ?? noTimes;
        double[] Numbers(TripField field) => this[field]?.Numbers ?? noNumbers;
        (Request, Pickup, Dropoff, Date) = (Times(TripField.RequestTime), Times(TripField.PickupTime), Times(TripField.DropoffTime), Times(TripField.Date));
        (Distance, Duration, Wait) = (Numbers(TripField.Distance), Numbers(TripField.Duration), Numbers(TripField.Wait));
        (Fare, Pay) = (Numbers(TripField.Fare), Numbers(TripField.Pay));
        TakeOffExtras(next);
        DivideTotals(next.Count);
        if (file.Dates is { } dates)
        {
            Date = StandIn(dates, next);
        }
    }

    private void TakeOffExtras(TableBatch rows)
    {
        for (int extra = 0; extra < file.FareExtras.Count; extra++)
        {
            double[] amounts = rows.Columns[fields.Length + extra].Numbers;
            for (int row = 0; row < rows.Count; row++)
            {
                Fare[row] = double.IsFinite(amounts[row] + Fare[row]) ? Math.Round(Fare[row] - amounts[row], 6) : Fare[row];
            }
        }
    }

    private void DivideTotals(int count)
    {
        foreach (TripField field in file.Grain.Totals)
        {
            double[] amounts = this[field]!.Numbers, trips = this[TripField.Count]!.Numbers;
            for (int row = 0; row < count; row++)
            {
                amounts[row] /= trips[row] is > 1 and <= Limits.TripsInRow ? trips[row] : 1;
            }
        }
    }

    private Moment[] StandIn(StandInDates dates, TableBatch rows)
    {
        if (standInDates.Length < rows.Count)
        {
            standInDates = new Moment[2 * rows.Count];
            weekdayOfRow = new int[2 * rows.Count];
        }

        const int NoWeekday = 7;
        weekdays.Fill(this[TripField.Weekday], weekdayOfRow.AsSpan(0, rows.Count), NoWeekday);
        double[]? daysOfMonth = dates.AreMadeUp ? null : this[TripField.DayOfMonth]?.Numbers;
        double[]? months = this[TripField.Month]?.Numbers, years = this[TripField.Year]?.Numbers;
        for (int row = 0; row < rows.Count; row++)
        {
            standInDates[row] = weekdayOfRow[row] switch
            {
                _ when daysOfMonth is not null && months is not null && years is not null =>
                    StandInDates.OfDay(years[row], months[row], daysOfMonth[row]),
                _ when daysOfMonth is not null => dates.OfDayInMonth(daysOfMonth[row]),
                _ when !dates.AreMadeUp || rows.Faults[row] != RowFault.None => Moment.Missing,
                < 0 => Moment.Unreadable,
                NoWeekday => dates.InTurn(turns[NoWeekday]++, null),
                int weekday => dates.InTurn(turns[weekday]++, weekday),
            };
        }

        return standInDates;
    }
}
