using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Pooling.Evidence;
using Tarry.Pooling.Pair;
using Tarry.Pooling.Pair.Evidence;
using Tarry.Simulation;
using static Tarry.Tests.Pooling.Markets;

namespace Tarry.Tests.Pooling.Pair;

public class PairSolverTests
{
    [Theory]
    [InlineData(0.25, 0.1674)]
    [InlineData(0.4, 0.3400)]
    [InlineData(0.6, 0.8186)]
    public void Solve_SimultaneousUniformCustomers_MatchesTheClosedFormWhichPostedPricesDoNotReach(double cost, double hybridGain)
    {
        PairSolution solution =
            PairSolver.Solve(Riders with { ArrivalRate = double.PositiveInfinity, ServiceCost = cost, Valuation = Distribution.Uniform(0, 1) });
        AssertClose((((1 - cost) * (1 - cost)) + 1 - cost + (Math.Pow(cost, 3) / 6)) / 4, solution.Optimal.Profit, solution.Accuracy.EstimatedError);
        Assert.Equal(hybridGain, (solution.Hybrid.Profit / solution.IndividualOnly.Profit) - 1, 1e-4);
        Assert.True(solution.Hybrid.Profit < 0.999 * solution.Optimal.Profit);
    }

    [Theory]
    [MemberData(nameof(Seeds), MemberType = typeof(Markets))]
    public void Solve_RandomMarket_IsTruthfulAndAboveItsBenchmarksAndMenus(int seed)
    {
        PairMarket market = RandomPair(seed);
        PairSolution solution = PairSolver.Solve(market);
        double most = solution.Optimal.Profit * (1 + solution.Accuracy.EstimatedError);
        Assert.InRange(solution.Accuracy.EstimatedError, 0, 1e-4);
        AssertTruthful(market.Valuation, solution.Offer);
        Assert.All([2, 3, 9], size => Assert.InRange(solution.Menu(size).Profit, 0, most));
        Assert.Equal(market.AwaitsSupplier || market.HasDetours, solution.Hybrid is null);
        if (solution.Hybrid is { } hybrid)
        {
            Assert.InRange(hybrid.Profit, (1 - 1e-6) * Math.Max(solution.IndividualOnly.Profit, solution.SharedOnly.Profit), most);
        }
    }

    [Fact]
    public void Solve_VeryFastArrivals_NearsTheSimultaneousCase()
    {
        PairSolution fast = PairSolver.Solve(Riders with { ArrivalRate = 1e6 }),
            together = PairSolver.Solve(Riders with { ArrivalRate = double.PositiveInfinity });
        AssertClose(together.Optimal.Profit, fast.Optimal.Profit, 1e-5);
        AssertClose(together.Optimal.FirstUtility, together.Optimal.SecondUtility, 1e-5);
        AssertClose(together.Hybrid.Profit, fast.Hybrid.Profit, 1e-5);
    }

    [Fact]
    public void Solve_ALaterSupplier_RaisesTheThresholdAndLowersProfit()
    {
        PairSolution[] solutions =
            [.. new[] { double.PositiveInfinity, 1e4, 0.5, 0.05 }.Select(rate => PairSolver.Solve(Riders with { SupplierRate = rate }))];
        AssertClose(solutions[0].Optimal.Profit, solutions[1].Optimal.Profit, 1e-5);
        Assert.All(solutions[1..].Zip(solutions[2..]), pair =>
            Assert.True(pair.Second.ImmediateThreshold > pair.First.ImmediateThreshold && pair.Second.Optimal.Profit < pair.First.Optimal.Profit));
    }

    [Fact]
    public void Stranded_SecondCustomer_IsTruthful() =>
        AssertTruthful(Riders.Valuation, PairSolver.Solve(Riders with { SupplierRate = 0.1 }).Second.Stranded);

    [Fact]
    public void Menu_ManyOptions_KeepsNearlyAllProfit()
    {
        PairSolution solution = PairSolver.Solve(Riders);
        AssertClose(solution.Optimal.Profit, solution.Menu(100).Profit, 1e-4);
    }

    [Fact]
    public void Solve_CostAboveWhatBothWouldPay_ServesNobody()
    {
        PairSolution solution = PairSolver.Solve(Riders with { Valuation = Distribution.Uniform(0, 5) });
        Assert.All([solution.Optimal, solution.IndividualOnly, solution.SharedOnly, solution.Hybrid], outcome =>
            Assert.Equal(0, outcome.TotalSurplus + outcome.FirstServed, 1e-12));
        Assert.Empty(solution.Menu(3).Options);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(26)]
    [InlineData(64)]
    public void ServedWithin_IsWhatTheMechanismDoes(double valuation)
    {
        const int Runs = 8000;
        PairSolution solution = PairSolver.Solve(Markets.Riders with { SupplierRate = 0.1 });
        var quotes = new PairQuotes(solution, MenuSize: 3, AnswerTime: 1);
        var random = new RandomSource(1);
        int served = 0;
        for (int run = 0; run < Runs; run++)
        {
            var draw = PairDraw.From(solution.Market, random);
            PairArrival first = new(0, valuation, new RiderMove(valuation));
            PairArrival second = new(draw.Gap, draw.Second, new RiderMove(draw.Second));
            var driver = new PairDriver(new MarketDriver(new PairMechanism(quotes)), solution.Market, first, second);
            served += driver.Run(draw.SupplierGap).Served[0] <= 3 ? 1 : 0;
        }

        Assert.Equal(solution.ServedWithin(valuation, 3), (double)served / Runs, 4 * 0.5 / Math.Sqrt(Runs));
        Assert.Equal(solution.Offer(valuation).ServiceProbability, solution.ServedWithin(valuation, double.PositiveInfinity), 1e-4);
        Assert.Equal(PairSolver.Solve(Markets.Riders).ImmediateThreshold, solution.SuppliedThreshold, 1e-6);
    }
}
