using System.Text;

namespace Tarry.Logs.Tables.Cells;

/// <summary>The words that programs and people write for nothing, yes, no and a total.</summary>
internal static class CellWords
{
    private const int LongestWord = 16;

    private static readonly byte[][] Nothing = Encode(
        "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "nat", "null", "(null)", "<null>", "[null]", "nil", "none", "\\n",
        "-", "--", "–", "—", ".", "?", "missing", "(blank)", "undefined", "#null!", "#value!", "#div/0!", "#ref!", "#nv");

    private static readonly byte[][] Yes =
        Encode("1", "1.0", "1,0", "y", "yes", "t", "true", "accepted", "ja", "oui", "si", "sí", "sim", "wahr", "vrai", "verdadero");
    private static readonly byte[][] No =
        Encode("0", "0.0", "0,0", "n", "no", "f", "false", "declined", "rejected", "nein", "non", "não", "falsch", "faux", "falso");

    private static readonly byte[][] Totals = Encode(
        "total", "totals", "grand", "subtotal", "sum", "average", "mean", "count", "summe", "gesamt", "gesamtergebnis", "totale", "totaal",
        "totaux", "suma", "somme");

    private static readonly byte[][] Free = Encode("free", "free delivery", "gratis", "gratuit", "kostenlos");

    public static bool IsFree(ReadOnlySpan<byte> cell) => IsAmong(cell, Free);

    public static bool IsNothing(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty
            || (!char.IsAsciiDigit((char)cell[0]) && (IsAmong(cell, Nothing) || cell is [0x96 or 0x97] or [0xA0] or [0xC2, 0xA0]));

    /// <summary>1, 0, NaN for an empty cell, or <see cref="CellColumn.Unreadable"/>.</summary>
    public static double YesNo(ReadOnlySpan<byte> cell) =>
        IsAmong(cell, Yes) ? 1
        : IsAmong(cell, No) ? 0
        : IsNothing(cell) ? double.NaN
        : NumberText.ReadBare(cell, out double number) != NumberShape.Unreadable && number is 0 or 1 ? number
        : CellColumn.Unreadable;

    public static bool StartsAsTotal(ReadOnlySpan<byte> cell) =>
        IsAmong(cell.IndexOfAny(" :("u8) is >= 0 and int end ? cell[..end] : cell, Totals);

    private static bool IsAmong(ReadOnlySpan<byte> cell, byte[][] words)
    {
        if (cell.Length > LongestWord)
        {
            return false;
        }

        foreach (byte[] word in words)
        {
            if (word.Length == cell.Length && (Ascii.EqualsIgnoreCase(cell, word) || cell.SequenceEqual(word)))
            {
                return true;
            }
        }

        return false;
    }

    private static byte[][] Encode(params string[] words) => Array.ConvertAll(words, Encoding.UTF8.GetBytes);
}
