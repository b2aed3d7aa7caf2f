using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Stock;
using Tarry.Tests.Distributions;

namespace Tarry.Tests.Stock;

public class StockSolverTests
{
    [Fact]
    public void Solve_ManualExample_GivesItsFigures()
    {
        var market = new StockMarket
        {
            Units = 12,
            Deadline = 20,
            DiscountRate = 0.01,
            Valuation = Distribution.Gamma(shape: 4, scale: 30),
            Arrivals = Arrivals.Mixture(rates: [1, 3], weights: [0.5, 0.5]),
        };
        StockSolution solution = StockSolver.Solve(market);
        StockPrices prices = solution.At(new StockState { Time = 10, Arrivals = 18, UnitsLeft = 10, Waiting = [130] });
        StockOffer offer = prices.ForValuation(140);
        StockOffer reply = prices.ForBid(95);

        Assert.Equal(1374, solution.Revenue, tolerance: 0.1);
        Assert.Equal(148.43, prices.Cutoff, tolerance: 0.02);
        Assert.Equal((StockAnswer.Hold, StockAnswer.Hold), (offer.Answer, reply.Answer));
        Assert.Equal(95, reply.Payment.Value, tolerance: 0.1);
    }

    [Theory]
    [MemberData(nameof(Sales.Seeds), MemberType = typeof(Sales))]
    public void Solve_AnyMarket_LiesBetweenShortLivedBuyersAndAClairvoyantAuction(int seed)
    {
        StockMarket market = Sales.Random(seed);
        StockSolution solution = StockSolver.Solve(market);
        var random = new RandomSource(seed);
        Estimate clairvoyant = Estimate.Of(Enumerable.Range(0, 2000).Select(_ => Clairvoyant(market, random)));

        Assert.True(solution.Accuracy.EstimatedError < 1e-4);
        Assert.InRange(solution.Revenue, solution.ShortLivedRevenue, clairvoyant.Mean + (4 * clairvoyant.StandardError));
    }

    [Theory]
    [InlineData("uniform")]
    [InlineData("samples with ties")]
    [InlineData("two humps")]
    [InlineData("wide lognormal")]
    public void Solve_NoDiscounting_EarnsWhatOneAuctionAtTheDeadlineDoes(string valuation)
    {
        Distribution people = Zoo.All[valuation];
        StockSolution solution = StockSolver.Solve(Sales.Figure1 with { DiscountRate = 0, Valuation = people, Arrivals = Arrivals.Poisson(5) });

        // The two highest virtual values add up to the integral of min(2, the number above each level).
        double Winners(double score) => Poisson.AtLeast(1, 5 * people.Demand.Share(score)) + Poisson.AtLeast(2, 5 * people.Demand.Share(score));
        double[] cuts = [0, .. Grid.Geometric(0.01, people.UpperQuantile(1e-13), 60)];
        double auction = cuts.Zip(cuts.Skip(1), (from, to) => Quadrature.Integrate(Winners, from, to, 1e-8)).Sum();

        Assert.Equal(auction, solution.Revenue, solution.Accuracy.EstimatedError * auction);
        Assert.Equal(double.PositiveInfinity, solution.At(Sales.State(0.5, 1, 1)).Cutoff);
    }

    [Fact]
    public void Solve_RisingValuations_AgreesWithBruteForce() => Assert.Equal(BruteForce.Value(Sales.Rising, 1.5), StockSolver.Solve(Sales.Rising).Revenue, tolerance: 1e-3);

    [Fact]
    public void Solve_Welfare_AgreesWithBruteForce()
    {
        StockMarket market = Sales.Figure1 with { Goal = StockGoal.Welfare, DiscountRate = 0.8 };
        Assert.Equal(BruteForce.Value(market, 1), StockSolver.Solve(market).Welfare.Value, tolerance: 1e-3);
    }

