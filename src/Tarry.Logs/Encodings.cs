using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Tarry.Output;

namespace Tarry.Logs;

/// <summary>Tells a text's encoding from its bytes.</summary>
internal static class Encodings
{
    private const int BytesExamined = 4096;

    /// <summary>What Excel and Notepad write in Western Europe and the Americas.</summary>
    public static Encoding Western => field ??= Named("windows-1252");

    /// <summary>The encoding that a byte-order mark or the zero bytes of UTF-16 give away; null where nothing does.</summary>
    public static Encoding? Marked(ReadOnlySpan<byte> start, out int markLength)
    {
        (Encoding? encoding, markLength) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (Unmarked(start[..Math.Min(start.Length, BytesExamined)]), 0),
        };
        return encoding;
    }

    /// <summary>UTF-8 where the bytes are valid as that, which text in a code page almost never is; else Windows-1252.</summary>
    public static Encoding Of(ReadOnlySpan<byte> text) => Utf8.IsValid(text) ? Encoding.UTF8 : Western;

    public static string Decode(ReadOnlySpan<byte> text) => Of(text).GetString(text);

    public static Encoding Named(string name)
    {
        try
        {
            string digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int page) && page > 0
                ? CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name)
                    ?? Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(
                $"{Format.Quoted(name)} is not a known encoding.", "Use a name such as utf-8, utf-16, windows-1251 or shift_jis.", "encoding", inner: fault);
        }
    }

    // Digits and punctuation have a zero as their high byte in UTF-16, so zeros gather on one side of each pair.
    private static Encoding? Unmarked(ReadOnlySpan<byte> start)
    {
        int first = 0, second = 0, pairs = start.Length / 2;
        for (int pair = 0; pair < pairs; pair++)
        {
            first += start[2 * pair] == 0 ? 1 : 0;
            second += start[(2 * pair) + 1] == 0 ? 1 : 0;
        }

        return 4 * second > pairs && second > 8 * first ? Encoding.Unicode
            : 4 * first > pairs && first > 8 * second ? Encoding.BigEndianUnicode
            : null;
    }
}
