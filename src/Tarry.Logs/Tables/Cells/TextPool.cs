using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Unicode;
using Tarry.Output;

namespace Tarry.Logs.Tables.Cells;

/// <summary>
/// The distinct texts of a column, numbered in order of appearance. One thread adds, while another may read the ids that it was handed.
/// </summary>
internal sealed class TextPool(Table table, int column)
{
    private const int None = -1;

    // Most zones are small whole numbers, which need no hashing. An entry is its id plus 1.
    private readonly int[] smallNumbers = new int[10_000];
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> spellings =
        new Dictionary<byte[], int>(new BytesComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    private readonly Dictionary<string, int> ids = new(StringComparer.Ordinal);
    private volatile string[] texts = new string[64];
    private long bytesHeld;

    public string this[int id] => texts[id];

    /// <summary>−1 for an empty cell.</summary>
    public int IdOf(ReadOnlySpan<byte> cell)
    {
        if (cell.Length is >= 1 and <= 4 && cell[0] != '0')
        {
            int number = 0, at = 0;
            for (; at < cell.Length && char.IsAsciiDigit((char)cell[at]); at++)
            {
                number = (10 * number) + cell[at] - '0';
            }

            if (at == cell.Length)
            {
                return IdOf(number);
            }
        }

        return cell.IsEmpty ? None : spellings.TryGetValue(cell, out int id) ? id : AddSpelling(cell);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IdOf(long number) => (ulong)number < (ulong)smallNumbers.Length && smallNumbers[number] > 0 ? smallNumbers[number] - 1 : IdOfOther(number);

    /// <summary>The same for many whole numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void IdsOf<T>(ReadOnlySpan<T> numbers, Span<int> found)
        where T : INumber<T>
    {
        ReadOnlySpan<int> known = smallNumbers;
        found = found[..numbers.Length];
        for (int at = 0; at < numbers.Length; at++)
        {
            // The inner loop makes no call, so that its values stay in registers.
            for (; at < numbers.Length && ulong.CreateTruncating(numbers[at]) is var number && number < (ulong)known.Length && known[(int)number] > 0; at++)
            {
                found[at] = known[(int)number] - 1;
            }

            if (at < numbers.Length)
            {
                found[at] = IdOfOther(long.CreateTruncating(numbers[at]));
            }
        }
    }

    /// <summary>A program that holds whole numbers as floating point writes zone 74 as 74.0.</summary>
    public static string WithoutZeroFraction(string text) =>
        text.AsSpan().IndexOfAnyExceptInRange('0', '9') is > 0 and int end && text[end] is '.' or ',' && text.AsSpan(end + 1) is "0" or "00"
            ? text[..end]
            : text;

    private int IdOfOther(long number)
    {
        Span<byte> digits = stackalloc byte[20];
        number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        int id = spellings.TryGetValue(digits[..length], out int known) ? known : AddSpelling(digits[..length]);
        if ((ulong)number < (ulong)smallNumbers.Length)
        {
            smallNumbers[number] = id + 1;
        }

        return id;
    }

    private int AddSpelling(ReadOnlySpan<byte> cell)
    {
        bytesHeld += cell.Length;
        if (spellings.Dictionary.Count >= Limits.DistinctTexts || bytesHeld > Limits.DistinctTextBytes)
        {
            throw new BadInputException(
                $"It has more than {Format.Number(Limits.DistinctTexts)} different values, "
                    + $"or {Limits.DistinctTextBytes / Limits.Megabyte} MB of them, which is the limit.",
                "Choose another column with --column FIELD=NAME, or none with --column FIELD=.",
                $"column {Format.Quoted(table.Header[column])}",
                table.Path);
        }

        if (!Utf8.IsValid(cell))
        {
            table.Warn("It is not UTF-8, and was read as Windows-1252. If names look wrong, give its code page with --encoding.");
        }

        string text = WithoutZeroFraction(Encodings.Decode(cell).Trim());
        text = table.DoublesQuotes ? text.Replace("\"\"", "\"", StringComparison.Ordinal) : text;
        return spellings[cell] = CellWords.IsNothing(cell) || text.Length == 0 ? None : ids.TryGetValue(text, out int id) ? id : Add(text);
    }

    private int Add(string text)
    {
        int id = ids.Count;
        if (id == texts.Length)
        {
            string[] larger = new string[2 * id];
            texts.CopyTo(larger, 0);
            texts = larger;
        }

        texts[id] = text;
        return ids[text] = id;
    }

    private sealed class BytesComparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
