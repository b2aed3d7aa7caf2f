using System.Runtime.CompilerServices;
using ParquetSharp;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tables.Parquet;

/// <summary>A Parquet file, streamed in batches whatever the size of its row groups. Only the columns asked for are unpacked, side by side.</summary>
internal sealed class ParquetTable : Table
{
    private const int BatchRows = 16 * 1024;
    private const int FirstBatchRows = 4 * 1024;
    private const int StreamBufferBytes = 256 * 1024;
    private readonly ParquetType[] types;

    public ParquetTable(string path, TableOptions options)
        : base(path, options)
    {
        using ParquetFileReader file = OpenFile();
        types = Guard(() => file.FileMetaData.NumColumns > Limits.Columns
            ? throw Limits.TooManyColumns(path)
            : Enumerable.Range(0, file.FileMetaData.NumColumns).Select(index => ParquetType.Of(file.FileMetaData.Schema.Column(index))).ToArray());
        if (Guard(() => UnpackedBytes(file)) > Limits.UnpackedBytes(InputFile.Length(path)))
        {
            throw Limits.UnpacksTooFar(path);
        }

        Header = [.. types.Select(type => type.Name.Trim())];
    }

    public override IReadOnlyList<string> Header { get; }

    public override string Description => "Parquet";

    protected override IEnumerable<TableBatch> ReadBatches(CellReader[] readers, int threads)
    {
        using ParquetFileReader file = OpenFile();
        using IEnumerator<TableBatch> batches = Decode(file, readers, threads).GetEnumerator();
        bool more = false;
        Task work = Task.CompletedTask;
        try
        {
            for (more = Guard(batches.MoveNext); more; work.GetAwaiter().GetResult())
            {
                TableBatch batch = batches.Current;
                if (threads > 1)
                {
                    work = Task.Run(() => more = Guard(batches.MoveNext));
                }

                yield return batch;
                if (threads == 1)
                {
                    more = Guard(batches.MoveNext);
                }
            }
        }
        finally
        {
            ReadAhead.Abandon(work);
        }
    }

    // Two batches take turns: one is filled while the caller reads the other.
    private IEnumerable<TableBatch> Decode(ParquetFileReader file, CellReader[] readers, int threads)
    {
        TableBatch batch = new(readers), spare = new(readers);
        ParquetColumn[] columns = [.. readers.Select(reader => new ParquetColumn(types[reader.Column.Index]))];
        long done = 0, total = file.FileMetaData.NumRows;
        for (int index = 0; index < file.FileMetaData.NumRowGroups; index++)
        {
            using RowGroupReader group = file.RowGroup(index);
            List<ColumnReader> chunks = [];
            try
            {
                chunks.AddRange(readers.Select(reader => group.Column(reader.Column.Index)));
                for (long left = group.MetaData.NumRows; left > 0; left -= spare.Count)
                {
                    int count = (int)Math.Min(left, done == 0 ? FirstBatchRows : BatchRows);
                    Size(batch, count);
                    Fill(batch, columns, chunks, threads);
                    (batch.FirstLine, batch.Progress) = (done + 1, Math.Min(1, (double)(done + count) / Math.Max(1, total)));
                    done += count;
                    (batch, spare) = (spare, batch);
                    yield return spare;
                }
            }
            finally
            {
                chunks.ForEach(chunk => chunk.Dispose());
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Size(TableBatch batch, int count)
    {
        batch.Reserve(count);
        for (int row = batch.Count; row < count; row++)
        {
            batch.SetRow(row, row, RowFault.None);
        }

        batch.Count = count;
    }

    // A column of one repeated value takes no room even unpacked, so each row counts for some bytes too.
    private static double UnpackedBytes(ParquetFileReader file) => Enumerable.Range(0, file.FileMetaData.NumRowGroups).Sum(index =>
    {
        using RowGroupReader group = file.RowGroup(index);
        return Math.Max(group.MetaData.TotalByteSize, 8.0 * group.MetaData.NumRows);
    });

    private static void Fill(TableBatch batch, ParquetColumn[] columns, List<ColumnReader> chunks, int threads)
    {
        Task[] work = [.. columns.Select((column, place) => ReadAhead.Start(() => column.Read(chunks[place], batch.Columns[place], batch.Count), threads))];

        // Waiting lends this thread to the columns not yet started. All must end before the first fault is raised.
        try
        {
            Task.WaitAll(work);
        }
        catch (AggregateException)
        {
            Array.ForEach(work, task => task.GetAwaiter().GetResult());
        }
    }

    private ParquetFileReader OpenFile() => Guard(() =>
    {
        using ReaderProperties properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnableBufferedStream();
        properties.BufferSize = StreamBufferBytes;
        properties.EnablePageChecksumVerification();
        return new ParquetFileReader(System.IO.Path.GetFullPath(Path), properties);
    });

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is ParquetException or InvalidDataException or ArgumentException or NotSupportedException)
        {
            throw new BadInputException("The Parquet file is damaged, cut off or encrypted.", "Copy or export it again.", file: Path, inner: fault);
        }
        catch (Exception fault) when (fault is DllNotFoundException or TypeInitializationException)
        {
            throw new BadInputException("Parquet cannot be read on this platform.", "Export the table as CSV.", file: Path, inner: fault);
        }
    }
}
