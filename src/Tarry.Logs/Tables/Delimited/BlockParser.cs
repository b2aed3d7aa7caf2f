using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>Turns one block into a batch, and sets aside the lines that are not rows. Several run at once, each with buffers of its own.</summary>
internal sealed class BlockParser(HeaderLine header, RowHabits habits, CellReader[] readers)
{
    private const int MostFootnotes = 20;
    private readonly RowSplitter splitter = new(header.Delimiter);
    private readonly int[] indices = [.. readers.Select(reader => reader.Column.Index)];
    private readonly string[] foldedNames = [.. header.Names.Select(ColumnNames.Fold).Where(name => name.Length > 0)];
    private readonly int namedWidth = header.NamedWidth;

    // A row whose cell here looks like a time is a row and nothing else, which spares nearly all rows a closer look.
    private readonly int telltale = (Array.Find(readers, reader => reader.Column.Kind == CellKind.Time) ?? readers.FirstOrDefault())?.Column.Index ?? 0;
    private readonly bool hasTime = readers.Any(reader => reader.Column.Kind == CellKind.Time);

    private enum LineKind
    {
        Row,
        Blank,
        Header,
        OtherHeader,
        Total,
        Comment,
        LoneText,
    }

    public Block Block { get; } = new();

    public TableBatch Batch { get; } = new(readers);

    public int Lines => splitter.Lines;

    /// <summary>The start of a row that goes on in the next block.</summary>
    public ReadOnlySpan<byte> Unfinished => Block.Bytes.AsSpan(splitter.Position..Block.Length);

    /// <summary>The line within the block, from 0, of a row that passes the limit.</summary>
    public int? OverlongLine { get; private set; }

    /// <summary>The line within the block, from 0, of a header that has the same columns in another order.</summary>
    public int? OtherHeaderLine { get; private set; }

    public void Parse(int start)
    {
        (OverlongLine, OtherHeaderLine, Batch.Skipped, Batch.Progress) = (null, null, default, Block.Progress);
        splitter.Start(Block, start);
        CellColumn[] columns = Batch.Columns;
        Array.ForEach(columns, column => column.Bytes = Block.Bytes);
        int count = 0, footnotes = 0;
        for (int line = 0, from = start; splitter.NextRow(); (line, from) = (splitter.Lines, splitter.Position))
        {
            OverlongLine ??= splitter.Position - from > Limits.LineBytes ? line : null;
            LineKind kind = hasTime && LooksLikeTime(splitter.Cell(telltale)) && Block.Bytes[from] != '#' ? LineKind.Row : Classify();
            if (kind is not (LineKind.Row or LineKind.LoneText))
            {
                OtherHeaderLine ??= kind == LineKind.OtherHeader ? line : null;
                Batch.Skipped += kind switch
                {
                    LineKind.Blank => new() { Blank = 1 },
                    LineKind.Total => new() { Totals = 1 },
                    LineKind.Comment => new() { Notes = 1 },
                    _ => new SkippedLines { RepeatedHeaders = 1 },
                };
                continue;
            }

            RowFault fault = splitter.CellCount == namedWidth && !splitter.LacksLineEnd ? RowFault.None : Fault(count);
            footnotes = kind == LineKind.LoneText ? footnotes + 1 : 0;
            Batch.Reserve(count + 1);
            Batch.SetRow(count, line, fault);
            for (int place = 0; place < columns.Length; place++)
            {
                (int first, int length) = splitter.Range(indices[place]);

                // Half a date or a shifted number must not sway the column's convention.
                columns[place].SetRaw(count, first, fault == RowFault.None ? length : 0);
            }

            count++;
        }

        if (Block.IsLast && footnotes <= MostFootnotes)
        {
            count -= footnotes;
            Batch.Skipped += new SkippedLines { Notes = footnotes };
        }

        Batch.Count = count;
        Array.ForEach(columns, column => column.Parse(Batch.Count));
    }

    private static bool LooksLikeTime(ReadOnlySpan<byte> cell) =>
        cell is [>= (byte)'0' and <= (byte)'9', ..] && (cell.Length > 9 || cell.Contains((byte)':'));

