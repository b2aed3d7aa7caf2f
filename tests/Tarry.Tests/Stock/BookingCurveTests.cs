using Tarry.Scenarios;
using Tarry.Stock;
using Tarry.Stock.Selling;

namespace Tarry.Tests.Stock;

public class BookingCurveTests
{
    private static readonly StockMarket Seats = StockMarket.From(Examples.Load("stock"));

    private static readonly StockMarket Tenfold = Seats with { Units = 5, Arrivals = Seats.Arrivals.WithCurve([(0, 0.2), (15, 2)]) };

    [Fact]
    public void WithoutDiscounting_OnlyTheTotalExposureCounts()
    {
        StockMarket market = Seats with { DiscountRate = 0, Arrivals = Seats.Arrivals.WithCurve([(0, 0.5), (16, 3)]) };
        StockSolution curved = StockSolver.Solve(market);
        Assert.Equal(1531.7, curved.Revenue, 0.2);
        Assert.Equal(1, curved.ShortLivedRevenue / StockSolver.Solve(Seats with { DiscountRate = 0 }).ShortLivedRevenue, 1e-4);
    }

    [Fact]
    public void OneWeightThroughout_IsAHigherRate()
    {
        double curved = StockSolver.Solve(Seats with { Arrivals = Arrivals.Gamma(4, 4).WithCurve([(0, 2), (7, 2)]) }).Revenue;
        Assert.Equal(1, curved / StockSolver.Solve(Seats with { Arrivals = Arrivals.Gamma(4, 2) }).Revenue, 1e-4);
    }

    [Fact]
    public void AClosedStart_OnlyPutsTheSaleOff()
    {
        StockMarket endless = Seats with { Deadline = null, Units = 3 };
        double late = StockSolver.Solve(endless with { Arrivals = Seats.Arrivals.WithCurve([(0, 0), (10, 1)]) }).Revenue;
        Assert.Equal(Math.Exp(-10 * Seats.DiscountRate), late / StockSolver.Solve(endless).Revenue, 2e-4);
    }

    [Fact]
    public void ATenfoldRise_LiftsTheCutoffAndPassesTheAudit()
    {
        SolvedScenario solved = (Tenfold with { Arrivals = Arrivals.Poisson(2).WithCurve([(0, 0.2), (15, 2)]), DiscountRate = 0.05 }).ToScenario().Solved();
        SaleRules rules = ((SolvedStock)solved).Solution.Rules;
        Assert.True(rules.Cutoff(14, 0, 2) > 1.1 * rules.Cutoff(1, 0, 2));
        Assert.True(Simulated.PassesAShortAudit(solved));
    }

    [Fact]
    public void ATenfoldRiseWithLearning_EarnsWhatTheSolverSaysAndPassesTheAudit()
    {
        SolvedScenario solved = Tenfold.ToScenario().Solved();
        Simulated.AgreesWithTheSolver(solved, batches: 12);
        Assert.True(Simulated.PassesAShortAudit(solved));
        Assert.Equal(Tenfold, StockMarket.From(solved.Scenario));
    }

    [Theory]
    [InlineData("""[{"from": 5, "weight": 1}, {"from": 5, "weight": 2}]""", "arrivals.curve.1.from")]
    [InlineData("""[{"from": 0, "weight": -1}]""", "arrivals.curve.0.weight")]
    [InlineData("""[{"from": 0, "weight": 0}]""", "arrivals.curve")]
    [InlineData("""[{"from": 20, "weight": 2}]""", "arrivals.curve")]
    public void ABadCurve_NamesItsPlace(string curve, string place) =>
        Assert.Equal(place, Assert.Throws<BadInputException>(() => Examples.Load("stock").With($"arrivals.curve={curve}").Solve()).Place);
}
