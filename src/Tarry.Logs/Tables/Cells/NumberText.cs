using System.Globalization;
using System.Text;

namespace Tarry.Logs.Tables.Cells;

/// <summary>What a number's spelling shows of its writer's decimal mark. The last two, such as 1.234 and 1,234, can be read in two ways.</summary>
internal enum NumberShape
{
    Missing,
    Unreadable,
    Whole,
    DecimalPoint,
    DecimalComma,
    PointOrThousands,
    CommaOrThousands,
}

/// <summary>Reads 12.5, "1,234.50", $12.50, 12,50 €, (3.00) and the like. An ambiguous mark is read as a decimal mark, and reported.</summary>
internal static class NumberText
{
    private const int LongestNumber = 80;

    // Up to here, both the digits and the power of ten are exact as doubles, so their quotient is correctly rounded.
    private const int ExactDigits = 15;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Units =
        new HashSet<string>(
            ["km", "kms", "mi", "mile", "miles", "kr", "rs", "zł", "kč", "ft", "fr", "lei", "rp", "rm", "r", "元", "円", "euro", "euros", "руб"],
            StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The value is NaN for an empty cell, and <see cref="CellColumn.Unreadable"/> for one that is no number.</summary>
    public static NumberShape Read(ReadOnlySpan<byte> cell, out double value)
    {
        NumberShape shape = ReadBare(cell, out value);
        return shape == NumberShape.Unreadable ? ReadDressed(cell, out value) : shape;
    }

    /// <summary>Only a minus, digits and at most one mark, as nearly every cell is.</summary>
    public static NumberShape ReadBare(ReadOnlySpan<byte> cell, out double value)
    {
        if (cell.IsEmpty)
        {
            value = double.NaN;
            return NumberShape.Missing;
        }

        int first = cell[0] == '-' ? 1 : 0, markAt = -1;
        long digits = 0;
        value = CellColumn.Unreadable;
        for (int at = first; at < cell.Length; at++)
        {
            uint digit = (uint)(cell[at] - '0');
            if (digit <= 9)
            {
                digits = (10 * digits) + digit;
            }
            else if (markAt < 0 && cell[at] is (byte)'.' or (byte)',')
            {
                markAt = at;
            }
            else
            {
                return NumberShape.Unreadable;
            }
        }

        if (cell.Length - first - (markAt < 0 ? 0 : 1) is 0 or > ExactDigits)
        {
            return NumberShape.Unreadable;
        }

        digits = first == 0 ? digits : -digits;
        if (markAt < 0)
        {
            value = digits;
            return NumberShape.Whole;
        }

        int decimals = cell.Length - markAt - 1;
        value = digits / PowersOfTen[decimals];
        return ShapeOf((char)cell[markAt], mayGroup: decimals == 3 && markAt - first is >= 1 and <= 3 && cell[first] != '0');
    }

    private static NumberShape ShapeOf(char mark, bool mayGroup) => mark == '.'
        ? mayGroup ? NumberShape.PointOrThousands : NumberShape.DecimalPoint
        : mayGroup ? NumberShape.CommaOrThousands : NumberShape.DecimalComma;

    private static NumberShape ReadDressed(ReadOnlySpan<byte> cell, out double value)
    {
        if (CellWords.IsNothing(cell))
        {
            value = double.NaN;
            return NumberShape.Missing;
        }

        value = CellColumn.Unreadable;
        if (cell.Length > LongestNumber)
        {
            return NumberShape.Unreadable;
        }

        Span<char> text = stackalloc char[LongestNumber];
        text = text[..(Ascii.ToUtf16(cell, text, out int length) == System.Buffers.OperationStatus.Done ? length : Encodings.Of(cell).GetChars(cell, text))];
        foreach (ref char letter in text)
        {
            letter = Letters.Narrow(letter);
        }

        int first = text.IndexOfAnyInRange('0', '9'), end = text.LastIndexOfAnyInRange('0', '9') + 1;
        if (first < 0)
        {
            return NumberShape.Unreadable;
        }

        first -= first > 0 && text[first - 1] is '.' or ',' && (first == 1 || !char.IsLetter(text[first - 2])) ? 1 : 0;
        ReadOnlySpan<char> before = text[..first], after = text[end..];
        after = after is ".-" or ",-" or ".–" or ",–" ? [] : after;
        int signs = 0;
        if (!IsDress(before, ref signs) || !IsDress(after, ref signs) || signs > 1 || before.Contains('(') != after.Contains(')'))
        {
            return NumberShape.Unreadable;
        }

        NumberShape shape = ReadDigits(text[first..end], out double size);
        value = shape == NumberShape.Unreadable ? value : signs == 0 ? size : 0 - size;
        return shape;
    }

    // Signs, brackets and the names of currencies and units. A percent sign or a "k" would change the value, so they are not.
    private static bool IsDress(ReadOnlySpan<char> text, ref int signs)
    {
        for (int at = 0; at < text.Length; at++)
        {
            int start = at;
            if (char.IsLetter(text[at]))
            {
                while (at + 1 < text.Length && char.IsLetter(text[at + 1]))
                {
                    at++;
                }

                ReadOnlySpan<char> word = text[start..(at + 1)];
                bool isCode = !word.ContainsAnyExceptInRange('A', 'Z') && (word.Length == 3 || (word.Length < 3 && text[(at + 1)..] is ['$', ..]));
                if (!isCode && !Units.Contains(word))
                {
                    return false;
                }
            }
            else if (text[at] is '-' or '−' or '–' or '(')
            {
                signs++;
            }
            else if (text[at] is not ('+' or ')' or '.' or '\'') && !char.IsWhiteSpace(text[at])
                && char.GetUnicodeCategory(text[at]) != UnicodeCategory.CurrencySymbol)
            {
                return false;
            }
        }

        return true;
    }

    private static NumberShape ReadDigits(ReadOnlySpan<char> text, out double value)
    {
        ReadOnlySpan<char> exponent = text.IndexOfAny('e', 'E') is >= 0 and int at ? text[at..] : [];
        text = text[..^exponent.Length];
        int markAt = text.LastIndexOfAny('.', ',');
        NumberShape shape = NumberShape.Whole;
        if (markAt >= 0 && text.Count(text[markAt]) > 1)
        {
            shape = text[markAt] == ',' ? NumberShape.DecimalPoint : NumberShape.DecimalComma;
            markAt = -1;
        }
        else if (markAt >= 0)
        {
            shape = ShapeOf(text[markAt], mayGroup: exponent.IsEmpty && text.Length - markAt == 4 && markAt is >= 1 and <= 3 && text[0] != '0');
        }

        Span<char> plain = stackalloc char[LongestNumber + 1];
        int length = Ungroup(markAt < 0 ? text : text[..markAt], plain);
        value = 0;
        if (length < 0)
        {
            return NumberShape.Unreadable;
        }

        ReadOnlySpan<char> fraction = markAt < 0 ? [] : text[(markAt + 1)..];
        plain[length++] = '.';
        fraction.CopyTo(plain[length..]);
        exponent.CopyTo(plain[(length + fraction.Length)..]);
        length += fraction.Length + exponent.Length;
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out value) && double.IsFinite(value) ? shape : NumberShape.Unreadable;
    }

    // Copies the digits, or gives −1. Groups have three digits; before the last they may have two, as in India.
    private static int Ungroup(ReadOnlySpan<char> whole, Span<char> digits)
    {
        int length = 0, inGroup = 0;
        char separator = '\0';
        foreach (char letter in whole)
        {
            if (char.IsAsciiDigit(letter))
            {
                digits[length++] = letter;
                inGroup++;
                continue;
            }

            bool fits = separator == '\0' ? inGroup is >= 1 and <= 3 : letter == separator && (inGroup == 3 || (inGroup == 2 && letter == ','));
            if (!fits || !(letter is '.' or ',' or '\'' or '’' || char.IsWhiteSpace(letter)))
            {
                return -1;
            }

            (separator, inGroup) = (letter, 0);
        }

        return separator == '\0' || inGroup == 3 ? length : -1;
    }
}
