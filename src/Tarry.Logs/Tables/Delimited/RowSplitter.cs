using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>
/// Finds the rows and cells of a block in its bytes, 32 at a time. Quotes follow RFC 4180, except that a stray one
/// is an ordinary character and never swallows the rows after it.
/// </summary>
internal sealed class RowSplitter(byte delimiter)
{
    private const byte Quote = (byte)'"';
    private const int Stray = -1, Unfinished = -2;
    private const int Step = 32;

    // Cell i runs from edges[i] up to the byte before edges[i + 1].
    private readonly int[] edges = new int[Limits.Columns + (2 * Step)];
    private byte[] bytes = [];
    private int end;
    private bool isLast;

    /// <summary>Where the next row starts.</summary>
    public int Position { get; private set; }

    /// <summary>Line ends before <see cref="Position"/>.</summary>
    public int Lines { get; private set; }

    /// <summary>Never far above <see cref="Limits.Columns"/>, however many the row has.</summary>
    public int CellCount { get; private set; }

    /// <summary>The file ended before the row's line did.</summary>
    public bool LacksLineEnd { get; private set; }

    public bool EndsInQuote { get; private set; }

    public void Start(Block block, int position = 0) => (bytes, end, isLast, Position, Lines) = (block.Bytes, block.Length, block.IsLast, position, 0);

    /// <summary>False at the end of the block, or where the row goes on in the next one.</summary>
    public bool NextRow()
    {
        int[] edges = this.edges;
        int count = 0, lines = 0, scan = edges[0] = Position;
        EndsInQuote = false;
        while (scan < end)
        {
            Vector256<byte> window = Vector256.Create<byte>(bytes.AsSpan(scan, Step));
            uint delimiters = Vector256.Equals(window, Vector256.Create(delimiter)).ExtractMostSignificantBits();
            uint others = (Vector256.Equals(window, Vector256.Create(Quote))
                | Vector256.Equals(window, Vector256.Create((byte)'\n'))
                | Vector256.Equals(window, Vector256.Create((byte)'\r'))).ExtractMostSignificantBits();
            int plain = Math.Min(BitOperations.TrailingZeroCount(others), end - scan);
            count = Math.Min(count, Limits.Columns + 1);
            for (delimiters &= (uint)((1UL << plain) - 1); delimiters != 0; delimiters &= delimiters - 1)
            {
                edges[++count] = scan + BitOperations.TrailingZeroCount(delimiters) + 1;
            }

            scan += plain;
            if (plain == Step || scan == end)
            {
                continue;
            }

            if (bytes[scan] != Quote)
            {
                int next = scan + (bytes[scan] == '\r' && scan + 1 < end && bytes[scan + 1] == '\n' ? 2 : 1);
                return EndRow(count, scan, next, lines + 1);
            }

            bool opens = scan == edges[count] || !bytes.AsSpan(edges[count]..scan).ContainsAnyExcept((byte)' ');
            int close = opens ? ClosingQuote(scan, ref lines) : Stray;
            if (close == Unfinished)
            {
                return false;
            }

            scan = (close == Stray ? scan : close) + 1;
        }

        return isLast && Position < end && EndRow(count, end, end, lines);
    }

    /// <summary>The cell without its quotes and surrounding spaces. A doubled quote inside it stays doubled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int Length) Range(int cell)
    {
        if (cell >= CellCount)
        {
            return default;
        }

        int start = edges[cell], stop = edges[cell + 1] - 1;
        return start == stop || (bytes[start] > Quote && bytes[start] != '=' && bytes[stop - 1] > Quote) ? (start, stop - start) : Trim(start, stop);
    }

    public ReadOnlySpan<byte> Cell(int cell)
    {
        (int start, int length) = Range(cell);
        return bytes.AsSpan(start, length);
    }

    public string[] Texts() => [.. Enumerable.Range(0, CellCount).Select(cell =>
        Encodings.Decode(Cell(cell)).TrimStart('\uFEFF').Trim().Trim('"').Replace("\"\"", "\"", StringComparison.Ordinal))];

    private bool EndRow(int count, int stop, int next, int lines)
    {
        edges[count + 1] = stop + 1;
        (CellCount, Position, LacksLineEnd) = (count + 1, next, stop == next);
        Lines += lines;
        return true;
    }

    private (int Start, int Length) Trim(int start, int stop)
    {
        for (bool unquoted = false; ; unquoted = true)
        {
            while (start < stop && bytes[start] <= ' ')
            {
                start++;
            }

            while (start < stop && bytes[stop - 1] <= ' ')
            {
                stop--;
            }

            // ="007" is how an export keeps a spreadsheet from changing a cell.
            int open = stop - start > 2 && bytes[start] == '=' ? start + 1 : start;
            if (unquoted || stop - open < 2 || bytes[open] != Quote || bytes[stop - 1] != Quote)
            {
                return (start, stop - start);
            }

            (start, stop) = (open + 1, stop - 1);
        }
    }

    private int ClosingQuote(int open, ref int lines)
    {
        int breaks = 0, limit = Math.Min(end, open + (Limits.LineBytes / 2));
        for (int at = open + 1; at < limit; at++)
        {
            if (bytes[at] > Quote)
            {
                continue;
            }

            if (bytes[at] != Quote)
            {
                breaks += bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
                continue;
            }

            int after = at + 1;
            if (after < end && bytes[after] == Quote)
            {
                at++;
                continue;
            }

            while (after < end && bytes[after] == ' ' && delimiter != ' ')
            {
                after++;
            }

            if (after == end || bytes[after] == delimiter || bytes[after] is (byte)'\n' or (byte)'\r')
            {
                lines += breaks;
                return at;
            }

            if (breaks > 0 || bytes[at - 1] == delimiter)
            {
                return Stray;
            }
        }

        EndsInQuote = isLast && limit == end && breaks == 0;
        return limit == end && !isLast ? Unfinished : Stray;
    }
}
