using Tarry.Logs.Trips;
using Tarry.Planning.Measuring;

namespace Tarry.Planning.Backtesting;

/// <summary>Parts a log into earlier days to calibrate on and later days to test on.</summary>
internal sealed class DaySplit
{
    public const int FewestDays = 6;
    private const int FewestEarlier = 3, FewestLater = 2;
    private readonly CellGrid grid;
    private readonly bool[] known = new bool[48];

    private DaySplit(LogSummary log, CellGrid grid, int earlier)
    {
        this.grid = grid;
        IReadOnlyList<DateOnly> days = WholeDays(log);
        FirstLaterDay = days[earlier];
        IEnumerable<int> Covered(DateOnly day) => Enumerable.Range(0, 24).Where(hour => log.Coverage.Hours(day, hour) > 0);
        foreach (int place in days.Take(earlier).SelectMany(day => Covered(day).Select(hour => Place(day.DayOfWeek, hour))))
        {
            known[place] = true;
        }

        LaterDays = [.. days.Skip(earlier).Where(day => Covered(day).Any(hour => Knows(day.DayOfWeek, hour)))];
    }

    public DateOnly FirstLaterDay { get; }

    /// <summary>Those of which the earlier days tell something: not a weekend after nothing but weekdays.</summary>
    public IReadOnlyList<DateOnly> LaterDays { get; }

    /// <summary>The last third, in whole weeks once there are two. Null where the log is too short.</summary>
    public static DaySplit? Of(LogSummary log, CellGrid grid)
    {
        int days = WholeDays(log).Count;
        int later = days >= 14 ? 7 * Math.Max(1, (int)Math.Round(days / 21.0)) : days / 3;
        return days < FewestDays ? null : Enumerable.Range(FewestEarlier, days - later - FewestEarlier + 1).Reverse()
            .Select(earlier => new DaySplit(log, grid, earlier)).FirstOrDefault(split => split.LaterDays.Count >= FewestLater);
    }

    /// <summary>Whether the earlier days cover this hour on this kind of day.</summary>
    public bool Knows(DayOfWeek day, int hour) => known[Place(day, hour)];

    // The last requests of a log are picked up after midnight, which makes a sliver of a further day.
    private static IReadOnlyList<DateOnly> WholeDays(LogSummary log)
    {
        IReadOnlyList<DateOnly> days = log.Coverage.Days;
        int Hours(DateOnly day) => Enumerable.Range(0, 24).Sum(hour => log.Coverage.Hours(day, hour));
        return days.Count > 1 && 4 * Hours(days[^1]) < Hours(days[^2]) ? [.. days.SkipLast(1)] : days;
    }

    private int Place(DayOfWeek day, int hour) => (grid.IsWeekend(day) ? 24 : 0) + hour;
}