    private RowFault Fault(int row)
    {
        if (splitter.LacksLineEnd && (splitter.EndsInQuote || EndsInPartOfTime(row)))
        {
            return RowFault.CutOff;
        }

        if (splitter.CellCount < namedWidth)
        {
            return habits.OmitsEmptyEnds ? RowFault.None : Block.IsLast && splitter.Position == Block.Length ? RowFault.CutOff : RowFault.MissingCells;
        }

        for (int cell = header.Names.Length; cell < splitter.CellCount; cell++)
        {
            // An empty cell too many is a stray delimiter, unless an empty last cell may have been pushed there.
            if (!splitter.Cell(cell).IsEmpty || (cell >= habits.Width && habits.LastCellMayBeEmpty))
            {
                return RowFault.ExtraCells;
            }
        }

        return RowFault.None;
    }

    // "2024-03-01 08:1" would pass for a time, but it is only the beginning of one like that in the row before.
    private bool EndsInPartOfTime(int row)
    {
        int place = Array.FindIndex(readers, reader =>
            reader.Column.Kind == CellKind.Time && reader.Column.Index == splitter.CellCount - 1);
        if (place < 0 || row == 0)
        {
            return false;
        }

        ReadOnlySpan<byte> last = splitter.Cell(splitter.CellCount - 1), before = Batch.Columns[place].Raw(row - 1);
        bool alike = last.Length > 0 && last.Length < before.Length && before[last.Length] != '.';
        for (int at = 0; alike && at < last.Length; at++)
        {
            alike = last[at] == before[at] || (char.IsAsciiDigit((char)last[at]) && char.IsAsciiDigit((char)before[at]));
        }

        // Fractions of a second may differ in length.
        return alike && last.LastIndexOf((byte)'.') <= last.LastIndexOf((byte)':');
    }

    private LineKind Classify()
    {
        int first = -1, filled = 0, digitLed = 0;
        for (int cell = 0; cell < splitter.CellCount; cell++)
        {
            if (splitter.Cell(cell) is [byte lead, ..])
            {
                first = first < 0 ? cell : first;
                filled++;
                digitLed += char.IsAsciiDigit((char)lead) ? 1 : 0;
            }
        }

        if (filled == 0 || (hasTime && TimeText.Read(splitter.Cell(telltale)) is { DayFirst.HasDate: true } or { MonthFirst.HasDate: true }))
        {
            return filled == 0 ? LineKind.Blank : LineKind.Row;
        }

        ReadOnlySpan<byte> opening = splitter.Cell(first);
        if (filled == foldedNames.Length && digitLed < filled && (digitLed == 0 || IsFirstName(opening)))
        {
            string[] names = [.. splitter.Texts().Select(ColumnNames.Fold).Where(name => name.Length > 0)];
            if (names.Order(StringComparer.Ordinal).SequenceEqual(foldedNames.Order(StringComparer.Ordinal)))
            {
                return names.SequenceEqual(foldedNames) ? LineKind.Header : LineKind.OtherHeader;
            }
        }

        // Without a time to tell by, "Total" may be a name; a total has nothing but numbers beside its label.
        return CellWords.StartsAsTotal(opening) && (hasTime || digitLed == filled - 1) ? LineKind.Total
            : opening is [(byte)'#', (byte)' ' or (byte)'#', ..] || (filled == 1 && opening[0] == '#') ? LineKind.Comment
            : filled == 1 && namedWidth > 1 && IsProse(opening) ? LineKind.LoneText
            : LineKind.Row;
    }

    private bool IsFirstName(ReadOnlySpan<byte> cell) =>
        (cell[0] > 127 || (cell[0] | 0x20) == foldedNames[0][0]) && ColumnNames.Fold(Encodings.Decode(cell)) == foldedNames[0];

    // "Exported by …" or "(120 rows)", as against the first cell of a row that was cut off.
    private bool IsProse(ReadOnlySpan<byte> cell) =>
        cell.ContainsAnyInRange((byte)'a', (byte)'z') ? cell.Contains((byte)' ') || !splitter.LacksLineEnd : !cell.ContainsAnyInRange((byte)'0', (byte)'9');
}
