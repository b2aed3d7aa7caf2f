using System.Runtime.CompilerServices;

namespace Tarry.Logs.Tables.Cells;

/// <summary>A time cell read with the day first and with the month first. For most spellings the two are the same.</summary>
internal readonly record struct TimeReading(Moment DayFirst, Moment MonthFirst)
{
    public TimeReading(Moment only)
        : this(only, only)
    {
    }

    public bool DependsOnOrder => DayFirst != MonthFirst;
}

/// <summary>Reads dates and times from text and from numbers, in no locale.</summary>
internal static class TimeText
{
    public const int DaysFrom1900To1904 = 1462;
    private const long SpreadsheetEpoch = Moment.UnixEpoch - (25_569 * Moment.Day);

    private static ReadOnlySpan<short> DaysBeforeMonth => [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

    /// <summary>The usual spelling, 2024-03-01 08:15:00 with or without a fraction, read quickly.</summary>
    public static bool TryReadIso(ReadOnlySpan<byte> cell, out Moment moment)
    {
        moment = default;
        if (cell.Length < 19 || cell[4] != '-' || cell[7] != '-' || cell[10] is not ((byte)' ' or (byte)'T') || cell[13] != ':' || cell[16] != ':')
        {
            return false;
        }

        int century = Pair(cell[0], cell[1]), year = Pair(cell[2], cell[3]), month = Pair(cell[5], cell[6]), day = Pair(cell[8], cell[9]);
        int hour = Pair(cell[11], cell[12]), minute = Pair(cell[14], cell[15]), second = Pair(cell[17], cell[18]), milliseconds = 0;
        if ((century | year | month | day | hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59 || (cell.Length > 19 && cell[19] != '.'))
        {
            return false;
        }

        for (int at = 20, worth = 100; at < cell.Length; at++, worth /= 10)
        {
            uint digit = (uint)(cell[at] - '0');
            if (digit > 9)
            {
                return false;
            }

            milliseconds += worth * (int)digit;
        }

        long midnight = Midnight((100 * century) + year, month, day);
        moment = Moment.Wall(midnight + (((((hour * 60) + minute) * 60) + second) * Moment.Second) + milliseconds);
        return midnight >= 0;
    }

    public static TimeReading Read(ReadOnlySpan<byte> cell)
    {
        // MySQL writes zeros for a time that is not set.
        if (CellWords.IsNothing(cell) || cell.StartsWith("0000-00-00"u8))
        {
            return new(Moment.Missing);
        }

        TimeReading reading = new TimeScanner(cell).Read();
        return reading == new TimeReading(Moment.Unreadable) && NumberText.Read(cell, out double number) >= NumberShape.Whole
            ? new(FromNumber(number))
            : reading;
    }

    /// <summary>A number is told by its size, since the ranges in which each kind gives a date of our time do not overlap.</summary>
    public static Moment FromNumber(double number) => number switch
    {
        double.NaN => Moment.Missing,
        >= 0 and < 1 => Moment.TimeOfDay((long)Math.Round(number * 86_400) * Moment.Second),
        >= 1 and < 24 when double.IsInteger(number) => Moment.TimeOfDay((long)number * Moment.Hour),
        >= 30_000 and < 73_000 when double.IsInteger(number) => Moment.Date(SpreadsheetEpoch + ((long)number * Moment.Day)),
        >= 30_000 and < 73_000 => Moment.Wall(SpreadsheetEpoch + ((long)Math.Round(number * 86_400) * Moment.Second)),
        >= 1971e4 and < 2100e4 => FromDigits((long)number * 1_000_000, Moment.Date),
        >= 1971e8 and < 2100e8 => FromDigits((long)number * 100, Moment.Wall),
        >= 1971e10 and < 2100e10 => FromDigits((long)number, Moment.Wall),
        >= 3e8 and < 41e8 => FromEpoch(number * 1e3),
        >= 3e11 and < 41e11 => FromEpoch(number),
        >= 3e14 and < 41e14 => FromEpoch(number / 1e3),
        >= 3e17 and < 41e17 => FromEpoch(number / 1e6),
        _ => Moment.Unreadable,
    };

    /// <summary>Milliseconds from the start of year 1 to the start of this day; negative where there is no such day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Midnight(int year, int month, int day)
    {
        if (year is < 1 or > 9999 || month is < 1 or > 12)
        {
            return -1;
        }

        int leap = (year & 3) == 0 && (year % 100 != 0 || year % 400 == 0) ? 1 : 0;
        int dayOfYear = DaysBeforeMonth[month - 1] + (month > 2 ? leap : 0) + day - 1;
        uint before = (uint)year - 1;
        return day < 1 || dayOfYear >= DaysBeforeMonth[month] + (month > 1 ? leap : 0)
            ? -1
            : ((365L * before) + (before / 4) - (before / 100) + (before / 400) + dayOfYear) * Moment.Day;
    }

    private static Moment FromEpoch(double milliseconds) => Moment.Utc(Moment.UnixEpoch + (long)Math.Round(milliseconds));

    // yyyyMMddHHmmss
    private static Moment FromDigits(long digits, Func<long, Moment> make)
    {
        long midnight = Midnight((int)(digits / 10_000_000_000), (int)(digits / 100_000_000 % 100), (int)(digits / 1_000_000 % 100));
        long hour = digits / 10_000 % 100, minute = digits / 100 % 100, second = digits % 100;
        return midnight < 0 || hour > 23 || minute > 59 || second > 59
            ? Moment.Unreadable
            : make(midnight + (hour * Moment.Hour) + (minute * Moment.Minute) + (second * Moment.Second));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pair(byte tens, byte ones) => (uint)(tens - '0') > 9 || (uint)(ones - '0') > 9 ? -1 : (10 * (tens - '0')) + ones - '0';
}
