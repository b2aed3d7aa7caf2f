namespace Tarry.Logs.Tables.Cells;

/// <summary>Reads one column's cells. A cell that can be read in only one way is read so; any other follows the column's convention.</summary>
internal sealed class CellReader(Table table, Column column, Conventions conventions)
{
    private readonly LocalClock? clock = table.Options.TimeZone is { } zone ? LocalClock.Of(zone) : null;
    private readonly Lazy<DecimalMark?> mark = new(() => table.Options.DecimalMark ?? conventions.FindDecimalMark(column.Index));
    private readonly Lazy<DecimalMark> usualWithPoint = new(() => conventions.UsualDecimalMark(column.Index, DecimalMark.Point));
    private readonly Lazy<DateOrder> order = new(() => table.Options.DateOrder ?? conventions.FindDateOrder(column.Index));

    public Column Column => column;

    public TextPool Texts => field ??= new TextPool(table, column.Index);

    public double Number(ReadOnlySpan<byte> cell)
    {
        NumberShape shape = NumberText.Read(cell, out double value);
        if (shape != NumberShape.Unreadable || !column.IsMeasure)
        {
            return Settle(shape, value);
        }

        if (ShareOfBound(ref cell) is { } share)
        {
            return share * Number(cell);
        }

        if (column.IsDistance && cell is [.. var digits, (byte)'m']
            && NumberText.ReadBare(digits.TrimEnd((byte)' '), out double metres) == NumberShape.Whole)
        {
            return metres / 1000;
        }

        return CellWords.IsFree(cell) ? 0 : value;
    }

    public double Duration(ReadOnlySpan<byte> cell)
    {
        NumberShape shape = NumberText.ReadBare(cell, out double value);
        if (shape != NumberShape.Unreadable)
        {
            return Settle(shape, value) * column.SecondsPerUnit;
        }

        double share = (column.IsMeasure ? ShareOfBound(ref cell) : null) ?? 1;
        bool namesUnit = DurationText.TryRead(cell, column.SecondsPerUnit, out double seconds);
        return share * (namesUnit ? seconds : Number(cell) * column.SecondsPerUnit);
    }

    public Moment Time(ReadOnlySpan<byte> cell)
    {
        if (TimeText.TryReadIso(cell, out Moment moment))
        {
            return moment;
        }

        if (table.CountsDaysFrom1904 && NumberText.Read(cell, out double days) >= NumberShape.Whole && days is >= 28_000 and < 71_000)
        {
            return TimeText.FromNumber(days + TimeText.DaysFrom1900To1904);
        }

        TimeReading reading = TimeText.Read(cell);
        if (!reading.DependsOnOrder)
        {
            return Localise(reading.DayFirst);
        }

        moment = order.Value == DateOrder.DayFirst ? reading.DayFirst : reading.MonthFirst;
        return moment.IsUnreadable && table.Options.DateOrder is null ? throw conventions.MixedOrders(column.Index) : Localise(moment);
    }

    public Moment Localise(Moment moment)
    {
        if (column.IsLocal && moment.IsUtc)
        {
            return Moment.Wall(moment.Milliseconds);
        }

        return clock is null ? moment : clock.Show(moment);
    }

    public BadInputException TooLong() => new(
        $"Its cells are far too long for a table; the limit is {Limits.LineBytes / Limits.Megabyte} MB.",
        "Choose another column with --column FIELD=NAME.",
        $"column {Output.Format.Quoted(table.Header[column.Index])}",
        table.Path);

    // Takes the sign off a bound. "<1" stands for the middle of its range; ">10" and "~10" have no better guess than 10.
    private static double? ShareOfBound(ref ReadOnlySpan<byte> cell)
    {
        if (cell is not [(byte)'<' or (byte)'>' or (byte)'~', _, ..]
            || cell[1..].TrimStart("= "u8) is not [>= (byte)'0' and <= (byte)'9', ..] number)
        {
            return null;
        }

        double share = cell[0] == '<' ? 0.5 : 1;
        cell = number;
        return share;
    }

    private double Settle(NumberShape shape, double value)
    {
        if (shape < NumberShape.PointOrThousands)
        {
            return value;
        }

        DecimalMark written = shape == NumberShape.PointOrThousands ? DecimalMark.Point : DecimalMark.Comma;
        DecimalMark meant = mark.Value ?? (written == DecimalMark.Point ? usualWithPoint.Value : conventions.UsualDecimalMark(column.Index, written));
        return meant == written ? value : Math.Round(1000 * value);
    }
}
