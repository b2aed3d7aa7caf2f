using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// The first rows of the files that share a header, read only if a name leaves something open.
/// Judging such files together gives them the same columns, however few rows each has.
/// </summary>
internal sealed class ColumnPreview(IReadOnlyList<Table> tables)
{
    private const int MostRows = 1_000;
    private const int ColumnsAtOnce = 64;
    private const int LongestCell = 100;
    private readonly ColumnContents?[] contents = new ColumnContents?[tables[0].Header.Count];

    public ColumnContents this[int place]
    {
        get
        {
            if (contents[place] is null)
            {
                int first = place - (place % ColumnsAtOnce);
                Load([.. Enumerable.Range(first, Math.Min(ColumnsAtOnce, contents.Length - first))]);
            }

            return contents[place]!;
        }
    }

    private void Load(int[] places)
    {
        List<byte[]>[] cells = [.. places.Select(_ => new List<byte[]>())];
        try
        {
            foreach (Table table in tables.TakeWhile(_ => cells[0].Count < MostRows))
            {
                Gather(table, places, cells);
            }
        }
        catch (BadInputException) when (places.Length > 1 && cells[0].Count == 0)
        {
            // One column of huge cells must not hide the others.
            Array.ForEach(places, place => Load([place]));
            return;
        }
        catch (BadInputException)
        {
            // If the fault touches a column in use, reading that column reports it.
        }

        for (int at = 0; at < places.Length; at++)
        {
            contents[places[at]] = new ColumnContents(cells[at]);
        }
    }

    private static void Gather(Table table, int[] places, List<byte[]>[] cells)
    {
        Column[] columns = Array.ConvertAll(places, place => new Column(place, CellKind.Spelled));
        foreach (TableBatch batch in table.Read(columns, threads: 1, CancellationToken.None))
        {
            for (int row = 0; row < batch.Count && cells[0].Count < MostRows; row++)
            {
                for (int at = 0; at < places.Length && batch.Faults[row] == RowFault.None; at++)
                {
                    ReadOnlySpan<byte> cell = batch.Columns[at].Raw(row);
                    cells[at].Add(cell[..Math.Min(cell.Length, LongestCell)].ToArray());
                }
            }

            if (cells[0].Count == MostRows)
            {
                return;
            }
        }
    }
}
