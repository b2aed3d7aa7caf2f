using Tarry.Output;

namespace Tarry.Logs.Tables.Cells;

/// <summary>
/// Decides a column's decimal mark and its order of day and month, the first time that a cell depends on them.
/// It reads from the top of the file until cells tell, so the answer does not depend on which cell asked.
/// </summary>
internal sealed class Conventions(Table table, IReadOnlyList<Column> columns, CancellationToken cancellation)
{
    public const string AmbiguousDates = "Give --date-order day-first or --date-order month-first.";
    private const string AmbiguousNumbers = "Give --decimal point or --decimal comma.";
    private const int LeastRowsExamined = 2_000;

    /// <summary>Null where no cell of the file tells.</summary>
    public DecimalMark? FindDecimalMark(int column)
    {
        Witnesses evidence = WeighNumbers(column, toTheEnd: false);
        if (evidence is { ForFirst: { } point, ForSecond: { } comma })
        {
            Witness open = evidence.Open ?? point;
            throw Refuse(open, column, $"{open.Quoted} can be read in two ways, and the column has both {point.Cited} and {comma.Cited}.", AmbiguousNumbers);
        }

        if (evidence is { HasOwn: false, Verdict: true, Open: { } doubtful } && LooksLikeThousands(column))
        {
            table.Warn($"In column {Format.Quoted(table.Header[column])}, {doubtful.Cited} is read with a decimal point, as other columns have. "
                + "If its point marks thousands, remove the points from that column.");
        }

        return evidence.Verdict is { } isPoint ? isPoint ? DecimalMark.Point : DecimalMark.Comma : null;
    }

    /// <summary>Where no cell tells: between commas, numbers are English; a lone point is decimal unless semicolons or round amounts hint otherwise.</summary>
    public DecimalMark UsualDecimalMark(int column, DecimalMark written)
    {
        bool isUsual = table.Delimiter == ',' || (written == DecimalMark.Point && table.Delimiter != ';');
        if (isUsual && !(written == DecimalMark.Point && LooksLikeThousands(column)))
        {
            return DecimalMark.Point;
        }

        Witness open = WeighNumbers(column, toTheEnd: true).Open.GetValueOrDefault();
        throw Refuse(open, column, $"{open.Quoted} may have a decimal mark or a thousands separator, and no other number tells which.", AmbiguousNumbers);
    }

    public DateOrder FindDateOrder(int column)
    {
        Witnesses evidence = WeighDates(column, evidence => evidence.HasOwn);
        if (evidence is { ForFirst: not null, ForSecond: not null })
        {
            throw MixedOrders(column);
        }

        if (evidence.Verdict is { } isDayFirst)
        {
            return table.NoteDateOrder(column, isDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst);
        }

        Witness open = evidence.Open.GetValueOrDefault();

        // No country writes the month first between dots.
        bool dotted = open.Text.AsSpan().TrimStart("0123456789") is ['.', ..];
        return (dotted ? DateOrder.DayFirst : table.UsualDateOrder)
            ?? throw Refuse(open, column, $"{open.Quoted} may have the day or the month first, and no other date tells which.", AmbiguousDates);
    }

    /// <summary>For a column with a date that does not fit the order decided.</summary>
    public BadInputException MixedOrders(int column)
    {
        Witnesses evidence = WeighDates(column, evidence => evidence is { ForFirst: not null, ForSecond: not null });
        Witness later = new[] { evidence.ForFirst, evidence.ForSecond }.Select(witness => witness.GetValueOrDefault()).MaxBy(witness => witness.Line);
        string cause = evidence is { ForFirst: { } day, ForSecond: { } month }
            ? $"{day.Cited} has the day first, but {month.Cited} has the month first."
            : $"{later.Quoted} has day and month in another order than the other columns.";
        return Refuse(later, column, cause, "Mend the dates, or give --date-order, which leaves out those that do not fit it.");
    }

    private BadInputException Refuse(Witness witness, int column, string cause, string remedy) =>
        new(cause, remedy, table.Place(witness.Line, column), table.Path);

    // Mostly 16.000 or 7.500: few write three decimals only to fill them with zeros, and many write thousands so.
    private bool LooksLikeThousands(int column)
    {
        if (!columns.Any(other => other.Index == column && other.Kind == CellKind.Number))
        {
            return false;
        }

        int open = 0, round = 0;
        foreach (TableBatch batch in table.Read([new Column(column, CellKind.Raw)], threads: 1, cancellation).TakeWhile(_ => open < LeastRowsExamined))
        {
            for (int row = 0; row < batch.Count && open < LeastRowsExamined; row++)
            {
                if (batch.Faults[row] == RowFault.None && NumberText.Read(batch.Columns[0].Raw(row), out double value) == NumberShape.PointOrThousands)
                {
                    (open, round) = (open + 1, round + (Math.Round(1000 * value) % 100 == 0 ? 1 : 0));
                }
            }
        }

        return 2 * round > open;
    }

