using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>The first rows of a file, from which columns, units and plausible sizes are judged. Durations are held as written, without a unit.</summary>
internal sealed class Sample
{
    private const int MostRows = 2_000;
    private readonly Dictionary<TripField, List<Cell>> cells = [];

    public Sample(Table table, IReadOnlyDictionary<TripField, int> places)
    {
        TripField[] fields = [.. places.Keys.Where(field => field.Kind() != CellKind.Text)];
        List<Column> columns = [.. fields.Select(field => new Column(places[field], field.Kind()))];

        // A duration that changes with the unit is a bare number.
        columns.AddRange([.. columns.Where(column => column.Kind == CellKind.Duration).Select(column => column with { SecondsPerUnit = 2 })]);
        Array.ForEach(fields, field => cells[field] = []);
        int rows = 0;
        foreach (TableBatch batch in table.Read(columns, threads: 1, CancellationToken.None))
        {
            int count = Math.Min(batch.Count, MostRows - rows);
            for (int place = 0; place < fields.Length; place++)
            {
                int twin = columns.LastIndexOf(columns[place] with { SecondsPerUnit = 2 });
                for (int row = 0; row < count; row++)
                {
                    bool isTime = columns[place].Kind == CellKind.Time;
                    double? number = isTime ? null : batch.Number(place, row);
                    cells[fields[place]].Add(new Cell(
                        batch.Line(row),
                        batch.Written(place, row),
                        batch.IsUnreadable(place, row),
                        number,
                        isTime ? batch.Columns[place].Times[row] : default)
                    {
                        IsBare = twin >= 0 && number != batch.Number(twin, row),
                    });
                }
            }

            if ((rows += count) == MostRows)
            {
                break;
            }
        }
    }

    public IReadOnlyList<Cell> this[TripField field] => cells.GetValueOrDefault(field) ?? [];

    /// <summary>The lower median of the values above 0, which one wild value among two cannot move; null if there are none.</summary>
    public static double? Typical(IEnumerable<double?> values)
    {
        List<double> positive = [];
        foreach (double? value in values)
        {
            if (value > 0)
            {
                positive.Add(value.Value);
            }
        }

        positive.Sort();
        return positive.Count == 0 ? null : positive[(positive.Count - 1) / 2];
    }

    public double? Typical(TripField field) => Typical(this[field].Select(cell => cell.Number));

    /// <summary>The typical seconds between two time columns.</summary>
    public double? TypicalGap(TripField from, TripField to) => Typical(this[from].Zip(this[to], (first, second) =>
        first.Time.HasDate == second.Time.HasDate && !first.Time.IsMissing
            ? (second.Time.UtcMilliseconds - first.Time.UtcMilliseconds) / 1000.0
            : (double?)null));

    public bool HasTimesOfDay(TripField field) => this[field].Count(cell => cell.Time.IsTimeOfDay) > this[field].Count(cell => cell.Time.HasDate);

    /// <summary>Why the column does not hold this field, with the line that shows it; null if it does.</summary>
    public (long Line, string Cause)? Misfit(TripField field)
    {
        Cell[] filled = [.. this[field].Where(cell => cell.IsUnreadable || cell.Number is not null || !cell.Time.IsMissing)];

        // A small whole number passes for an hour, but under "pickup" it is a zone, and under "delivery_time" minutes.
        bool Misfits(Cell cell) => cell.IsUnreadable || (field != TripField.RequestTime && cell.Time.IsTimeOfDay && cell.Written is [_] or [_, _]);
        if (2 * filled.Count(Misfits) > filled.Length)
        {
            Cell first = filled.First(Misfits);
            string wanted = field.Kind() switch
            {
                CellKind.Time => "a date and time",
                CellKind.Duration => "a duration",
                CellKind.YesNo => "yes or no",
                _ => "a number",
            };
            return (first.Line, $"{first.Quoted} is not {wanted}.");
        }

        // Read with the year last, 24-03-01, 24-03-02 and 24-03-03 would be the same day of three years.
        DateTime[] days = [.. filled.Where(cell => cell.Time.HasDate && cell.Written is [_, _, '-' or '/' or '.', _, _, _, _, _, < '0' or 'T', ..])
            .Select(cell => cell.Time.Local)];
        if (days.DistinctBy(day => day.Year).Count() > 2 && days.All(day => day.Day == days[0].Day))
        {
            return (filled[0].Line, $"{filled[0].Quoted} seems to begin with a year of two digits, where four are needed.");
        }

        return field < TripField.Date && filled.Length > 0 && filled.All(cell => cell.Time.IsDateOnly || cell.IsUnreadable)
            ? (filled[0].Line, $"{filled[0].Quoted} has no time of day.")
            : null;
    }

    internal sealed record Cell(long Line, string Written, bool IsUnreadable, double? Number, Moment Time)
    {
        public bool IsBare { get; init; }

        public bool HasTwoParts => Written.AsSpan().Count(':') == 1;

        public string Quoted => Written.Length == 0 ? "The value" : Format.Quoted(Written);
    }
}
