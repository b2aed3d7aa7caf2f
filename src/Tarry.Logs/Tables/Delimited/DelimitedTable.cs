using System.Text;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Tables.Json;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>
/// Delimited text. Blocks are parsed side by side on the guess that each starts a row, and handed on in order;
/// one that turns out to start inside a quoted cell is parsed again. No CSV library is used, for the sake of that and so that a stray quote
/// never swallows the rows after it.
/// </summary>
internal sealed class DelimitedTable : Table
{
    private readonly TextSource source;
    private readonly HeaderLine header;
    private readonly RowHabits habits;
    private readonly int firstBlockBytes = 64 * 1024;

    public DelimitedTable(TableOptions options, TextSource source, Func<string, bool> isKnownColumn)
        : base(source.Path, options)
    {
        this.source = source;
        var start = new Block();
        Encoding encoding = Fill(start);
        if (!start.IsLast && start.Bytes.AsSpan(0, start.Length) is var text
            && Math.Max(text.Count((byte)'\n'), text.Count((byte)'\r')) <= Limits.LinesAboveHeader)
        {
            firstBlockBytes = 2 * Limits.LineBytes;
            Fill(start);
        }

        header = source is JsonSource
            ? HeaderLine.OfRecords(Path, start)
            : HeaderLine.Find(Path, start, source.IsConverted ? ',' : options.Delimiter, isKnownColumn);
        habits = RowHabits.Of(start, header);
        string between = Delimiter switch { ',' => "commas", ';' => "semicolons", '\t' => "tabs", _ => $"\"{Delimiter}\" between cells" };
        Description = source.IsConverted
            ? source.Description
            : $"{source.Description}, {between}" + (encoding.CodePage == Encoding.UTF8.CodePage ? "" : $", {encoding.WebName}");
    }

    public override IReadOnlyList<string> Header => header.Names;

    public override string Description { get; }

    public override int LinesAboveHeader => header.LinesAbove;

    public override char? Delimiter => source.IsConverted ? null : (char)header.Delimiter;

    public override long StoredBytes => source.StoredBytes;

    public override bool DoublesQuotes => true;

    public override bool CountsDaysFrom1904 => source is WorkbookSource { CountsFrom1904: true };

    internal override string LineWord => source switch { WorkbookSource => "row", JsonSource => "record", _ => "line" };

    public static BadInputException LineTooLong(string path, string place) => new(
        $"It is longer than {Limits.LineBytes / Limits.Megabyte} MB, which is the limit.",
        "Check that the file is a table with one row on each line.",
        place,
        path);

    public override string? UnitOf(int column) => header.Units.ElementAtOrDefault(column) is not ("" or "-") and var unit ? unit : null;

    public override bool IsHalfConverted(int column) => source is WorkbookSource workbook && workbook.IsHalfConverted(column);

    internal override IEnumerable<TableBatch> ReadBatches(CellReader[] readers, int threads)
    {
        using var blocks = new BlockReader(source, Options.Encoding);
        var running = new Queue<(BlockParser Parser, Task Work)>();
        var idle = new Stack<BlockParser>();
        byte[] unfinished = [];
        long line = header.FirstRowLine;
        bool atTop = true;
        try
        {
            while (!blocks.Ended || running.Count > 0)
            {
                while (!blocks.Ended && running.Count < (2 * threads) - 1)
                {
                    BlockParser next = idle.Count > 0 ? idle.Pop() : new BlockParser(header, habits, readers);
                    int start = atTop ? header.RowsStart : 0;
                    blocks.Fill(next.Block, atTop ? firstBlockBytes : BlockReader.BlockBytes);
                    atTop = false;
                    running.Enqueue((next, ReadAhead.Start(() => next.Parse(start), threads)));
                }

                (BlockParser parser, Task work) = running.Dequeue();
                if (unfinished.Length > 0)
                {
                    ReadAhead.Abandon(work);
                    parser.Block.Prepend(unfinished);
                    parser.Parse(0);
                }
                else
                {
                    work.GetAwaiter().GetResult();
                }

                unfinished = parser.Unfinished.ToArray();
                yield return Finish(parser, line);
                line += parser.Lines;
                idle.Push(parser);
            }
        }
        finally
        {
            foreach ((_, Task work) in running)
            {
                ReadAhead.Abandon(work);
            }
        }
    }

    private Encoding Fill(Block start)
    {
        using var blocks = new BlockReader(source, Options.Encoding);
        blocks.Fill(start, firstBlockBytes);
        return blocks.Encoding;
    }

    private TableBatch Finish(BlockParser parser, long firstLine)
    {
        if ((parser.OverlongLine ?? (parser.Unfinished.Length > Limits.LineBytes ? parser.Lines : null)) is { } overlong)
        {
            throw LineTooLong(Path, Place(firstLine + overlong));
        }

        if (parser.OtherHeaderLine is { } other)
        {
            throw new BadInputException(
                "A second header has the columns in another order.", "Keep the tables in separate files, and give them all.", Place(firstLine + other), Path);
        }

        TableBatch batch = parser.Batch;
        batch.FirstLine = firstLine;
        foreach (CellColumn column in batch.Columns)
        {
            column.Identify(batch.Count);
        }

        return batch;
    }
}
