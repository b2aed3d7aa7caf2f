using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>A batch's columns by field. A field that the file lacks reads as a column of empty cells.</summary>
internal sealed class TripCells(TripField[] fields)
{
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
    }
}
