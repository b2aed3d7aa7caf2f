using ParquetSharp;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tables.Parquet;

/// <summary>One column's way through a file's row groups.</summary>
internal sealed class ColumnCursor(ParquetFileReader file, int index, ParquetType type) : IDisposable
{
    private readonly ParquetColumn column = new(type);
    private int openGroup = -1;
    private RowGroupReader? group;
    private ColumnReader? chunk;

    /// <summary>Reads the next rows, which lie in the given row group.</summary>
    public void Read(int rowGroup, int count, CellColumn cells)
    {
        if (chunk is null || rowGroup != openGroup)
        {
            Dispose();

            // The file is shared with the other columns' threads.
            lock (file)
            {
                (openGroup, group) = (rowGroup, file.RowGroup(rowGroup));
                chunk = group.Column(index);
            }
        }

        column.Read(chunk, cells, count);
    }

    public void Dispose()
    {
        chunk?.Dispose();
        group?.Dispose();
        (chunk, group) = (null, null);
    }
}
