namespace Tarry.Planning.Measuring;

/// <summary>One fleet in one clock hour.</summary>
/// <param name="Fleet">Which.</param>
/// <param name="Hour">Since year 1.</param>
/// <param name="Cause">What is thought to move waits: idle time, or requests.</param>
/// <param name="Wait">Of its trips.</param>
internal readonly record struct HourOfWaits(int Fleet, long Hour, double Cause, Mean Wait);

/// <summary>The elasticity of waits in some cause, from how the same hour of the day differs from one day to another.</summary>
internal sealed record WaitLaw(double Elasticity, double StandardError)
{
    private const int FewestDegreesOfFreedom = 24;

    /// <summary>Null where too few hours tell. Shares of the hour's usual amounts are compared, since a wait may be 0 and has no logarithm.</summary>
    public static WaitLaw? Of(IEnumerable<HourOfWaits> hours, CellGrid grid)
    {
        List<(double Weight, double Cause, double Wait)> points = [];
        int groups = 0;
        foreach (HourOfWaits[] alike in hours.Where(hour => hour.Wait.Count > 0).GroupBy(hour => Kind(hour, grid)).Select(group => group.ToArray()))
        {
            double cause = alike.Average(hour => hour.Cause);
            double wait = alike.Average(hour => hour.Wait.Value ?? 0);
            if (alike.Length > 1 && cause > 0 && wait > 0)
            {
                double weight = alike.Average(hour => hour.Wait.Count);
                points.AddRange(alike.Select(hour => (weight, (hour.Cause / cause) - 1, ((hour.Wait.Value ?? 0) / wait) - 1)));
                groups++;
            }
        }

        double spread = points.Sum(point => point.Weight * point.Cause * point.Cause);
        if (points.Count - groups < FewestDegreesOfFreedom || !(spread > 0))
        {
            return null;
        }

        double slope = points.Sum(point => point.Weight * point.Cause * point.Wait) / spread;
        double scores = points.Sum(point => Math.Pow(point.Weight * point.Cause * (point.Wait - (slope * point.Cause)), 2));
        return new WaitLaw(slope, Math.Sqrt(scores * points.Count / (points.Count - groups)) / spread);
    }

    private static (int Fleet, bool Weekend, int Hour) Kind(HourOfWaits hour, CellGrid grid)
    {
        var time = new DateTime(hour.Hour * TimeSpan.TicksPerHour);
        return (hour.Fleet, grid.IsWeekend(time.DayOfWeek), time.Hour);
    }
}