    [Fact]
    public void Solve_WelfareWithoutDiscounting_IsASecondPriceAuction()
    {
        StockSolution solution = StockSolver.Solve(Sales.Figure1 with { Units = 1, DiscountRate = 0, Arrivals = Arrivals.Poisson(4), Goal = StockGoal.Welfare });
        Assert.Equal(Quadrature.Integrate(value => Poisson.AtLeast(1, 4 * (1 - value)), 0, 1), solution.Welfare.Value, tolerance: 2e-5);
        Assert.Equal(Quadrature.Integrate(value => Poisson.AtLeast(2, 4 * (1 - value)), 0, 1), solution.Revenue, tolerance: 5e-5);
    }

    [Theory]
    [InlineData(StockGoal.Revenue)]
    [InlineData(StockGoal.Welfare)]
    public void Solve_DistantDeadline_MeetsTheClosedForm(StockGoal goal)
    {
        StockMarket endless = Sales.Figure1 with { Units = 6, Arrivals = Arrivals.Poisson(3), Deadline = null, Goal = goal };
        StockSolution exact = StockSolver.Solve(endless), marched = StockSolver.Solve(endless with { Deadline = 300 });
        Assert.Equal(exact.Revenue, marched.Revenue, (goal == StockGoal.Revenue ? 2e-5 : 1e-3) * exact.Revenue);
        Assert.Equal(exact.ShortLivedRevenue, marched.ShortLivedRevenue, 2e-5 * exact.Revenue);
    }

    [Fact]
    public void Solve_OtherUnitsOfMoneyAndTime_OnlyScales()
    {
        StockMarket scaled = Sales.Figure1 with
        {
            DiscountRate = 0.095e-6,
            Deadline = 1e6,
            Valuation = Distribution.Uniform(0, 1e9),
            Arrivals = Arrivals.Mixture([2e-6, 10e-6], [3, 1]),
        };
        Assert.Equal(StockSolver.Solve(Sales.Figure1).Revenue, StockSolver.Solve(scaled).Revenue / 1e9, tolerance: 1e-6);
    }

    [Fact]
    public void Solve_ARateOfZero_ScalesTheRevenueOfTheOtherRate()
    {
        // The first arrival shows that the rate is not 0, and nothing can be sold before it.
        double known = StockSolver.Solve(Sales.Figure1 with { Arrivals = Arrivals.Poisson(6) }).Revenue;
        Assert.Equal(0.25 * known, StockSolver.Solve(Sales.Figure1 with { Arrivals = Arrivals.Mixture([0, 6], [3, 1]) }).Revenue, tolerance: 1e-5);
    }

    [Fact]
    public void Solve_RealSize_LosesLittleToKnowingTheRate()
    {
        StockMarket market = Sales.Figure1 with { Units = 200, Arrivals = Arrivals.Mixture([1000, 3000], [1, 1]) };
        StockSolution solution = StockSolver.Solve(market);
        double informed = new[] { 1000, 3000 }.Average(rate => StockSolver.Solve(market with { Arrivals = Arrivals.Poisson(rate) }).Revenue);
        Assert.True(solution.Accuracy.EstimatedError < 1e-3);
        Assert.InRange(solution.Revenue / informed, 0.999, 1 + solution.Accuracy.EstimatedError);
    }

    [Fact]
    public void Solve_BeyondTheLimits_IsRefusedWithThem()
    {
        StockMarket market = Sales.Figure1 with { Units = 2000, Arrivals = Arrivals.Gamma(1, 1e-4), Goal = StockGoal.Welfare };
        Assert.Contains("the limits are 30 billion updates and 450 MB", Assert.Throws<BadInputException>(() => StockSolver.Solve(market)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Solve_Cancelled_Stops() => Assert.ThrowsAny<OperationCanceledException>(() => StockSolver.Solve(Sales.Figure1, new CancellationToken(canceled: true)));

    // A seller who foresees every buyer serves those with the highest discounted virtual values as they come.
    private static double Clairvoyant(StockMarket market, RandomSource random)
    {
        double rate = market.Arrivals.DrawRate(random);
        List<double> gains = [];
        for (double time = random.Exponential(rate); time < (market.Deadline ?? (8 / market.DiscountRate)); time += random.Exponential(rate))
        {
            gains.Add(Math.Exp(-market.DiscountRate * time) * Math.Max(0, market.Valuation.VirtualValue(market.Valuation.Sample(random))));
        }

        return gains.OrderDescending().Take(market.Units).Sum();
    }
}
