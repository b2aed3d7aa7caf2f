using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>The waits of a whole log by the clock hour of the request.</summary>
internal sealed class HourlyWaits
{
    private readonly Dictionary<long, Mean[]> days = [];

    // Most logs are sorted at least by day.
    private long latestDay = -1;
    private Mean[] latest = [];

    public bool IsEmpty => days.Count == 0;

    /// <summary>With the number of trips as their cause.</summary>
    public IEnumerable<HourOfWaits> Hours =>
        from day in days.OrderBy(day => day.Key)
        from hour in day.Value.Index()
        select new HourOfWaits(0, (24 * day.Key) + hour.Index, hour.Item.Count, hour.Item);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Trip trip)
    {
        if (!(trip.Wait >= 0))
        {
            return;
        }

        (uint day, uint hour) = Math.DivRem((uint)((ulong)trip.Request.Ticks / TimeSpan.TicksPerHour), 24);
        if (day != latestDay)
        {
            TurnTo(day);
        }

        latest[hour].Add(trip.Wait);
    }

    private void TurnTo(long day)
    {
        latestDay = day;
        latest = days.GetValueOrDefault(day) ?? (days[day] = new Mean[24]);
    }
}
