namespace Tarry.Server.Journal;

/// <summary>A zone's orders in each of the last 24 clock hours.</summary>
internal sealed record RecentDemand
{
    private const int Hours = 24;

    /// <summary>The hour of the last count, in hours from the calendar's start.</summary>
    public long LastHour { get; set; }

    /// <summary>Oldest first.</summary>
    public List<int> Orders { get; set; } = [];

    /// <summary>Where the counts start, for a plan that was published at a time.</summary>
    public static DateTime WindowStart(DateTime published, DateTime now) =>
        new(Math.Max(published.Ticks, FirstHour(now) * TimeSpan.TicksPerHour), DateTimeKind.Utc);

    public void CountOrder(DateTime now)
    {
        long newHours = Orders.Count == 0 ? 1 : Math.Clamp(HourOf(now) - LastHour, 0, Hours);
        Orders.AddRange(new int[newHours]);
        Orders.RemoveRange(0, Math.Max(0, Orders.Count - Hours));
        Orders[^1]++;
        LastHour = HourOf(now);
    }

    public int InWindow(DateTime now) => Orders.TakeLast((int)Math.Clamp(LastHour - FirstHour(now) + 1, 0, Hours)).Sum();

    private static long FirstHour(DateTime now) => HourOf(now) - Hours + 1;

    private static long HourOf(DateTime time) => time.Ticks / TimeSpan.TicksPerHour;
}
