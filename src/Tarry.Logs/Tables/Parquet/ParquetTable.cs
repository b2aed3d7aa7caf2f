using ParquetSharp;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Tables.Delimited;

namespace Tarry.Logs.Tables.Parquet;

/// <summary>A Parquet file, streamed in batches whatever the size of its row groups. Only the columns asked for are unpacked, side by side.</summary>
internal sealed class ParquetTable : Table
{
    private const int BatchRows = 8 * 1024;
    private const int BatchesInHand = 4;
    private const int StreamBufferBytes = 256 * 1024;
    private readonly ParquetType[] types;
    private readonly ZipSource? entry;

    public ParquetTable(string path, TableOptions options, ZipSource? entry = null)
        : base(path, options)
    {
        this.entry = entry;
        using ParquetFileReader file = OpenFile();
        types = Guard(() => file.FileMetaData.NumColumns > Limits.Columns
            ? throw Limits.TooManyColumns(path)
            : Enumerable.Range(0, file.FileMetaData.NumColumns).Select(index => ParquetType.Of(file.FileMetaData.Schema.Column(index))).ToArray());
        if (Guard(() => UnpackedBytes(file)) > Limits.UnpackedBytes(StoredBytes))
        {
            throw Limits.UnpacksTooFar(path);
        }

        Header = [.. types.Select(type => type.Name.Trim())];
    }

    public override IReadOnlyList<string> Header { get; }

    public override string Description => "Parquet";

    public override long StoredBytes => entry?.StoredBytes ?? base.StoredBytes;

    public override bool IsUsuallyUtc(int column) => types[column].Meaning == ParquetMeaning.LegacyTime;

    public override bool MayBeNegative(int column)
    {
        using ParquetFileReader file = OpenFile();
        return Guard(() => !Enumerable.Range(0, file.FileMetaData.NumRowGroups).All(group => StatesNoNegative(file, group, column)));
    }

    internal override IEnumerable<TableBatch> ReadBatches(CellReader[] readers, int threads)
    {
        using ParquetFileReader file = OpenFile();
        List<BatchRange> pieces = Guard(() => Pieces(file));
        long total = pieces.Count == 0 ? 0 : pieces[^1].End;
        var batches = new TableBatch[Math.Clamp(pieces.Count, 1, threads > 1 ? BatchesInHand : 1)];
        for (int place = 0; place < batches.Length; place++)
        {
            batches[place] = Empty(readers, (int)Math.Min(total, BatchRows));
        }

        ColumnCursor[] cursors = Array.ConvertAll(readers, reader => new ColumnCursor(file, reader.Column.Index, types[reader.Column.Index]));
        try
        {
            using var decoder = new ParallelColumnDecoder(readers.Length, pieces.Count, batches.Length, Options.Threads, (column, piece) =>
                cursors[column].Read(pieces[piece].Group, pieces[piece].Count, batches[piece % batches.Length].Columns[column]));
            for (int piece = 0; piece < pieces.Count; piece++)
            {
                TableBatch batch = Guard(() =>
                {
                    decoder.Await(piece);
                    return batches[piece % batches.Length];
                });
                (_, int count, long end) = pieces[piece];
                (batch.Count, batch.FirstLine, batch.Progress) = (count, end - count + 1, (double)end / total);
                yield return batch;
            }
        }
        finally
        {
            Array.ForEach(cursors, cursor => cursor.Dispose());
        }
    }

    private static List<BatchRange> Pieces(ParquetFileReader file)
    {
        List<BatchRange> pieces = [];
        long end = 0;
        for (int index = 0; index < file.FileMetaData.NumRowGroups; index++)
        {
            using RowGroupReader group = file.RowGroup(index);
            for (long left = group.MetaData.NumRows; left > 0; left -= pieces[^1].Count)
            {
                int count = (int)Math.Min(left, BatchRows);
                pieces.Add(new BatchRange(index, count, end += count));
            }
        }

        return pieces;
    }

    private static bool StatesNoNegative(ParquetFileReader file, int rowGroup, int column)
    {
        using RowGroupReader group = file.RowGroup(rowGroup);
        using ColumnChunkMetaData chunk = group.MetaData.GetColumnChunkMetaData(column);
        using Statistics? statistics = chunk.Statistics;
        return statistics is { HasMinMax: true, MinUntyped: >= 0.0 or >= 0f or >= 0 or >= 0L };
    }

    private static TableBatch Empty(CellReader[] readers, int rows)
    {
        var batch = new TableBatch(readers);
        batch.Reserve(rows);
        for (int row = 0; row < rows; row++)
        {
            batch.SetRow(row, row, RowFault.None);
        }

        return batch;
    }

    // A column of one repeated value takes no room even unpacked, so each row counts for some bytes too.
    private static double UnpackedBytes(ParquetFileReader file) => Enumerable.Range(0, file.FileMetaData.NumRowGroups).Sum(index =>
    {
        using RowGroupReader group = file.RowGroup(index);
        return group.MetaData.NumRows < 0
            ? throw new InvalidDataException("A row group has fewer than no rows.")
            : Math.Max(group.MetaData.TotalByteSize, 8.0 * group.MetaData.NumRows);
    });

    private ParquetFileReader OpenFile() => Guard(() =>
    {
        using ReaderProperties properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnableBufferedStream();
        properties.BufferSize = StreamBufferBytes;
        properties.EnablePageChecksumVerification();
        return entry is null
            ? new ParquetFileReader(System.IO.Path.GetFullPath(Path), properties)
            : new ParquetFileReader(entry.Hold(), properties);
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

    /// <summary>The rows of one batch: so many of a row group, ending at this row of the file.</summary>
    private sealed record BatchRange(int Group, int Count, long End);
}
