using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Window;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>The first rows of a file, from which columns, units and plausible sizes are judged. Durations are held as written, without a unit.</summary>
internal sealed class Sample
{
    private const int MostRows = 2_000;
    private readonly Dictionary<TripField, List<Cell>> cells = [];
    private int rows;

    public Sample(Table table, IReadOnlyDictionary<TripField, int> places) => Add(table, places);

    private Sample()
    {
    }

    public bool IsFull => rows == MostRows;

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

    /// <summary>Goes on with the first rows of another table that has the same columns.</summary>
    public void Add(Table table, IReadOnlyDictionary<TripField, int> places)
    {
        TripField[] fields = [.. places.Keys.Where(field => field.Kind() != CellKind.Text)];
        List<Column> columns = [.. fields.Select(field => field.ColumnAt(table, places[field]))];

        // A duration that changes with the unit is a bare number.
        Column[] durations = [.. columns.Where(column => column.Kind == CellKind.Duration)];
        columns.AddRange(durations.Select(column => column with { SecondsPerUnit = 2 }));
        Array.ForEach(fields, field => cells.TryAdd(field, []));
        foreach (TableBatch batch in table.Read(columns, threads: 1, CancellationToken.None))
        {
            List<int> chosen = [];
            for (int row = 0; row < batch.Count && rows + chosen.Count < MostRows; row++)
            {
                if (batch.Faults[row] != RowFault.NotChosen)
                {
                    chosen.Add(row);
                }
            }

            for (int place = 0; place < fields.Length; place++)
            {
                int twin = columns.LastIndexOf(columns[place] with { SecondsPerUnit = 2 });
                cells[fields[place]].AddRange(chosen.ConvertAll(row => CellAt(batch, place, twin, row)));
            }

            rows += chosen.Count;
            if (IsFull)
            {
                break;
            }
        }
    }

    /// <summary>A sample of the same cells, on which <see cref="DivideByCount"/> leaves this one as it is.</summary>
    public Sample Copy()
    {
        var copy = new Sample { rows = rows };
        foreach ((TripField field, List<Cell> ofField) in cells)
        {
            copy.cells[field] = ofField;
        }

        return copy;
    }

    public double? Typical(TripField field) => Typical(this[field].Select(cell => cell.Number));

    /// <summary>The typical seconds between two time columns.</summary>
    public double? TypicalGap(TripField from, TripField to) => Typical(Gaps(from, to).Select(gap => (double?)gap));

    /// <summary>The seconds between two time columns, in the rows that have both, with dates or without.</summary>
    public List<double> Gaps(TripField from, TripField to)
    {
        List<double> gaps = [];
        for (int row = 0; row < Math.Min(this[from].Count, this[to].Count); row++)
        {
            (Moment first, Moment second) = (this[from][row].Time, this[to][row].Time);
            if ((TimeWindow.CanHold(first) && TimeWindow.CanHold(second)) || (first.IsTimeOfDay && second.IsTimeOfDay))
            {
                bool areInstants = first.IsInstant && second.IsInstant;
                gaps.Add(
                    (areInstants ? second.UtcMilliseconds - first.UtcMilliseconds : second.Milliseconds - first.Milliseconds) / 1000.0);
            }
        }

        return gaps;
    }

    /// <summary>Turns a field's totals into amounts for each trip.</summary>
    public void DivideByCount(TripField field) =>
        cells[field] =
        [
            .. this[field]
                .Zip(this[TripField.Count], (cell, count) => cell with { Number = count.Number > 0 ? cell.Number / count.Number : null }),
        ];

    public bool HasTimesOfDay(TripField field) => this[field].Count(cell => cell.Time.IsTimeOfDay) > this[field].Count(cell => cell.Time.HasDate);

    /// <summary>Why the column does not hold this field, with the line that shows it; null if it does.</summary>
    public (long Line, string Cause)? Misfit(TripField field)
    {
        Cell[] filled = [.. this[field].Where(cell => cell.IsUnreadable || cell.Number is not null || !cell.Time.IsMissing)];

        // A small whole number passes for an hour, but under "pickup" it is a zone, and under "delivery_time"
        // minutes. A zero is a placeholder.
        bool IsSmallNumber(Cell cell) => cell.Time.IsTimeOfDay && cell.Written is [not '0'] or [_, _];
        bool Misfits(Cell cell) => cell.IsUnreadable || (field != TripField.RequestTime && IsSmallNumber(cell));
        if (field.Kind() == CellKind.Time && SpreadsheetDamage(filled) is { } damage)
        {
            return (filled[0].Line, damage);
        }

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
            bool lacksYear = field.Kind() == CellKind.Time && first.Written is [_, _, '-' or '/' or '.', _, _, ' ', _, _, ':', ..];
            return (first.Line, lacksYear ? $"{first.Quoted} has no year." : $"{first.Quoted} is not {wanted}.");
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

    // A spreadsheet shows a time with fractions of a second as 45:12.3, and saves as text what it shows.
    private static string? SpreadsheetDamage(Cell[] filled)
    {
        if (2 * filled.Count(cell => cell.Written is [_, _, ':', _, _, '.' or ',', _]) > filled.Length)
        {
            return $"{filled[0].Quoted} is only minutes and seconds: a spreadsheet saved the times without their dates and hours. "
                + "Only the original export has them.";
        }

        return 2 * filled.Count(cell => cell.Written.StartsWith("###", StringComparison.Ordinal)) > filled.Length
            ? "A spreadsheet saved ### in place of the times. Only the original export has them."
            : null;
    }

    private static Cell CellAt(TableBatch batch, int place, int twin, int row)
    {
        CellKind kind = batch.Columns[place].Reader.Column.Kind;
        double? number = kind is CellKind.Time or CellKind.Spelled ? null : batch.Number(place, row);
        Moment time = kind == CellKind.Time ? batch.Columns[place].Times[row] : default;
        return new Cell(batch.Line(row), batch.Written(place, row), batch.IsUnreadable(place, row), number, time)
        {
            IsBare = twin >= 0 && number != batch.Number(twin, row),
        };
    }

    internal sealed record Cell(long Line, string Written, bool IsUnreadable, double? Number, Moment Time)
    {
        public bool IsBare { get; init; }

        public bool HasTwoParts => Written.AsSpan().Count(':') == 1;

        public string Quoted => Written.Length == 0 ? "The value" : Format.Quoted(Written);
    }
}
