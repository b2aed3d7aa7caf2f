using Tarry.Distributions;
using Tarry.Stock;
using Tarry.Stock.Solving;

namespace Tarry.Benchmarks.Cases;

/// <summary>Tickets sold over 30 days, at one of two rates, to ten buyers a seat on average.</summary>
internal sealed class StockBenchmark : InProcessBenchmark
{
    public override string Name => "stock";

    protected override string Sizes => "Stock, 50 to 500 units and ten times the buyers";

    public override Func<object> Work(int scale) => () => StockSolver.Solve(Tickets(50 * scale));

    public override IEnumerable<Comparison> Compare()
    {
        var runs = Clock.Race(() => StockSolver.Solve(Tickets(50), Execution.Fast).Revenue, () => StockSolver.Solve(Tickets(50), Execution.Scalar).Revenue);
        yield return Comparison.Faster("Stock, 50 units", runs[0].Cost, "Its scalar, single-thread form", runs[1].Cost, 3, runs[0].Answer == runs[1].Answer);
    }

    private static StockMarket Tickets(int units) => new()
    {
        Units = units,
        DiscountRate = 0.002,
        Deadline = 30,
        Valuation = Distribution.Lognormal(60, 0.5),
        Arrivals = Arrivals.Mixture([5.0 * units / 30, 15.0 * units / 30], [0.5, 0.5]),
    };
}
