using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Stock;
using Tarry.Stock.LearnThenSell;

namespace Tarry.Tests.Stock.LearnThenSell;

public class LearnThenSellSolverTests
{
    private static readonly LearnThenSellMarket Table1 = new()
    {
        Units = 60,
        DiscountRate = Math.Log(1.01),
        Valuation = Distribution.Uniform(0, 1),
        Arrivals = Arrivals.Mixture([1, 20], [1, 1]),
    };

    [Fact]
    public void Solve_ManualExample_GivesItsFigures()
    {
        LearnThenSellSolution plan = LearnThenSellSolver.Solve(new LearnThenSellMarket
        {
            Units = 40,
            DiscountRate = 0.003,
            Valuation = Distribution.Lognormal(median: 250, sigma: 0.4),
            Arrivals = Arrivals.Mixture(rates: [0.3, 5], weights: [0.7, 0.3]),
        });
        double next = plan.Price(soldWhileLearning: 6, unitsLeft: 34);

        Assert.Equal(2.37, plan.LearningTime, tolerance: 0.01);
        Assert.Equal(plan.Schedules.Prices[1][33], next);
    }

    [Fact]
    public void Solve_Row60OfTable1_FindsAHigherPeakThanThePrintedOne()
    {
        LearnThenSellSolution solution = LearnThenSellSolver.Solve(Table1 with { LearningPrice = 0.90970393 });
        Assert.Equal(0.984474, solution.RevenueAt(3.15505) / solution.KnownRateRevenue, tolerance: 2e-6);
        Assert.True(solution.Revenue / solution.KnownRateRevenue > 0.985);
    }

    [Theory]
    [MemberData(nameof(Sales.Seeds), MemberType = typeof(Sales))]
    public void Solve_AnyMarket_BeatsEveryTimeOfAFineScan(int seed)
    {
        var random = new RandomSource(seed);
        LearnThenSellSolution solution = LearnThenSellSolver.Solve(new LearnThenSellMarket
        {
            Units = 1 + random.Below(40),
            DiscountRate = 0.002 + (0.05 * random.Uniform()),
            Valuation = Sales.Random(seed).Valuation,
            Arrivals = Arrivals.Mixture([random.Uniform(), 1 + (3 * random.Uniform()), 20 * random.Uniform()], [random.Uniform(), random.Uniform(), 1]),
        });

        Assert.InRange(solution.Revenue, Grid.Geometric(1e-3, 200, 1500).Max(solution.RevenueAt) * (1 - 1e-10), solution.KnownRateRevenue * (1 + 1e-12));
        Assert.Equal(solution.NoLearningRevenue, solution.RevenueAt(0), 1e-12 * solution.Revenue);
    }

    [Fact]
    public void Solve_AnyTwoPhaseSale_EarnsNoMoreThanTheOptimalMechanism()
    {
        LearnThenSellMarket market = Table1 with { Units = 5 };
        LearnThenSellSolution solution = LearnThenSellSolver.Solve(market);
        Assert.InRange(StockSolver.Solve(market.AsStock).Revenue, solution.Revenue, solution.KnownRateRevenue);
    }

    [Fact]
    public void Solve_AKnownRate_LearnsNothing() => Assert.Equal(0, LearnThenSellSolver.Solve(Table1 with { Arrivals = Arrivals.Poisson(3) }).LearningTime);

    [Fact]
    public void Solve_ALearningPriceThatNobodyPays_LearnsNothing() => Assert.Equal(0, LearnThenSellSolver.Solve(Table1 with { LearningPrice = 2 }).LearningTime);

    [Fact]
    public void Market_WithAGammaPrior_IsRefused() => Assert.Equal("arrivals", Assert.Throws<BadInputException>(() => Table1 with { Arrivals = Arrivals.Gamma(2, 1) }).Place);

    [Fact]
    public void Mechanism_RestoredAfterBriskEarlySales_MovesToTheHighSchedule()
    {
        SolvedScenario solved = Examples.Load("learn-then-sell").Solved();
        JsonObject result = solved.ToJson();
        var sale = new MarketDriver(solved.CreateMechanism());
        for (int party = 1; party <= 6; party++)
        {
            Assert.Equal((double)result["learningPrice"], sale.Accept(1, party, sale.Ask(1, party)[^1].Options.Single())[^1].Amount);
        }

        var restored = new MarketDriver(solved.CreateMechanism());
        restored.Mechanism.Restore(JsonNode.Parse(sale.Mechanism.Save().ToJsonString()).AsObject());
        Assert.Equal((double)result["schedules"][1]["prices"][33], restored.Ask(3, 7)[^1].Options.Single().Price);
        Assert.Empty(restored.Ask(3, 8, new Request { Bid = 250 })[^1].Options);
    }
}
