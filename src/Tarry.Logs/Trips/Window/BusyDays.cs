namespace Tarry.Logs.Trips.Window;

/// <summary>Tells the days that a file is about from those that a wrong clock or a late booking left in it.</summary>
internal static class BusyDays
{
    // A day is busy from this share of the day on which the median row falls.
    private const double BusyShare = 0.05;
    private const int Week = 7;
    private const int Year = 365;

    /// <summary>The days to keep, from those that have rows, in order.</summary>
    public static IEnumerable<int> Days(IReadOnlyList<DayCount> days)
    {
        if (days.Count == 0)
        {
            return [];
        }

        long typical = WeightedMedian(days.Select(day => day.Rows));
        List<DayCount> busy = [.. days.Where(day => day.Rows >= BusyShare * typical)];
        List<List<DayCount>> runs = WithoutStrays(busy, typical);
        busy = [.. runs.SelectMany(run => run)];
        var kept = new HashSet<int>();
        foreach (List<DayCount> run in runs)
        {
            // A holiday or a storm within a run is as real as the days around it.
            kept.UnionWith(days.Where(day => day.Day >= run[0].Day && day.Day <= run[^1].Day).Select(day => day.Day));
            kept.UnionWith(days.Where(day => (day.Day == run[0].Day - 1 && IsPartDay(day, busy, day.FirstHour, 23))
                || (day.Day == run[^1].Day + 1 && IsPartDay(day, busy, 0, day.LastHour))).Select(day => day.Day));
        }

        // So is the quiet start of a service that grew: a week or more of steady rows.
        foreach (List<DayCount> run in DayCount.Runs(days.Where(day => !kept.Contains(day.Day)), 3))
        {
            if (run.Count >= Week && run.Select(day => day.Rows).Order().ElementAt(run.Count / 2) >= Math.Max(3, typical / 1000))
            {
                kept.UnionWith(run.Select(day => day.Day));
            }
        }

        return kept.Order();
    }

    // An export may begin or end at any hour. Such a day is thin, but as busy as the others in the hours that it reaches.
    private static bool IsPartDay(DayCount day, List<DayCount> busy, int firstHour, int lastHour) =>
        day.Rows >= DayCount.Expected(busy, firstHour, lastHour) / 3;

    // In a sparse log every day is busy, and only its distance from the others gives a stray away.
    private static List<List<DayCount>> WithoutStrays(List<DayCount> busy, long typicalDay)
    {
        int[] steps = [.. busy.Zip(busy.Skip(1), (first, second) => second.Day - first.Day).Order()];
        List<List<DayCount>> runs = DayCount.Runs(
            busy, Math.Clamp(steps.Length == 0 ? 0 : 15.0 * steps[(steps.Length - 1) / 2], Week, Year));
        long typicalRun = WeightedMedian(runs.Select(Rows));
        int far = Math.Max(Year, 5 * runs.Max(run => run[^1].Day - run[0].Day));
        bool IsStray(List<DayCount> run, int index)
        {
            int before = index == 0 ? int.MaxValue : run[0].Day - runs[index - 1][^1].Day;
            int after = index == runs.Count - 1 ? int.MaxValue : runs[index + 1][0].Day - run[^1].Day;
            return Rows(run) < Math.Max(4, typicalDay / 2) && Rows(run) < (Math.Min(before, after) > far ? 0.51 : BusyShare) * typicalRun;
        }

        return [.. runs.Where((run, index) => !IsStray(run, index))];
    }

    private static long Rows(List<DayCount> run) => run.Sum(day => day.Rows);

    // The size of the group in which the median row lies.
    private static long WeightedMedian(IEnumerable<long> sizes)
    {
        long[] sorted = [.. sizes.OrderDescending()];
        long total = sorted.Sum(), sum = 0;
        return sorted.First(size => 2 * (sum += size) >= total);
    }
}
