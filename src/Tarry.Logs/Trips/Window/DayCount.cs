namespace Tarry.Logs.Trips.Window;

/// <summary>The rows dated on one day, by hour. <c>Day</c> is a <see cref="DateOnly.DayNumber"/>.</summary>
internal sealed record DayCount(int Day, long[] ByHour)
{
    public long Rows { get; } = ByHour.Sum();

    public int FirstHour => Array.FindIndex(ByHour, rows => rows > 0);

    public int LastHour => Array.FindLastIndex(ByHour, rows => rows > 0);

    /// <summary>The rows that an average one of these days has in the given hours, both ends included.</summary>
    public static double Expected(IReadOnlyCollection<DayCount> days, int firstHour, int lastHour) =>
        days.Count == 0 ? 0 : days.Average(day => (double)day.ByHour[firstHour..(lastHour + 1)].Sum());

    /// <summary>Splits days, given in order, wherever more than so many days pass from one to the next.</summary>
    public static List<List<DayCount>> Runs(IEnumerable<DayCount> days, double longestStep)
    {
        List<List<DayCount>> runs = [];
        foreach (DayCount day in days)
        {
            if (runs.Count == 0 || day.Day - runs[^1][^1].Day > longestStep)
            {
                runs.Add([]);
            }

            runs[^1].Add(day);
        }

        return runs;
    }
}
