namespace Tarry.Server.Journal;

/// <summary>The orders of each of the last 24 clock hours, as far back as the plan was published.</summary>
internal sealed record RecentDemand
{
    private const int Hours = 24;

    public DateTime Since { get; set; }

    /// <summary>The hour of the last count, in hours from the calendar's start.</summary>
    public long LastHour { get; set; }

    /// <summary>Oldest first.</summary>
    public List<int> Orders { get; set; } = [];

    public void CountOrder(DateTime now)
    {
        long hoursPassed = Math.Min(HourOf(now) - LastHour, Hours);
        Orders.AddRange(new int[Orders.Count == 0 ? 1 : hoursPassed]);
        Orders.RemoveRange(0, Math.Max(0, Orders.Count - Hours));
        Orders[^1]++;
        LastHour = HourOf(now);
    }

    /// <summary>Where the counts start, and their sum up to now.</summary>
    public (DateTime From, int Orders) Window(DateTime now)
    {
        long firstHour = HourOf(now) - Hours + 1;
        var from = new DateTime(Math.Max(Since.Ticks, firstHour * TimeSpan.TicksPerHour), DateTimeKind.Utc);
        return (from, Orders.TakeLast((int)Math.Clamp(LastHour - firstHour + 1, 0, Hours)).Sum());
    }

    private static long HourOf(DateTime time) => time.Ticks / TimeSpan.TicksPerHour;
}
