using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>
/// How a file's writer ends its rows, judged from the first ones. A row of another width has lost or gained a cell,
/// unless the habits explain it.
/// </summary>
internal sealed record RowHabits(int Width, bool OmitsEmptyEnds, bool LastCellMayBeEmpty)
{
    private const int RowsExamined = 500;

    public static RowHabits Of(Block start, HeaderLine header)
    {
        var splitter = new RowSplitter(header.Delimiter);
        splitter.Start(start, header.RowsStart);
        int named = header.NamedWidth, rows = 0, shorter = 0, emptyEnds = 0, longer = 0, longest = header.Names.Length;
        while (rows < RowsExamined && splitter.NextRow())
        {
            // Blank lines, notes and totals say nothing of rows.
            if (splitter.CellCount > 1 && !(splitter.Cell(0).IsEmpty && splitter.Cell(1).IsEmpty)
                && !CellWords.StartsAsTotal(splitter.Cell(0)))
            {
                rows++;
                shorter += splitter.CellCount < named ? 1 : 0;
                emptyEnds += splitter.CellCount == named && splitter.Cell(named - 1).IsEmpty ? 1 : 0;
                longer += splitter.CellCount > header.Names.Length ? 1 : 0;
                longest = Math.Max(longest, splitter.CellCount);
            }
        }

        return new RowHabits(longer == rows ? longest : header.Names.Length, shorter > 1 && shorter > emptyEnds, emptyEnds > 0);
    }
}
