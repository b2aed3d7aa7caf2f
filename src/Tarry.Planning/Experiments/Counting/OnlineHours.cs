using System.Runtime.InteropServices;
using Tarry.Logs.Trips;
using Tarry.Numerics;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>
/// Provider hours by quarter of an hour: a provider is online during a job, and in a gap of up to an hour between two.
/// A large log is counted on a sample of its providers, which bounds memory.
/// </summary>
internal sealed class OnlineHours(DateTime start, int days, int mostProviderDays = 1 << 17)
{
    private const int QuartersInDay = 96, LongestGap = 4, LongestJob = 24;
    private const long Quarter = 15 * TimeSpan.TicksPerMinute;
    private readonly Dictionary<(int Driver, int Day), UInt128> busy = [];
    private double[]? byQuarter;

    /// <summary>A power of 2, so that each sample holds the next.</summary>
    private ulong oneIn = 1;

    public bool IsEmpty => busy.Count == 0;

    public void Add(in Trip trip)
    {
        if (trip.Driver == Trip.None || !IsSampled(trip.Driver))
        {
            return;
        }

        long ends = trip.Start.Ticks + (trip.Duration > 0 ? (long)(trip.Duration * TimeSpan.TicksPerSecond) : 0);
        int first = QuarterOf(trip.Start.Ticks);
        int last = Math.Min(QuarterOf(ends), Math.Min(first + LongestJob, (QuartersInDay * days) - 1));
        for (int quarter = Math.Max(0, first); quarter <= last; quarter++)
        {
            (int day, int ofDay) = Math.DivRem(quarter, QuartersInDay);
            CollectionsMarshal.GetValueRefOrAddDefault(busy, (trip.Driver, day), out _) |= UInt128.One << ofDay;
        }

        if (busy.Count > mostProviderDays)
        {
            oneIn *= 2;
            Array.ForEach([.. busy.Keys.Where(key => !IsSampled(key.Driver))], key => busy.Remove(key));
        }
    }

    /// <summary>Call it only once all trips are in.</summary>
    /// <param name="from">Local time.</param>
    /// <param name="to">Local time, not included.</param>
    /// <param name="hours">Only these hours of the day, if given.</param>
    public double Between(DateTime from, DateTime to, IReadOnlyCollection<int>? hours = null)
    {
        byQuarter ??= Count();
        double sum = 0;
        for (int quarter = QuarterOf(from.Ticks); quarter < QuarterOf(to.Ticks); quarter++)
        {
            sum += hours?.Contains(quarter % QuartersInDay / 4) == false ? 0 : byQuarter[quarter];
        }

        return sum;
    }

    private bool IsSampled(int driver) => (RandomSource.Scramble((ulong)driver + 1) & (oneIn - 1)) == 0;

    private int QuarterOf(long ticks) => (int)((ticks - start.Ticks) / Quarter);

    private double[] Count()
    {
        double[] hours = new double[QuartersInDay * days];
        foreach (var driver in busy.GroupBy(entry => entry.Key.Driver))
        {
            int previous = int.MinValue / 2;
            foreach (((_, int day), UInt128 quarters) in driver.OrderBy(entry => entry.Key.Day))
            {
                for (UInt128 left = quarters; left != 0; left &= left - 1)
                {
                    int quarter = (QuartersInDay * day) + (int)UInt128.TrailingZeroCount(left);
                    int since = quarter - previous - 1 <= LongestGap ? previous + 1 : quarter;
                    for (int online = since; online <= quarter; online++)
                    {
                        hours[online] += oneIn / 4.0;
                    }

                    previous = quarter;
                }
            }
        }

        return hours;
    }
}
