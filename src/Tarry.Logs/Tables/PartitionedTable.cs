using System.Text;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tables;

/// <summary>
/// A file under folders named as Hive names them, such as city=Berlin. Each gives a further column, with one value in all rows.
/// </summary>
internal sealed class PartitionedTable : Table
{
    private const string EmptyValue = "__HIVE_DEFAULT_PARTITION__";
    private readonly Table file;
    private readonly byte[][] values;

    private PartitionedTable(Table file, string[][] partitions)
        : base(file.Path, file.Options)
    {
        this.file = file;
        Header = [.. file.Header, .. partitions.Select(pair => pair[0])];
        values = [.. partitions.Select(pair => pair[1] == EmptyValue ? [] : Encoding.UTF8.GetBytes(pair[1]))];
    }

    public override IReadOnlyList<string> Header { get; }

    public override string Description => file.Description;

    public override int LinesAboveHeader => file.LinesAboveHeader;

    public override char? Delimiter => file.Delimiter;

    public override long StoredBytes => file.StoredBytes;

    public override bool DoublesQuotes => file.DoublesQuotes;

    public override bool CountsDaysFrom1904 => file.CountsDaysFrom1904;

    internal override string LineWord => file.LineWord;

    /// <summary>The table itself, if its path names no partition that it lacks as a column.</summary>
    public static Table Of(Table file, string relativePath)
    {
        string[][] partitions =
        [
            .. relativePath.Split('/', '\\')[..^1]
                .Select(folder => Array.ConvertAll(folder.Split('=', 2), part => Uri.UnescapeDataString(part).Trim()))
                .Where(pair => pair is [not "", _] && !file.Header.Contains(pair[0], StringComparer.OrdinalIgnoreCase)),
        ];
        return partitions.Length == 0 ? file : new PartitionedTable(file, partitions);
    }

    public override string? UnitOf(int column) => IsStored(column) ? file.UnitOf(column) : null;

    public override bool IsUsuallyUtc(int column) => IsStored(column) && file.IsUsuallyUtc(column);

    public override bool IsHalfConverted(int column) => IsStored(column) && file.IsHalfConverted(column);

    public override bool MayBeNegative(int column) => !IsStored(column) || file.MayBeNegative(column);

    internal override IEnumerable<TableBatch> ReadBatches(CellReader[] readers, int threads)
    {
        var columns = new CellColumn[readers.Length];
        int rowsFilled = -1;
        foreach (TableBatch stored in file.ReadBatches([.. readers.Where(reader => IsStored(reader.Column.Index))], threads))
        {
            for (int place = 0, next = 0; place < readers.Length; place++)
            {
                if (IsStored(readers[place].Column.Index))
                {
                    columns[place] = stored.Columns[next++];
                }
                else
                {
                    // Filled anew each time, since a caller may change the numbers of its batch.
                    columns[place] ??= new CellColumn(readers[place]);
                    Fill(columns[place], stored.Count, grows: stored.Count > rowsFilled);
                }
            }

            rowsFilled = Math.Max(rowsFilled, stored.Count);
            yield return stored.With(columns);
        }
    }

    private bool IsStored(int column) => column < file.Header.Count;

    private void Fill(CellColumn cells, int rows, bool grows)
    {
        if (grows)
        {
            cells.Resize(rows);
        }

        cells.Bytes = values[cells.Reader.Column.Index - file.Header.Count];
        for (int row = 0; row < rows; row++)
        {
            cells.SetRaw(row, 0, cells.Bytes.Length);
        }

        cells.Parse(rows);
        cells.Identify(rows);
    }
}
