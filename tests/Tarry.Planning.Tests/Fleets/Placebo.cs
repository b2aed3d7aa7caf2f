using Tarry.Numerics;

namespace Tarry.Planning.Tests.Fleets;

/// <summary>A market with nothing to gain: every hour is alike, and zone names, if there are any, are drawn by lot.</summary>
internal static class Placebo
{
    public static string Csv(int rows, bool zones, int seed = 1)
    {
        var random = new RandomSource(seed);
        double[] sizes = [0.42, 0.22, 0.14, 0.09, 0.06, 0.04, 0.03];
        string Zone() => zones ? ((char)('A' + random.Pick(sizes))).ToString() : "A";
        IEnumerable<DateTime> times = Enumerable.Range(0, rows).Select(_ => Plans.Monday.AddSeconds(random.Below(28 * 86_400))).Order();
        return Plans.Csv("request_time,zone,destination,distance_km,duration_min,fare_usd,pay_usd", times.ToList(), time =>
        {
            double km = Math.Exp(1.2 + (0.6 * random.Normal()));
            double minutes = (3 + (2.5 * km)) * Math.Exp(0.2 * random.Normal());
            return $"{time:s},{Zone()},{Zone()},{km:F2},{minutes:F1},{5 + (2 * km):F2},{3.5 + (1.6 * km):F2}";
        });
    }
}
