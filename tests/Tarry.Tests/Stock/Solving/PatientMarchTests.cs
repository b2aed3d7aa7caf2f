using Tarry.Stock;
using Tarry.Stock.Solving;

namespace Tarry.Tests.Stock.Solving;

public class PatientMarchTests
{
    [Fact]
    public void Run_WithSimdOnAllCores_GivesTheBitsOfTheScalarForm()
    {
        StockMarket market = Sales.Figure1 with { Units = 50, Arrivals = Arrivals.Mixture([60, 200], [1, 1]) };
        var lattice = Lattice.Of(market, new Resolution(Fineness: 2, Depth: 14));
        ScoreGrid grid = new ScoreAxis(market, lattice.HighestRate).Cut(101);
        double[] March(Execution execution)
        {
            var table = StateTable.OfOpening(lattice, grid);
            double value = PatientMarch.Run(lattice, grid, table, execution, CancellationToken.None);
            return [value, .. Enumerable.Range(1, market.Units).Select(table.At(0, 0).Cutoff)];
        }

        Assert.Equal(March(Execution.Scalar), March(Execution.Fast));
    }

    [Fact]
    public void Solve_EitherExecution_GivesOneResult() =>
        Assert.Equal(StockSolver.Solve(Sales.Rising, Execution.Scalar).Revenue, StockSolver.Solve(Sales.Rising, Execution.Fast).Revenue);

    [Theory]
    [InlineData(20, 60)]
    [InlineData(38, 42)]
    public void Run_OnTheNarrowestBand_LosesLessThanItsDepthAllows(double low, double high)
    {
        StockMarket market = Sales.Figure1 with { Units = 8, Arrivals = Arrivals.Mixture([low, high], [1, 1]) };
        ScoreGrid grid = new ScoreAxis(market, high).Cut(96);
        double Revenue(double depth) => PatientMarch.Run(Lattice.Of(market, new Resolution(2, depth)), grid, table: null, Execution.Fast, CancellationToken.None);

        // At a depth of 200 no count with any chance is left out.
        Assert.Equal(1, Revenue(9) / Revenue(200), Math.Exp(-9));
    }
}
