namespace Tarry.Planning.Measuring;

/// <summary>Finds out whether a log's times are rounded, as Chicago's are to a quarter of an hour.</summary>
internal sealed class TimeRounding
{
    private static readonly int[] Steps = [60, 30, 15, 10, 5];
    private readonly long[] onMinute = new long[60];
    private long count;

    /// <summary>The step that nearly all times are multiples of; 0 where they are finer than 5 minutes.</summary>
    public int Minutes => Steps.FirstOrDefault(step => onMinute.Where((_, minute) => minute % step == 0).Sum() >= 0.9 * count);

    public void Add(DateTime time)
    {
        count++;
        if (time.Ticks % TimeSpan.TicksPerMinute == 0)
        {
            onMinute[time.Minute]++;
        }
    }
}
