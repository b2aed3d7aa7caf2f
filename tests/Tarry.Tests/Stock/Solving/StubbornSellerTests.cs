using Tarry.Distributions;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Stock;
using Tarry.Stock.Reporting;
using Tarry.Stock.Solving;

namespace Tarry.Tests.Stock.Solving;

public class StubbornSellerTests
{
    [Fact]
    public void ThePapersExample_LosesWhatAConstantCutoffDoes()
    {
        var market = new StockMarket
        {
            Units = 1,
            Deadline = 1,
            DiscountRate = 0.095,
            Valuation = Distribution.Uniform(0, 1),
            Arrivals = Arrivals.Mixture([2, 10], [0.75, 0.25]),
        };

        // One unit: the first buyer above the cutoff takes it, and failing that the highest virtual value at the deadline.
        double cutoff = StubbornSeller.Believed(market).ScoringIn(0).SteadyCutoff(4, 0.095);
        double Revenue(double rate)
        {
            double above = rate * (1 - cutoff) / 2;
            double early = (1 + cutoff) / 2 * above / (above + 0.095) * (1 - Math.Exp(-above - 0.095));
            return early + (Math.Exp(-above - 0.095) * (cutoff - ((1 - Math.Exp(-rate * cutoff / 2)) * 2 / rate)));
        }

        Assert.Equal((0.75 * Revenue(2)) + (0.25 * Revenue(10)), StockSolver.Solve(market).NoLearningRevenue.Value, 5e-5);
    }

    [Fact]
    public void WithoutADeadline_EveryRivalEarnsWhatTheSolverSays() =>
        Simulated.AgreesWithTheSolver(Examples.Load("stock").With("at", null).With("deadline", null).With("units", 3).Solved(), batches: 16);

    [Fact]
    public void WithRisingValuations_EveryRivalEarnsWhatTheSolverSays() =>
        Simulated.AgreesWithTheSolver(Examples.Load("stock-flight").Solved(), batches: 16);

    [Fact]
    public void TablesAndCharts_ShowNoMoreSalesThanBuyers()
    {
        var solved = (SolvedStock)Examples.Load("stock").With("at", null).Solved();
        Assert.All(solved.ToJson()["postedPrices"].AsArray(), state => Assert.True(12 - (int)state["unitsLeft"] < (int)state["arrivals"]));
        Figure byArrivals = solved.Figures(default)[0];
        Assert.Equal(("Cutoffs over time by arrivals, with 10 units left", "6 arrivals"), (byArrivals.Title, byArrivals.Series[0].Name));
        Assert.All(StockTables.PostedRows(solved.Solution.Market), state => Assert.True(state.CanOccur(solved.Solution.Market)));
    }
}
