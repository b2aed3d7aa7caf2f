using Tarry.Numerics;
using Tarry.Stock;

namespace Tarry.Tests.Stock.Selling;

public class SaleRulesTests
{
    [Theory]
    [MemberData(nameof(Sales.Seeds), MemberType = typeof(Sales))]
    public void Cutoff_AnyMarket_IsOrderedAndNearThatOfAFreshSolve(int seed)
    {
        StockSolution solution = StockSolver.Solve(Sales.Random(seed));
        int units = solution.Market.Units;
        foreach (double time in Grid.Even(0, 0.99, 12))
        {
            for (int arrivals = 1; arrivals < 12; arrivals++)
            {
                // A cell is about 0.5% wide, and within one the table may be out of order by a fraction of that.
                double[] cutoffs = [.. Enumerable.Range(1, units).Select(left => solution.Rules.Cutoff(time, arrivals, left))];
                Assert.Equal(cutoffs.OrderDescending(), cutoffs);
                Assert.True(solution.Rules.Cutoff(time, arrivals + 1, units) >= cutoffs[^1] * (1 - 1e-3));
            }
        }

        double fresh = solution.At(Sales.State(0.4, 2, units)).Cutoff;
        Assert.Equal(fresh, solution.Rules.Cutoff(0.4, 2, units), 3e-3 * fresh);
    }

    [Fact]
    public void Cutoff_LongAfterTheLastCountOfAGammaPrior_IsThatOfTheRateSeen()
    {
        StockMarket market = Sales.Figure1 with { Units = 1, DiscountRate = 0.5, Deadline = null };
        double known = StockSolver.Solve(market with { Arrivals = Arrivals.Poisson(3) }).Rules.Cutoff(0, 1, 1);
        Assert.Equal(known, StockSolver.Solve(market with { Arrivals = Arrivals.Gamma(2, 1) }).Rules.Cutoff(10_000, 30_000, 1), tolerance: 5e-3);
    }
}
