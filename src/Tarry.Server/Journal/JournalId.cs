using System.Globalization;
using System.Security.Cryptography;

namespace Tarry.Server.Journal;

/// <summary>
/// The id of a quote ("q-city-41-" and 16 hex digits) and of the order made from it ("o-" and the same).
/// It says where the quote is journalled, so any node finds it without an index, and its random end keeps it from being guessed.
/// </summary>
internal readonly record struct JournalId(string Market, long Number)
{
    public const int LongestMarketName = 64;
    private const int TagLength = 16;

    [ThreadStatic]
    private static ulong[]? tags;

    [ThreadStatic]
    private static int tagsLeft;

    public static bool IsMarketName(ReadOnlySpan<char> name)
    {
        foreach (char letter in name)
        {
            if (!char.IsAsciiLetterOrDigit(letter) && letter is not ('.' or '_' or '-'))
            {
                return false;
            }
        }

        return name.Length is > 0 and <= LongestMarketName && char.IsAsciiLetterOrDigit(name[0]);
    }

    /// <summary>Null for text that is not an id with this first letter.</summary>
    public static JournalId? Parse(string id, char kind)
    {
        if (id.Length < TagLength + 6 || id[0] != kind || id[1] != '-')
        {
            return null;
        }

        ReadOnlySpan<char> middle = id.AsSpan(2, id.Length - TagLength - 3);
        int dash = middle.LastIndexOf('-');
        return dash > 0
            && IsMarketName(middle[..dash])
            && long.TryParse(middle[(dash + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out long number)
            ? new JournalId(middle[..dash].ToString(), number)
            : null;
    }

    /// <summary>The number in an id that this service made.</summary>
    public static long NumberOf(string id) => Parse(id, id[0])?.Number ?? throw new FormatException($"{id} is not an id.");

    public static string OrderId(string quoteId) => string.Concat("o", quoteId.AsSpan(1));

    public string NewQuoteId() => string.Create(CultureInfo.InvariantCulture, $"q-{Market}-{Number}-{NextTag():x16}");

    // Drawn in bulk, since one call to the system's generator costs as much as a quote.
    private static ulong NextTag()
    {
        tags ??= new ulong[256];
        if (tagsLeft == 0)
        {
            RandomNumberGenerator.Fill(System.Runtime.InteropServices.MemoryMarshal.AsBytes(tags.AsSpan()));
            tagsLeft = tags.Length;
        }

        return tags[--tagsLeft];
    }
}
