using System.Text;

namespace Tarry.Logs.Tables.Cells;

/// <summary>Reads any written date and time piece by piece: numbers, a month's name, a clock time, AM or PM, and an offset.</summary>
internal ref struct TimeScanner(ReadOnlySpan<byte> cell)
{
    private const int LongestTime = 64;

    private static readonly string[] Months =
        ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"];

    private static readonly string[] Fillers =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "t", "at", "st", "nd", "rd", "th", "of", "uhr", "h"];

    // Abbreviations that name several zones, such as CST and IST, are left out of this list and leave the time as it is written.
    private static readonly (string Name, int Hours)[] Offsets =
        [("est", -5), ("edt", -4), ("mst", -7), ("mdt", -6), ("pst", -8), ("pdt", -7), ("cet", 1), ("cest", 2), ("eet", 2), ("eest", 3), ("jst", 9)];

    private readonly ReadOnlySpan<byte> text = cell;
    private int at;
    private int dateParts, first, second, third, namedMonth;
    private bool yearFirst, utc;
    private long clock = -1;
    private int? offset;

    public TimeReading Read()
    {
        while (at < text.Length)
        {
            char next = (char)text[at];
            bool understood = text.Length <= LongestTime && (char.IsAsciiDigit(next) ? ReadNumber() : char.IsAsciiLetter(next) ? ReadWord() : ReadSign(next));
            if (!understood)
            {
                return new(Moment.Unreadable);
            }
        }

        return (dateParts, namedMonth) switch
        {
            (0, 0) when clock >= 0 => new(Moment.TimeOfDay(clock)),
            (1, 0) when clock is >= 0 and < Moment.Day && first is >= 1 and <= 31 => new(Moment.TimeInMonth(first, clock)),
            (2, > 0) => new(yearFirst ? On(first, namedMonth, second) : On(second, namedMonth, first)),
            (3, 0) when yearFirst => new(On(first, second, third)),
            (3, 0) => new(On(third, second, first), On(third, first, second)),
            _ => new(Moment.Unreadable),
        };
    }

    private readonly char Peek(int ahead = 0) => at + ahead < text.Length ? (char)text[at + ahead] : '\0';

    private readonly Moment On(int year, int month, int day)
    {
        long midnight = TimeText.Midnight(year < 70 ? year + 2000 : year < 100 ? year + 1900 : year < 1000 ? 0 : year, month, day);
        return midnight < 0 ? Moment.Unreadable
            : clock < 0 ? Moment.Date(midnight)
            : offset is { } minutes and not 0 ? Moment.AtOffset(midnight + clock, minutes)
            : utc || offset == 0 ? Moment.Utc(midnight + clock)
            : Moment.Wall(midnight + clock);
    }

    private int Digits(out int count)
    {
        int value = 0;
        for (count = 0; char.IsAsciiDigit(Peek()); count++)
        {
            value = count < 9 ? (10 * value) + text[at] - '0' : value;
            at++;
        }

        return value;
    }

    private bool ReadNumber()
    {
        int value = Digits(out int count);
        bool dateIsWhole = dateParts == (namedMonth > 0 ? 2 : 3);
        if (clock < 0 && ((Peek() == ':' && count <= 2) || dateIsWhole))
        {
            return count switch
            {
                <= 2 => ReadClock(value),
                4 => SetClock(value / 100, value % 100, 0),
                6 => SetClock(value / 10_000, value / 100 % 100, value % 100),
                _ => false,
            };
        }

        if (count == 8 && dateParts == 0 && Peek() is 'T' or ' ' or '_')
        {
            (first, second, third, dateParts, yearFirst) = (value / 10_000, value / 100 % 100, value % 100, 3, true);
            return true;
        }

        switch (dateParts++)
        {
            case 0:
                (first, yearFirst) = (value, count == 4);
                break;
            case 1:
                second = value;
                break;
            default:
                third = value;
                break;
        }

        // A year of one or three digits has been cut short.
        bool isYear = !yearFirst && dateParts == (namedMonth > 0 ? 2 : 3);
        return !dateIsWhole && (count is 2 or 4 || (count == 1 && !isYear));
    }

    private bool ReadClock(int hour)
    {
        int minute = 0, seconds = 0, count = 2;
        char separator = Peek();
        if (separator is ':' or '.' or 'h' or '-' && char.IsAsciiDigit(Peek(1)))
        {
            at++;
            minute = Digits(out count);
            if (count <= 2 && Peek() == separator && char.IsAsciiDigit(Peek(1)))
            {
                at++;
                seconds = Digits(out count);
            }
        }

        return count <= 2 && SetClock(hour, minute, seconds);
    }

    private bool SetClock(int hour, int minute, int seconds)
    {
        clock = (hour * Moment.Hour) + (minute * Moment.Minute) + (seconds * Moment.Second);
        if (Peek() is '.' or ',' && char.IsAsciiDigit(Peek(1)))
        {
            at++;
            for (int worth = 100; char.IsAsciiDigit(Peek()); worth /= 10)
            {
                clock += worth * (text[at++] - '0');
            }
        }

        return minute < 60 && seconds <= 60 && clock <= Moment.Day;
    }

    private bool ReadSign(char sign)
    {
        at++;
        if (clock >= 0 && sign is '+' or '-' && char.IsAsciiDigit(Peek()) && dateParts is 0 or >= 2)
        {
            int value = Digits(out int count), minutes = count > 2 ? value % 100 : 0;
            if (count <= 2 && Peek() == ':')
            {
                at++;
                minutes = Digits(out _);
            }

            offset = (sign == '-' ? -1 : 1) * ((60 * (count > 2 ? value / 100 : value)) + minutes);
            return count <= 4 && minutes < 60;
        }

        if (sign is '[' or '(' && offset is not null)
        {
            // The zone's name only repeats the offset.
            at = text.Length;
            return true;
        }

        // Beyond ASCII, only what is safely a separator: no-break spaces, and 年, 月 and 日. Other words may mean "afternoon".
        foreach (string separator in (ReadOnlySpan<string>)["\u00A0", "\u202F", "年", "月", "日"])
        {
            if (sign > 127 && Rune.DecodeFromUtf8(text[(at - 1)..], out Rune rune, out int length) == System.Buffers.OperationStatus.Done
                && rune.Value == separator[0])
            {
                at += length - 1;
                return true;
            }
        }

        return sign is ' ' or '/' or '-' or '.' or ',' or '_' or '\'' or '\u00A0' || (sign == ':' && clock < 0);
    }

    private bool ReadWord()
    {
        int start = at;
        while (char.IsAsciiLetter(Peek()))
        {
            at++;
        }

        ReadOnlySpan<byte> word = text[start..at];
        bool dottedHalf = word.Length == 1 && Peek() == '.' && Peek(1) is 'm' or 'M';
        if (clock >= 0 && (word[0] | 0x20) is 'a' or 'p' && (dottedHalf || (word.Length == 2 && (word[1] | 0x20) == 'm')))
        {
            at += dottedHalf ? 2 : 0;
            bool afternoon = (word[0] | 0x20) == 'p', fits = afternoon || clock < 13 * Moment.Hour;
            clock = (clock % (12 * Moment.Hour)) + (afternoon ? 12 * Moment.Hour : 0);
            return fits;
        }

        if (Ascii.EqualsIgnoreCase(word, "z"u8) || Ascii.EqualsIgnoreCase(word, "utc"u8) || Ascii.EqualsIgnoreCase(word, "gmt"u8))
        {
            return utc = true;
        }

        if (namedMonth == 0 && IndexIn(Months, word) is >= 0 and int month)
        {
            namedMonth = month + 1;
            return true;
        }

        foreach ((string name, int hours) in Offsets)
        {
            if (Ascii.EqualsIgnoreCase(word, name))
            {
                offset ??= 60 * hours;
                return true;
            }
        }

        return IndexIn(Fillers, word) >= 0 || (clock >= 0 && word.Length is >= 2 and <= 4 && word[^1] == 'T');
    }

    private static int IndexIn(string[] names, ReadOnlySpan<byte> word)
    {
        for (int index = 0; index < names.Length; index++)
        {
            string name = names[index];
            if (word.Length >= Math.Min(3, name.Length) && word.Length <= name.Length && Ascii.EqualsIgnoreCase(word, name.AsSpan(0, word.Length)))
            {
                return index;
            }
        }

        return -1;
    }
}
