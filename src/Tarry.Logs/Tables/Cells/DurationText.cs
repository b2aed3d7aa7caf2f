using System.Buffers;
using System.Text;

namespace Tarry.Logs.Tables.Cells;

/// <summary>Reads lengths of time such as 0:12:30, 12:30, "12 min", "1h 5m", PT12M30S and "0 days 00:12:30".</summary>
internal static class DurationText
{
    private const int LongestDuration = 48;
    private static readonly SearchValues<byte> InAmount = SearchValues.Create("0123456789.,:"u8);
    private static readonly SearchValues<byte> AfterUnit = SearchValues.Create("0123456789 .,"u8);

    private static readonly (string Name, double Seconds)[] Units =
        [("seconds", 1), ("secs", 1), ("minutes", 60), ("mins", 60), ("hours", 3600), ("hrs", 3600), ("days", 86_400), ("ms", 0.001)];

    /// <summary>Two parts, as in 12:30, are hours and minutes where the column's unit is the hour, and otherwise minutes and seconds.</summary>
    public static bool TryRead(ReadOnlySpan<byte> cell, double secondsPerUnit, out double seconds)
    {
        seconds = 0;
        ReadOnlySpan<byte> rest = cell.StartsWith("PT"u8) ? cell[2..] : cell;
        if (rest.IsEmpty || rest.Length > LongestDuration)
        {
            return false;
        }

        // "(min) 24" has its unit first.
        if (rest[0] == '(' && rest.IndexOf((byte)')') is > 1 and int close && SecondsIn(rest[1..close]) is { } unitFirst)
        {
            bool isNumber = NumberText.ReadBare(rest[(close + 1)..].TrimStart((byte)' '), out double count) >= NumberShape.Whole;
            seconds = count * unitFirst;
            return isNumber;
        }

        while (!rest.IsEmpty)
        {
            int end = rest.IndexOfAnyExcept(InAmount);
            if (end < 0)
            {
                bool isClock = TryReadClock(rest, secondsPerUnit, out double last);
                seconds += last;
                return isClock;
            }

            if (NumberText.ReadBare(rest[..end], out double amount) is not (NumberShape.Whole or NumberShape.DecimalPoint or NumberShape.DecimalComma))
            {
                return false;
            }

            rest = rest[end..].TrimStart((byte)' ');
            end = rest.IndexOfAny(AfterUnit) is >= 0 and int found ? found : rest.Length;
            if (SecondsIn(rest[..end]) is not { } unit)
            {
                return false;
            }

            seconds += amount * unit;
            rest = rest[end..].TrimStart(" .,"u8);
        }

        return true;
    }

    private static bool TryReadClock(ReadOnlySpan<byte> text, double secondsPerUnit, out double seconds)
    {
        seconds = 0;
        int parts = 0;
        foreach (Range range in text.Split((byte)':'))
        {
            if (NumberText.ReadBare(text[range], out double part) < NumberShape.Whole || (parts++ > 0 && part >= 60))
            {
                return false;
            }

            seconds = (60 * seconds) + part;
        }

        seconds *= parts == 2 && secondsPerUnit == 3600 ? 60 : 1;
        return parts is 2 or 3;
    }

    private static double? SecondsIn(ReadOnlySpan<byte> word)
    {
        foreach ((string name, double seconds) in Units)
        {
            if (!word.IsEmpty && word.Length <= name.Length && Ascii.EqualsIgnoreCase(word, name.AsSpan(0, word.Length)))
            {
                return seconds;
            }
        }

        return null;
    }
}
