using Tarry.Logs.Tables.Cells;
using Tarry.Output;

namespace Tarry.Logs.Tables;

/// <summary>A file of rows under a header, whatever its format and dialect. It holds no file open, and can be read any number of times.</summary>
internal abstract class Table(string path, TableOptions options)
{
    private readonly SortedSet<string> warnings = new(StringComparer.Ordinal);
    private int shownBy = int.MaxValue;

    public string Path => path;

    public TableOptions Options => options;

    /// <summary>The column names as the file spells them, trimmed.</summary>
    public abstract IReadOnlyList<string> Header { get; }

    /// <summary>The format in a few words, such as "text, semicolons, UTF-16".</summary>
    public abstract string Description { get; }

    /// <summary>Titles above the header, and a line of units below it.</summary>
    public virtual int LinesAboveHeader => 0;

    /// <summary>What reading has had to assume so far; to be shown once the rows are read.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            lock (warnings)
            {
                return [.. warnings];
            }
        }
    }

    /// <summary>The order of day and month that the file's own dates have shown so far, if any. Where columns differ, it is the first one's.</summary>
    public DateOrder? ShownDateOrder { get; private set; }

    /// <summary>The order to take where the file's own dates do not tell.</summary>
    public DateOrder? UsualDateOrder { get; set; }

    /// <summary>The character between cells, which hints at the decimal mark; null in a workbook or Parquet file.</summary>
    public virtual char? Delimiter => null;

    /// <summary>The table's weight in the progress of a pass over several.</summary>
    public virtual long StoredBytes => InputFile.Length(path);

    /// <summary>A quote inside a cell is written twice.</summary>
    public virtual bool DoublesQuotes => false;

    /// <summary>A bare number of days counts from 1904, as in workbooks of old Macs.</summary>
    public virtual bool CountsDaysFrom1904 => false;

    /// <summary>False where the file itself states that no number in the column is below 0.</summary>
    public virtual bool MayBeNegative(int column) => true;

    /// <summary>Marks the rows that are not wanted as <see cref="RowFault.NotChosen"/>.</summary>
    public RowFilter? Filter { get; set; }

    internal virtual string LineWord => "row";

    /// <summary>
    /// Opens a file by its content, whatever its name. <paramref name="isKnownColumn"/> tells the
    /// header from titles, and the right sheet, file of an archive or list in JSON from others.
    /// </summary>
    public static Table Open(string path, TableOptions options, Func<string, bool> isKnownColumn) =>
        TableFiles.OpenOne(path, options, isKnownColumn);

    /// <summary>
    /// The rows in file order. A batch is good until the next is asked for, and holds the columns in the order given here.
    /// Blank lines, repeated headers, totals and footnotes are not rows, and are only counted.
    /// </summary>
    /// <exception cref="BadInputException">The file is damaged, passes a limit, or is ambiguous.</exception>
    public IEnumerable<TableBatch> Read(IReadOnlyList<Column> columns, CancellationToken cancellation = default) =>
        Read(columns, options.Threads, cancellation);

    /// <summary>With <paramref name="threads"/> at 1, nothing is read ahead: the way to look at the first rows.</summary>
    public IEnumerable<TableBatch> Read(IReadOnlyList<Column> columns, int threads, CancellationToken cancellation)
    {
        var conventions = new Conventions(this, columns, cancellation);
        Action<TableBatch>? markUnwanted = Filter?.StartPass();
        CellReader[] readers = [.. columns.Concat(Filter?.Columns ?? []).Select(column => new CellReader(this, column, conventions))];
        foreach (TableBatch batch in ReadBatches(readers, threads))
        {
            cancellation.ThrowIfCancellationRequested();
            markUnwanted?.Invoke(batch);
            yield return batch;
        }
    }

    /// <summary>A place for a message, such as: line 12, column "fare".</summary>
    public string Place(long line, int? column = null) =>
        $"{LineWord} {Format.Number(line)}" + (column is { } index ? $", column {Format.Quoted(Header[index])}" : "");

    /// <summary>What a line of units under the header says of a column, in lower case; null where there is none.</summary>
    public virtual string? UnitOf(int column) => null;

    /// <summary>The column's type has no time zone, but its usual writers store UTC in it.</summary>
    public virtual bool IsUsuallyUtc(int column) => false;

    /// <summary>A spreadsheet took the column's days 1 to 12 for dates and left the later ones as text.</summary>
    public virtual bool IsHalfConverted(int column) => false;

    /// <summary>Returns the order. Columns may be read side by side.</summary>
    public DateOrder NoteDateOrder(int column, DateOrder order)
    {
        lock (warnings)
        {
            (shownBy, ShownDateOrder) = column <= shownBy ? (column, order) : (shownBy, ShownDateOrder);
            return order;
        }
    }

    public void Warn(string warning)
    {
        lock (warnings)
        {
            warnings.Add($"{path}: {warning}");
        }
    }

    internal abstract IEnumerable<TableBatch> ReadBatches(CellReader[] readers, int threads);
}
