using Tarry.Distributions;
using Tarry.Stock;
using Tarry.Stock.Solving;

namespace Tarry.Tests.Stock.Solving;

public class LargeSaleTests
{
    private static readonly StockMarket Flight = new()
    {
        Units = 180,
        Deadline = 90,
        DiscountRate = 2e-4,
        Valuation = Distribution.Lognormal(220, 0.5),
        Arrivals = Arrivals.Gamma(10, 1.5),
    };

    [Fact]
    public void AFlightUnderAGammaPrior_IsMarchedAndItsScaledCopiesAgree()
    {
        StockSolution marched = StockSolver.Solve(Flight);
        StockSolution scaled = ScaleModel.Solve(Flight, default);
        Assert.Null(marched.SmallCopy);
        Assert.InRange(marched.Accuracy.EstimatedError, 0, 1e-3);
        Assert.InRange(scaled.SmallCopy.Market.Units, 24, 90);
        Assert.Equal(1, scaled.Revenue / marched.Revenue, scaled.Accuracy.EstimatedError);
        Assert.Equal(1, scaled.ShortLivedRevenue / marched.ShortLivedRevenue, scaled.Accuracy.EstimatedError);
    }

    [Fact]
    public void AMarchInPasses_AddsUpToTheClosedForm()
    {
        // A known rate and a deadline that is discounted away: the endless sale's revenue, which needs no grid.
        StockMarket market = Flight with { Units = 60_000, Deadline = null, DiscountRate = 0.01, Arrivals = Arrivals.Poisson(2000) };
        var lattice = Lattice.Of(market, new Resolution(Fineness: 2, Depth: 9));
        ScoreGrid grid = new ScoreAxis(market, lattice.HighestRate).Cut(96);
        Assert.True(Workload.Passes(lattice, grid.Cells) > 1);
        Assert.Equal(1, PatientMarch.Run(lattice, grid, null, Execution.Fast, default) / StockSolver.Solve(market).Revenue, 1e-3);
    }

    [Fact]
    public void FluidRevenue_SellsTheStockAtThePriceThatClearsIt()
    {
        StockMarket market = Flight with { DiscountRate = 0, Arrivals = Arrivals.Poisson(10) };
        Assert.Equal(1, ScaleModel.FluidRevenue(market) / (180 * market.Valuation.Quantile(1 - (180 / 900.0))), 1e-4);
    }

    [Fact]
    public void UnitSlots_StandForTheNearestKeptCount()
    {
        var slots = new UnitSlots(20_000, thinned: true);
        int[] kept = [.. Enumerable.Range(1, 20_000).Where(slots.Keeps)];
        Assert.Equal(slots.Count, kept.Length);
        Assert.InRange(kept.Length, 1000, 3000);
        Assert.All(Enumerable.Range(1, 20_000), units => Assert.InRange(Math.Abs(kept[slots[units]] - units), 0, Math.Sqrt(units) / 15));
    }
}
