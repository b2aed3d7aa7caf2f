using Tarry.Distributions;
using Tarry.Matching;
using Tarry.Numerics;
using Tarry.Scenarios;
using Tarry.Stock;
using Tarry.Stock.LearnThenSell;
using Tarry.Timing;

namespace Tarry.Tests.Scenarios;

/// <summary>In random markets, each gain that a headline quotes is simulated, with the benchmark beside the mechanism.</summary>
public class HeadlineGainTests
{
    public static TheoryData<string, int> Markets
    {
        get
        {
            string[] models = ["pooling", "pooling-pair", "timing", "matching", "stock", "learn-then-sell"];
            return [.. models.SelectMany(model => Enumerable.Range(1, 2).Select(seed => (model, seed)))];
        }
    }

    [Theory]
    [MemberData(nameof(Markets))]
    public void NoGainIsContradicted(string model, int seed)
    {
        SolvedScenario solved = RandomMarket(model, seed).Solved();
        Assert.Contains(solved.Headlines(), headline => headline.Advantage is not null);
        Assert.NotEmpty(solved.Tables());
        Simulated.AgreesWithTheSolver(solved, batches: 16);
    }

    private static Scenario RandomMarket(string model, int seed)
    {
        var random = new RandomSource(seed, model.Length);
        double Between(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        Distribution Around(double mean) => random.Below(3) switch
        {
            0 => Distribution.Lognormal(mean, Between(0.2, 0.6)),
            1 => Distribution.Uniform(Between(0.1, 0.8) * mean, 1.6 * mean),
            _ => Distribution.Weibull(Between(1.5, 4), mean),
        };

        switch (model)
        {
            case "pooling":
                return (Pooling.Markets.RandomStream(seed) with { Valuation = Around(20), ServiceCost = Between(5, 30) }).ToScenario();
            case "pooling-pair":
                return (Pooling.Markets.Riders with { ArrivalRate = Between(0.05, 1), Valuation = Around(20), ServiceCost = Between(5, 20) }).ToScenario();
            case "timing":
                double timely = Between(0.4, 0.9);
                return new TimingMarket
                {
                    RushShare = Between(0.1, 0.5),
                    TimelyValue = timely,
                    LateValue = timely * Between(0.3, 0.95),
                    DemandLevels = [new() { Demand = Between(1.1, 1.9), Probability = 1 }, new() { Demand = Between(0.2, 0.8), Probability = Between(0.5, 2) }],
                    DiscountFactor = Between(0.7, 0.98),
                }.ToScenario();
            case "matching":
                return new MatchingMarket
                {
                    BuyerRate = Between(0.5, 5),
                    SellerRate = Between(0.5, 5),
                    Horizon = Between(10, 60),
                    Valuation = Around(20),
                    SellerCost = Around(8),
                    BuyerWaitingCost = Between(0.05, 0.8),
                    SellerWaitingCost = Between(0.05, 0.8),
                    BasePrices = (BasePrices)(seed % 3),
                }.ToScenario();
            case "stock":
                Arrivals prior = seed % 2 == 0 ? Arrivals.Gamma(Between(2, 10), 5) : Arrivals.Mixture([Between(0.2, 0.8), Between(1, 3)], [1, 1]);
                return new StockMarket
                {
                    Units = 1 + random.Below(8),
                    Deadline = 15,
                    DiscountRate = Between(0.005, 0.08),
                    Valuation = Around(100),
                    Arrivals = prior.WithCurve([(0, Between(0.3, 3)), (Between(4, 13), Between(0.3, 3))]),
                }.ToScenario();
            default:
                return new LearnThenSellMarket
                {
                    Units = 5 + random.Below(20),
                    DiscountRate = Between(0.003, 0.02),
                    Valuation = Around(100),
                    Arrivals = Arrivals.Mixture([Between(0.1, 0.5), Between(2, 6)], [Between(1, 4), 1]),
                }.ToScenario();
        }
    }
}
