using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Window;

/// <summary>
/// The hours in which the log was recording, which are what a count must be divided by to give a rate. Not covered are: the missing part
/// of a first or last day, gaps too long to be chance, and hours of the day in which the log never has a row.
/// </summary>
internal sealed class Coverage
{
    // With so many rows expected, having none is no accident.
    private const double RowsMissedInGap = 12, RowsMissedInPartDay = 5;
    private readonly SortedDictionary<DateOnly, byte[]> hours = [];
    private readonly int[,] byWeekday = new int[7, 24];

    /// <summary>From the days in the window that have rows, in order.</summary>
    public Coverage(IReadOnlyList<DayCount> days, LocalClock? clock)
    {
        bool[] everSeen = [.. Enumerable.Range(0, 24).Select(hour => days.Any(day => day.ByHour[hour] > 0))];
        double[] usual = [.. Enumerable.Range(0, 24).Select(hour => DayCount.Expected(days, hour, hour))];
        bool IsCut(Range missing) => days.Count < 3 || usual[missing].Sum() >= RowsMissedInPartDay;
        List<(DateOnly, DateOnly)> periods = [];
        foreach (List<DayCount> run in DayCount.Runs(days, 1 + (RowsMissedInGap / RowsPerDay(days))))
        {
            (DayCount first, DayCount last) = (run[0], run[^1]);
            long from = (24L * first.Day) + (IsCut(..first.FirstHour) ? first.FirstHour : 0);
            long to = (24L * last.Day) + (IsCut((last.LastHour + 1)..) ? last.LastHour : 23);
            Dictionary<int, DayCount> counts = run.ToDictionary(day => day.Day);
            for (long hour = from; hour <= to; hour++)
            {
                (int day, int ofDay) = ((int)(hour / 24), (int)(hour % 24));
                bool hasRows = counts.TryGetValue(day, out DayCount? count) && count.ByHour[ofDay] > 0;
                Set(DateOnly.FromDayNumber(day), ofDay, everSeen[ofDay] ? Math.Max(hasRows ? 1 : 0, clock?.TimesShown(hour * Moment.Hour) ?? 1) : 0);
            }

            periods.Add((DateOnly.FromDayNumber(first.Day), DateOnly.FromDayNumber(last.Day)));
        }

        (Days, Periods) = ([.. hours.Keys], periods);
    }

    /// <summary>The days covered in whole or in part, in order. In a sparse log, some have no rows.</summary>
    public IReadOnlyList<DateOnly> Days { get; }

    /// <summary>The unbroken stretches of <see cref="Days"/>, both ends included.</summary>
    public IReadOnlyList<(DateOnly First, DateOnly Last)> Periods { get; }

    public int TotalHours { get; private set; }

    /// <summary>How long the log ran in this hour of this day: 1, or 0 if not covered, or 2 when the clocks went back.</summary>
    public int Hours(DateOnly day, int hour) => hours.TryGetValue(day, out byte[]? ofDay) ? ofDay[hour] : 0;

    /// <summary>The same, summed over all such weekdays.</summary>
    public int Hours(DayOfWeek weekday, int hour) => byWeekday[(int)weekday, hour];

    // Steps of over a month are left out, or two busy days years apart would look like one sparse log.
    private static double RowsPerDay(IReadOnlyList<DayCount> days) =>
        (double)days.Sum(day => day.Rows) / (1 + days.Zip(days.Skip(1), (first, second) => second.Day - first.Day).Sum(step => step > 31 ? 1 : step));

    private void Set(DateOnly day, int hour, int length)
    {
        (hours.TryGetValue(day, out byte[]? ofDay) ? ofDay : hours[day] = new byte[24])[hour] = (byte)length;
        byWeekday[(int)day.DayOfWeek, hour] += length;
        TotalHours += length;
    }
}
