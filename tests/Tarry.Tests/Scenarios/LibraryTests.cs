using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Matching;
using Tarry.Pooling;
using Tarry.Pooling.Pair;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Stock;
using Tarry.Stock.LearnThenSell;
using Tarry.Timing;
using Tarry.Workforce;

namespace Tarry.Tests.Scenarios;

/// <summary>What a program does with the package, through public names alone.</summary>
public class LibraryTests
{
    [Fact]
    public void Simulate_EarnsWhatTheSolverPredicts()
    {
        Scenario scenario = Examples.Load("pooling-pair");
        SimulationResult result = scenario.Simulate(seed: 3, precision: 0.02);
        Assert.Equal((double?)scenario.Solve()["optimal"]?["profit"], result.PredictedProfit);
        Assert.Equal(result.PredictedProfit ?? 0, result.Profit.Mean, 4 * result.Profit.StandardError);
        Assert.True(result.Benchmarks["individualOnly"].Mean < result.Profit.Mean);
        Assert.Equal(result.Profit.Mean, (double?)result.ToJson()["profit"]?["mean"]);
    }

    [Fact]
    public void Audit_PassesAPostedPrice()
    {
        AuditResult result = Examples.Load("workforce").Audit();
        Assert.True(result.Passed);
        Assert.NotNull(result.Deviation);
        Assert.Equal(result.LargestGain.Mean, (double?)result.ToJson()["largestGain"]);
    }

    [Fact]
    public void Markets_ComeBackFromTheirTextEqual()
    {
        RoundTrip("didi-day", WorkforceMarket.From, market => market.ToScenario());
        RoundTrip("pooling", PoolingMarket.From, market => market.ToScenario());
        RoundTrip("pooling-pair", PairMarket.From, market => market.ToScenario());
        RoundTrip("timing-levels", TimingMarket.From, market => market.ToScenario());
        RoundTrip("matching-freight", MatchingMarket.From, market => market.ToScenario());
        RoundTrip("stock-flight", StockMarket.From, market => market.ToScenario());
        RoundTrip("stock", StockMarket.From, market => market.ToScenario());
        RoundTrip("learn-then-sell", LearnThenSellMarket.From, market => market.ToScenario());
    }

    [Fact]
    public void Markets_DifferWhereAPartDoes()
    {
        Scenario flight = Examples.Load("stock-flight");
        Assert.NotEqual(StockMarket.From(flight), StockMarket.From(flight.With("arrivals.shape", 9)));
        Assert.NotEqual(StockMarket.From(flight), StockMarket.From(flight.With("laterValuations.1.valuation.median", 951)));
        Assert.Contains("lognormal (median 950, sigma 0.35)", StockMarket.From(flight).ToString());
        Assert.Contains("not timing", Assert.Throws<BadInputException>(() => TimingMarket.From(flight)).Message);
    }

    [Fact]
    public void Numbers_AreSetAndWrittenAlikeUnderAGermanCulture()
    {
        Scenario rides = Examples.Load("workforce");
        JsonObject expected = rides.With("valuation.median=4.5").Solve();
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        try
        {
            Assert.Equal("4,5", 4.5.ToString(CultureInfo.CurrentCulture));
            Scenario changed = rides.With("valuation.median", 4.5);
            Assert.True(JsonNode.DeepEquals(expected, Scenario.Parse(changed.ToString()).Solve()));
            Assert.True(JsonNode.DeepEquals(expected, rides.With("valuation", Distribution.Lognormal(4.5, 0.45).ToJson()).Solve()));
            Assert.Equal("lognormal (median 4.5, sigma 0.45)", WorkforceMarket.From(changed).Valuation.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void With_WritesInfinityAsFilesDoAndRefusesNaN()
    {
        Scenario pooling = Examples.Load("pooling");
        Assert.Equal(double.PositiveInfinity, PoolingMarket.From(pooling.With("supplierRate", double.PositiveInfinity)).SupplierRate);
        Assert.Equal("supplierRate", Assert.Throws<BadInputException>(() => pooling.With("supplierRate", double.NaN)).Place);
    }

    [Fact]
    public void TypedSolutions_CarryTheirWarnings()
    {
        Assert.Empty(WorkforceSolver.Solve(WorkforceMarket.From(Examples.Load("workforce"))).Warnings);
        Assert.Single(WorkforceSolver.Respond(WorkforceMarket.From(Examples.Load("workforce")), price: 4, wage: 0.01).Warnings);
        Assert.Single(PoolingSolver.Solve(PoolingMarket.From(Examples.Load("pooling")) with { ServiceCost = 20_000 }).Warnings);
        Assert.Single(PairSolver.Solve(PairMarket.From(Examples.Load("pooling-pair")) with { SharingUtility = 0.4 }).Warnings);
        Assert.Single(TimingSolver.Solve(TimingMarket.From(Examples.Load("timing")) with { RushShare = 0.7 }).Warnings);
        Assert.Single(StockSolver.Solve(StockMarket.From(Examples.Load("stock")) with { DiscountRate = 0 }).Warnings);
        Assert.Single(LearnThenSellSolver.Solve(LearnThenSellMarket.From(Examples.Load("learn-then-sell")) with { LearningPrice = 300 }).Warnings);
        Assert.DoesNotContain("$", MatchingSolver.Solve(MatchingMarket.From(Examples.Load("matching-freight"))).Warnings[0]);
    }

    private static void RoundTrip<T>(string example, Func<Scenario, T> read, Func<T, Scenario> write)
        where T : notnull
    {
        T market = read(Examples.Load(example));
        T back = read(Scenario.Parse(write(market).ToString()));
        Assert.Equal(market, back);
        Assert.Equal(market.GetHashCode(), back.GetHashCode());
        Assert.DoesNotContain("Tarry.", back.ToString());
    }
}
