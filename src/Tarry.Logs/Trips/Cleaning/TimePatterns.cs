using System.Globalization;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Columns;
using Tarry.Logs.Trips.Window;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>Finds the damage to a file's times that no single row shows, from its first rows and a share of the later ones.</summary>
internal sealed class TimePatterns(LogFile file)
{
    private const int RowsSeenInFull = 4096, LaterStep = 61;
    private const int FewestForHours = 50;
    private readonly Dictionary<int, int> rowsByDay = [];
    private readonly int[] rowsByHour = new int[24];
    private bool hasOtherHours, hasInstants;
    private int endsAtOneAfterTwelve;
    private long rowsBefore;

    public void Add(TripCells cells, int count)
    {
        for (int row = 0; row < count; row += rowsBefore + row < RowsSeenInFull ? 1 : LaterStep)
        {
            Moment start = cells.Pickup[row].IsMissing ? cells.Request[row] : cells.Pickup[row];
            Moment day = start.IsTimeOfDay && file.Dates is null ? cells.Date[row] : start;
            if (!(start.IsTimeOfDay || TimeWindow.CanHold(start)))
            {
                continue;
            }

            if (TimeWindow.CanHold(day) && !day.IsInstant)
            {
                int number = (int)(day.Milliseconds / Moment.Day);
                rowsByDay[number] = rowsByDay.GetValueOrDefault(number) + 1;
            }

            Moment end = cells.Dropoff[row];
            bool hasEnd = end.IsTimeOfDay || TimeWindow.CanHold(end);
            hasInstants |= start.IsInstant;
            rowsByHour[HourOf(start)]++;
            hasOtherHours |= HourOf(start) is 0 or > 12 || (hasEnd && HourOf(end) is 0 or > 12);
            endsAtOneAfterTwelve += hasEnd && HourOf(start) == 12 && HourOf(end) == 1 ? 1 : 0;
        }

        rowsBefore += count;
    }

    /// <summary>Warns of what it has found. True if the file's dates are to be repaired, and the rows read again.</summary>
    /// <exception cref="BadInputException">The hours are certain to be those of a 12-hour clock.</exception>
    public bool Judge()
    {
        JudgeHours();
        (DateOnly Day, int Rows)[] days =
            [.. rowsByDay.OrderBy(entry => entry.Key).Select(entry => (DateOnly.FromDayNumber(entry.Key), entry.Value))];
        if (AreHalfSwapped(days))
        {
            DateOnly example = days.First(entry => CanSwap(entry.Day)).Day;
            file.Table.Warn($"Its dates up to the 12th have day and month exchanged, as a spreadsheet of another country leaves them. "
                + $"They are swapped back, so that {Spelled(example)} is {Spelled(Swap(example))}.");
            return file.HasSwappedDates = true;
        }

        if (days.Length >= 4 && days.DistinctBy(entry => entry.Day.Day).Count() <= (days.Length > 12 ? 2 : 1))
        {
            string parts = days.DistinctBy(entry => entry.Day.Year).Count() > 2 ? "day and year" : "day and month";
            file.Table.Warn($"Its dates fall on the same day of different months, "
                + $"such as {Spelled(days[0].Day)} and {Spelled(days[1].Day)}, "
                + $"as if {parts} were swapped. If so, its weekdays are wrong: give --date-order, "
                + "or export the dates again as in 2024-03-31.");
            file.Source.Doubt($"its dates may have {parts} swapped");
        }

        return false;
    }

    /// <summary>The same time with day and month exchanged, where both are up to 12.</summary>
    public static Moment Swap(Moment time)
    {
        if (!TimeWindow.CanHold(time) || time.IsInstant || DateOnly.FromDateTime(time.Local) is var day && !CanSwap(day))
        {
            return time;
        }

        return Moment.Wall((Swap(day).DayNumber * Moment.Day) + (time.Milliseconds % Moment.Day));
    }

    private static bool CanSwap(DateOnly day) => day.Day <= 12 && day.Day != day.Month;

    private static DateOnly Swap(DateOnly day) => new(day.Year, day.Day, day.Month);

    // An instant may already be on the local clock, and no longer as it was written.
    private static int HourOf(Moment time) => (int)(time.UtcMilliseconds / Moment.Hour % 24);

    private static string Spelled(DateOnly day) => day.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    // Days past the 12th cannot have been swapped, so they show which months the file is about.
    private bool AreHalfSwapped((DateOnly Day, int Rows)[] days)
    {
        (DateOnly Day, int Rows)[] early = [.. days.Where(entry => CanSwap(entry.Day))];
        (DateOnly Day, int Rows)[] late = [.. days.Where(entry => entry.Day.Day > 12)];
        if (early.Length < 2 || late.Length == 0 || 50 * early.Sum(entry => entry.Rows) < late.Sum(entry => entry.Rows))
        {
            return false;
        }

        static int MonthOf(DateOnly day) => (12 * day.Year) + day.Month;
        double usual = late.Average(entry => entry.Rows);
        HashSet<int> months =
            [.. late.Where(entry => entry.Rows >= usual / 10).SelectMany(entry => (int[])[MonthOf(entry.Day), MonthOf(entry.Day) + 1])];
        double ShareInside(Func<DateOnly, DateOnly> read) =>
            (double)early.Where(entry => months.Contains(MonthOf(read(entry.Day))))
                .Sum(entry => entry.Rows) / early.Sum(entry => entry.Rows);

        // In a whole year either reading fits, and only a workbook's types tell.
        bool typesTell = file.Places.Any(entry => entry.Key <= TripField.Date && file.Table.IsHalfConverted(entry.Value));
        return ShareInside(Swap) is >= 0.95 and double swapped && (typesTell || ShareInside(day => day) <= swapped - 0.1);
    }

    private void JudgeHours()
    {
        if (hasOtherHours || rowsByHour.Sum() < FewestForHours || rowsByHour[1] == 0 || rowsByHour[12] == 0)
        {
            return;
        }

        const string Cause = "All its times lie between 1:00 and 12:59, as on a 12-hour clock without AM or PM.";
        const string Remedy = "Export the times again, with 24 hours or with AM and PM.";
        if (endsAtOneAfterTwelve > 0)
        {
            throw new BadInputException(
                $"{Cause} Trips that start after 12 end after 1, so mornings cannot be told from evenings.",
                Remedy,
                file: file.Table.Path);
        }

        // In UTC, those are the working hours of Asia.
        if (!hasInstants && !file.Clocks.Converts)
        {
            file.Table.Warn($"{Cause} If so, its hours are wrong. {Remedy}");
            file.Source.Doubt("its times seem to lack AM and PM");
        }
    }
}
