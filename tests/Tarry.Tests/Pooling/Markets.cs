using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Pooling;
using Tarry.Pooling.Pair;
using Tarry.Tests.Distributions;

namespace Tarry.Tests.Pooling;

internal static class Markets
{
    public static PoolingMarket Ride { get; } = new()
    {
        ArrivalRate = 0.5,
        SupplierRate = 0.2,
        DiscountRate = 5e-5,
        DecayRate = 0.03,
        ServiceCost = 11,
        Valuation = Distribution.Lognormal(18, 0.4),
    };

    public static PairMarket Riders { get; } =
        new() { ArrivalRate = 0.2, DiscountRate = 2e-5, DecayRate = 0.03, ServiceCost = 11, Valuation = Ride.Valuation };

    /// <summary>One seed for each awkward distribution.</summary>
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Zoo.All.Count)];

    public static PoolingMarket RandomStream(int seed)
    {
        var random = new RandomSource(seed);
        (Distribution valuation, double arrivals) = (Zoo.All.Values.ElementAt(seed % Zoo.All.Count), Between(random, 0.01, 100));
        return new PoolingMarket
        {
            ArrivalRate = arrivals,
            SupplierRate = random.Below(4) == 0 ? double.PositiveInfinity : arrivals * Between(random, 0.2, 2),
            DiscountRate = arrivals * Between(random, 1e-4, 0.1),
            DecayRate = arrivals * Between(random, 0.03, 0.6),
            ServiceCost = valuation.Mean * Between(random, 0.2, 1.2),
            Valuation = valuation,
            Seats = random.Below(2) == 0 ? null : 2 + random.Below(3),
            MenuSize = 1 + random.Below(4),
        };
    }

    public static PairMarket RandomPair(int seed)
    {
        var random = new RandomSource(seed);
        (Distribution valuation, double arrivals) = (Zoo.All.Values.ElementAt(seed % Zoo.All.Count), Between(random, 0.01, 100));
        var market = new PairMarket
        {
            ArrivalRate = random.Below(6) == 0 ? double.PositiveInfinity : arrivals,
            DiscountRate = arrivals * Between(random, 1e-6, 0.1),
            DecayRate = arrivals * Between(random, 0.01, 2),
            ServiceCost = valuation.Mean * Between(random, 0.1, 1.5),
            Valuation = valuation,
        };
        return random.Below(4) switch
        {
            0 => market with { SupplierRate = arrivals * Between(random, 0.1, 5) },
            1 => market with { SharingUtility = Between(random, 0.75, 1), SharingExtraCost = Between(random, 0.01, 0.4) },
            _ => market,
        };
    }

    /// <summary>Discount factors never fall with valuation, nobody prefers another's option, and nobody is priced above her valuation.</summary>
    public static void AssertTruthful(Distribution valuation, Func<double, PoolingOption> offer)
    {
        double[] types =
            [.. Zoo.Amounts(valuation, 30).Append(valuation.UpperQuantile(1e-3)).Order().Where((_, i) => valuation.Breaks.Count < 50 || i % 6 == 0)];
        PoolingOption[] options = [.. types.Select(offer)];
        static double Utility(PoolingOption option, double type) => option is null ? 0 : option.DiscountFactor * (type - option.Price);
        for (int i = 0; i < types.Length; i++)
        {
            Assert.True((options[i]?.DiscountFactor ?? 0) >= (options[Math.Max(0, i - 1)]?.DiscountFactor ?? 0) - 1e-6,
                $"The discount factor falls at {types[i]}.");
            Assert.True(Utility(options[i], types[i]) >= 0);
            Assert.InRange(options.Max(other => Utility(other, types[i])) - Utility(options[i], types[i]), 0, 1e-5 * (valuation.Mean + types[i]));
        }
    }

    public static void AssertClose(double expected, double found, double share) =>
        Assert.True(Math.Abs(found - expected) <= share * Math.Abs(expected), $"{found} is not within {share} of {expected}.");

    public static void AssertAgrees(double expected, Estimate found, double slack = 0) =>
        Assert.True(Math.Abs(found.Mean - expected) <= (4 * found.StandardError) + slack, $"{found} does not agree with {expected}.");

    private static double Between(RandomSource random, double low, double high) => low * Math.Pow(high / low, random.Uniform());
}
