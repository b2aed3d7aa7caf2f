using Tarry.Distributions;
using Tarry.Matching;
using Tarry.Numerics;
using Tarry.Scenarios;
using Tarry.Tests.Reference;

namespace Tarry.Tests.Matching;

internal static class MatchingMarkets
{
    /// <summary>The paper's base market.</summary>
    public static MatchingMarket Base { get; } = new()
    {
        BuyerRate = 2,
        SellerRate = 2,
        Horizon = 50,
        Valuation = Distribution.Uniform(0, 10),
        SellerCost = Distribution.Uniform(0, 4),
        BuyerWaitingCost = 0.1,
        SellerWaitingCost = 0.1,
    };

    public static Scenario BaseScenario => Case("paper base market, rate 2, horizon 50");

    /// <summary>A reference scenario with next to no work on its clairvoyant bound.</summary>
    public static Scenario Case(string name) => ReferenceCases.Scenario("matching", name).With("samples=2");

    /// <summary>Virtual values and costs rise in all of these.</summary>
    public static MatchingMarket Random(RandomSource random) => new()
    {
        BuyerRate = 0.3 + (5 * random.Uniform()),
        SellerRate = 0.3 + (5 * random.Uniform()),
        Horizon = 1 + (15 * random.Uniform()),
        Valuation = Regular(random, 10),
        SellerCost = Regular(random, 4),
        BuyerWaitingCost = Math.Pow(random.Uniform(), 2),
        SellerWaitingCost = Math.Pow(random.Uniform(), 2),
    };

    private static Distribution Regular(RandomSource random, double scale) => random.Below(4) switch
    {
        0 => Distribution.Uniform(scale * 0.8 * random.Uniform(), scale),
        1 => Distribution.Exponential(scale),
        2 => Distribution.Weibull(1 + (2 * random.Uniform()), scale),
        _ => Distribution.Lognormal(scale, 0.2 + (0.5 * random.Uniform())),
    };
}
