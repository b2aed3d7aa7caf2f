using Tarry.Numerics;
using Tarry.Timing;

namespace Tarry.Tests.Timing;

internal static class TimingMarkets
{
    public static TimingMarket TwoLevels(double rushShare, double timely, double late, double high, double low, double busy, double discount) => new()
    {
        RushShare = rushShare,
        TimelyValue = timely,
        LateValue = late,
        DemandLevels = [new() { Demand = high, Probability = busy }, new() { Demand = low, Probability = 1 - busy }],
        DiscountFactor = discount,
    };

    /// <summary>Levels from 0.2 to 2 times capacity; multiples of <paramref name="step"/> where that is given.</summary>
    public static TimingMarket Random(RandomSource random, int levels, double step = 1e-12)
    {
        double timely = 0.2 + (0.79 * random.Uniform());
        return new TimingMarket
        {
            RushShare = 0.1 * (1 + random.Below(7)),
            TimelyValue = timely,
            LateValue = timely * Math.Pow(random.Uniform(), 0.3),
            DemandLevels =
            [
                .. Enumerable.Range(0, levels).Select(_ =>
                    new DemandLevel { Demand = step * Math.Round((0.2 + (1.8 * random.Uniform())) / step), Probability = 0.1 + random.Uniform() }),
            ],
            DiscountFactor = 0.5 + (0.4 * random.Uniform()),
        };
    }
}
