using System.Text.Json.Nodes;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tables;

/// <summary>Why a row's cells cannot be trusted.</summary>
internal enum RowFault : byte
{
    None,

    /// <summary>The file ends in the middle of this row.</summary>
    CutOff,

    /// <summary>The row has more cells than the header, so they may have moved.</summary>
    ExtraCells,

    /// <summary>The row has fewer, in a file whose writer does not leave out empty cells.</summary>
    MissingCells,

    /// <summary>The row is whole, but the table's <see cref="Table.Filter"/> leaves it out.</summary>
    NotChosen,
}

/// <summary>Lines that are not rows.</summary>
internal readonly record struct SkippedLines(long Titles, long Blank, long RepeatedHeaders, long Totals, long Notes)
{
    public static SkippedLines operator +(SkippedLines first, SkippedLines second) => new(
        first.Titles + second.Titles,
        first.Blank + second.Blank,
        first.RepeatedHeaders + second.RepeatedHeaders,
        first.Totals + second.Totals,
        first.Notes + second.Notes);

    public JsonObject ToJson() => new() { ["titles"] = Titles, ["blank"] = Blank, ["repeatedHeaders"] = RepeatedHeaders, ["totals"] = Totals, ["notes"] = Notes };
}

/// <summary>Some thousands of rows, column by column. A column is addressed by its place in the list given to <c>Table.Read</c>.</summary>
internal sealed class TableBatch(CellReader[] readers)
{
    private int[] lines = [];
    private RowFault[] faults = [];

    public CellColumn[] Columns { get; private init; } = [.. readers.Select(reader => new CellColumn(reader))];

    public int Count { get; set; }

    /// <summary>The share of the file that has been read, from 0 to 1.</summary>
    public double Progress { get; set; }

    public SkippedLines Skipped { get; set; }

    public long FirstLine { get; set; }

    public ReadOnlySpan<RowFault> Faults => faults.AsSpan(0, Count);

    /// <summary>The row's line in the file, from 1, for <see cref="Table.Place"/>.</summary>
    public long Line(int row) => FirstLine + lines[row];

    /// <summary>A number, or a duration in seconds; null where the cell is empty or unreadable.</summary>
    public double? Number(int column, int row) => Columns[column].Numbers[row] is var number && double.IsFinite(number) ? number : null;

    public bool? YesNo(int column, int row) => Number(column, row) is { } number ? number != 0 : null;

    /// <summary>Local wall-clock time; null where the cell is empty, unreadable or has no date.</summary>
    public DateTime? Time(int column, int row) => Columns[column].Times[row] is { HasDate: true } moment ? moment.Local : null;

    /// <summary>Null where the cell is empty. Equal cells give the same string, without allocating.</summary>
    public string? Text(int column, int row) => Columns[column].Ids[row] is >= 0 and int id ? Columns[column].Reader.Texts[id] : null;

    /// <summary>The cell holds something, but not what was asked for.</summary>
    public bool IsUnreadable(int column, int row) => Columns[column].IsUnreadable(row);

    /// <summary>The cell as written, for a message. A Parquet cell that is not text gives an empty string.</summary>
    public string Written(int column, int row) => Encodings.Decode(Columns[column].Raw(row));

    public void Reserve(int rows)
    {
        if (rows > lines.Length)
        {
            int size = Math.Max(rows, 2 * lines.Length);
            Array.Resize(ref lines, size);
            Array.Resize(ref faults, size);
            foreach (CellColumn column in Columns)
            {
                column.Resize(size);
            }
        }
    }

    /// <summary>The same rows with other columns, good for as long as this batch is.</summary>
    public TableBatch With(CellColumn[] columns) => new([])
    {
        Columns = columns,
        lines = lines,
        faults = faults,
        Count = Count,
        Progress = Progress,
        Skipped = Skipped,
        FirstLine = FirstLine,
    };

    public void SetFault(int row, RowFault fault) => faults[row] = fault;

    public void SetRow(int row, int linesAfterFirst, RowFault fault) => (lines[row], faults[row]) = (linesAfterFirst, fault);
}
