using Tarry.Logs.Tables.Cells;
using Tarry.Output;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>A text table's header: its names, the delimiter that gives them, the lines above it, and the byte and line at which the rows start.</summary>
internal sealed record HeaderLine(string[] Names, byte Delimiter, int LinesAbove, int RowsStart, int FirstRowLine)
{
    private static readonly string[] UnitWords =
        "km mi mile miles m metres meters s sec secs seconds min mins minutes h hours cents $ € £ usd eur gbp chf utc %".Split(' ');

    /// <summary>Delimiters at the end of the header name no columns.</summary>
    public int NamedWidth => Array.FindLastIndex(Names, name => name.Length > 0) + 1;

    /// <summary>The cells of a line of units under the header, if there is one.</summary>
    public string[] Units { get; private init; } = [];

    /// <summary>Tries each delimiter on each of the first lines. The most known names win; then the most names, then the earlier line.</summary>
    public static HeaderLine Find(string path, Block start, char? delimiter, Func<string, bool> isKnownColumn)
    {
        RequireText(path, start.Bytes.AsSpan(0, start.Length));
        HeaderLine? best = null;
        (int Known, bool AllWords, int Names) bestRank = default;
        foreach (char mark in delimiter is { } given ? [given] : ",;\t|".AsSpan())
        {
            var splitter = new RowSplitter((byte)mark);
            splitter.Start(start);
            for (int line = 0, from = 0; line <= Limits.LinesAboveHeader && splitter.NextRow(); (line, from) = (splitter.Lines, splitter.Position))
            {
                if (splitter.Position - from > Limits.LineBytes)
                {
                    throw DelimitedTable.LineTooLong(path, $"line {line + 1}");
                }

                string[] names = splitter.Texts();
                int filled = names.Count(name => name.Length > 0), known = names.Distinct().Count(isKnownColumn);
                bool allWords = !Enumerable.Range(0, names.Length).Any(cell => IsValue(splitter.Cell(cell)));

                // One known word among values is a value too, such as a zone called City.
                bool hasTime = !allWords && Enumerable.Range(0, names.Length).Any(cell => IsTime(splitter.Cell(cell)));
                (int, bool, int) rank = (allWords || (known > 1 && !hasTime) ? known : 0, allWords && filled > 1, filled);
                if (filled > 0 && (best is null || rank.CompareTo(bestRank) > 0))
                {
                    (best, bestRank) = (new HeaderLine(names, (byte)mark, line, splitter.Position, splitter.Lines + 1), rank);
                }
            }
        }

        return best switch
        {
            null when !start.IsLast && !start.Bytes.AsSpan(0, start.Length).ContainsAny("\r\n"u8) => throw DelimitedTable.LineTooLong(path, "line 1"),
            null => throw new BadInputException(
                start.IsLast ? "It is empty." : $"Its first {Format.Number(Limits.LinesAboveHeader)} lines are empty.",
                "Give a table with a header and rows.",
                file: path),
            { Names.Length: > Limits.Columns } => throw Limits.TooManyColumns(path),
            _ => best.WithUnits(start),
        };
    }

    /// <summary>The first line, above rows that are numbered from 1.</summary>
    public static HeaderLine OfRecords(string path, Block start)
    {
        var splitter = new RowSplitter((byte)',');
        splitter.Start(start);
        return splitter.NextRow()
            ? new HeaderLine(splitter.Texts(), (byte)',', 0, splitter.Position, 1)
            : throw DelimitedTable.LineTooLong(path, "the list of keys");
    }

    private HeaderLine WithUnits(Block start)
    {
        var splitter = new RowSplitter(Delimiter);
        splitter.Start(start, RowsStart);
        string[] cells = splitter.NextRow() ? [.. splitter.Texts().Select(cell => cell.Trim('(', ')', '[', ']').ToLowerInvariant())] : [];
        return cells.Any(cell => cell.Length > 0) && cells.All(cell => cell is "" or "-" || UnitWords.Contains(cell))
            ? this with { Units = cells, LinesAbove = LinesAbove + 1, RowsStart = splitter.Position, FirstRowLine = FirstRowLine + splitter.Lines }
            : this;
    }

    private static bool IsTime(ReadOnlySpan<byte> cell) => cell.Contains((byte)':') && IsValue(cell);

    private static bool IsValue(ReadOnlySpan<byte> cell) =>
        cell.ContainsAnyInRange((byte)'0', (byte)'9')
        && (NumberText.ReadBare(cell, out _) >= NumberShape.Whole || TimeText.Read(cell) != new TimeReading(Moment.Unreadable));

    private static void RequireText(string path, ReadOnlySpan<byte> start)
    {
        string? kind = start switch
        {
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "packed with Zstandard",
            [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', ..] => "packed with bzip2",
            [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'7', (byte)'z', 0xBC, ..] => "packed with xz or 7-Zip",
            [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..] => "a packed file packed again",
            _ when start.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer, not the file itself",
            _ when start.StartsWith("<!"u8) || start.StartsWith("<?xml"u8) || start.StartsWith("<html"u8) => "a web page or XML",
            _ when start.StartsWith("%PDF"u8) || start[..Math.Min(start.Length, 1024)].Count((byte)0) > 2 => "not text",
            _ => null,
        };
        if (kind is not null)
        {
            throw new BadInputException(
                $"It is {kind}.",
                "Give a table as CSV, TSV, JSON, Parquet or xlsx. It may be in one zip archive, and text may be gzip.",
                file: path);
        }
    }
}