    private Witnesses WeighNumbers(int column, bool toTheEnd) => Weigh(
        column,
        kind => kind is CellKind.Number or CellKind.Duration,
        evidence => toTheEnd ? evidence.Open is not null : evidence.HasOwn || evidence.Verdict is not null,
        (batch, row, place) => NumberText.Read(batch.Columns[place].Raw(row), out _) switch
        {
            NumberShape.DecimalPoint => Sign.First,
            NumberShape.DecimalComma => Sign.Second,
            >= NumberShape.PointOrThousands => Sign.Open,
            _ => Sign.None,
        });

    private Witnesses WeighDates(int column, Func<Witnesses, bool> enough) =>
        Weigh(column, kind => kind == CellKind.Time, enough, SignOfDate);

    private static Sign SignOfDate(TableBatch batch, int row, int place)
    {
        TimeReading reading = TimeText.Read(batch.Columns[place].Raw(row));
        if (!reading.DependsOnOrder || reading.DayFirst.IsUnreadable || reading.MonthFirst.IsUnreadable)
        {
            return !reading.DependsOnOrder ? Sign.None : reading.MonthFirst.IsUnreadable ? Sign.First : Sign.Second;
        }

        // The two readings lie at least 27 days apart, so a plain date of the same row that is near one of them tells.
        for (int other = 1; place == 0 && other < batch.Columns.Length; other++)
        {
            if (TimeText.Read(batch.Columns[other].Raw(row)) is { DependsOnOrder: false, DayFirst: { HasDate: true } plain })
            {
                if (Math.Abs(plain.Milliseconds - reading.DayFirst.Milliseconds) < Moment.Day)
                {
                    return Sign.NearFirst;
                }

                if (Math.Abs(plain.Milliseconds - reading.MonthFirst.Milliseconds) < Moment.Day)
                {
                    return Sign.NearSecond;
                }
            }
        }

        return Sign.Open;
    }

    private Witnesses Weigh(
        int column, Func<CellKind, bool> isAlike, Func<Witnesses, bool> enough, Func<TableBatch, int, int, Sign> signOf)
    {
        Column[] alike = [.. columns.Where(other => isAlike(other.Kind)).Select(other => other.Index).Prepend(column).Distinct()
            .Select(index => new Column(index, CellKind.Raw))];
        var evidence = new Witnesses();
        long rows = 0;
        foreach (TableBatch batch in table.Read(alike, threads: 1, cancellation))
        {
            for (int row = 0; row < batch.Count; row++)
            {
                for (int place = 0; place < alike.Length && batch.Faults[row] == RowFault.None; place++)
                {
                    evidence.Add(signOf(batch, row, place), batch, row, place);
                }

                if (++rows >= LeastRowsExamined && enough(evidence))
                {
                    return evidence;
                }
            }
        }

        return evidence;
    }

    private enum Sign
    {
        None,
        Open,
        First,
        Second,
        NearFirst,
        NearSecond,
    }

    private readonly record struct Witness(long Line, string? Text)
    {
        public string Quoted => Format.Quoted(Text ?? "");

        public string Cited => $"{Quoted} (line {Format.Number(Line)})";
    }

    /// <summary>
    /// What cells say for the first convention (a point, or the day first) and for the second.
    /// A column's own cells outrank its neighbours'.
    /// </summary>
    private sealed class Witnesses
    {
        private bool neighboursForFirst, neighboursForSecond;

        public Witness? ForFirst { get; private set; }

        public Witness? ForSecond { get; private set; }

        public Witness? Open { get; private set; }

        public bool HasOwn => ForFirst is not null || ForSecond is not null;

        /// <summary>True for the first convention.</summary>
        public bool? Verdict => HasOwn ? ForFirst is not null : neighboursForFirst != neighboursForSecond ? neighboursForFirst : null;

        public void Add(Sign sign, TableBatch batch, int row, int place)
        {
            Witness Here() => new(batch.Line(row), batch.Written(place, row));
            neighboursForFirst |= sign is Sign.First or Sign.NearFirst;
            neighboursForSecond |= sign is Sign.Second or Sign.NearSecond;
            if (place == 0)
            {
                ForFirst ??= sign == Sign.First ? Here() : null;
                ForSecond ??= sign == Sign.Second ? Here() : null;
                Open ??= sign is Sign.Open or Sign.NearFirst or Sign.NearSecond ? Here() : null;
            }
        }
    }
}
