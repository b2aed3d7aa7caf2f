using Tarry.Benchmarks.Peers;
using Tarry.Distributions;
using Tarry.Pooling;

namespace Tarry.Benchmarks.Cases;

internal sealed class PoolingBenchmark : InProcessBenchmark
{
    private const double Tolerance = 1e-4, LargestValue = 4;
    private static readonly PoolingMarket Market = new()
    {
        ArrivalRate = 1,
        SupplierRate = 0.25,
        DiscountRate = 0.01,
        DecayRate = 0.1,
        ServiceCost = 0.4,
        Valuation = Distribution.Uniform(0, 1),
    };

    public override string Name => "pooling";

    protected override string Sizes => "Pooling stream, discount rate from 1% to 0.1% of arrivals";

    public override Func<object> Work(int scale) => () => PoolingSolver.Solve(Market with { DiscountRate = Market.DiscountRate / scale }, Tolerance);

    public override IEnumerable<Comparison> Compare()
    {
        static (double Profit, double Threshold) Solve(double tolerance)
        {
            PoolingSolution solution = PoolingSolver.Solve(Market, tolerance);
            return (solution.Profit(), solution.Threshold(1));
        }

        (double profit, double threshold) = Solve(Tolerance / 50);
        bool Close((double Profit, double Threshold) found) => Math.Abs((found.Profit / profit) - 1) <= Tolerance && Math.Abs((found.Threshold / threshold) - 1) <= Tolerance;

        // The baseline is told the cheapest of these grids that is good enough, and is not charged for finding it or for estimating its error.
        ValueIteration[] grids =
        [
            .. from cells in (int[])[50, 100, 200, 400, 800, 1600]
               from suppliers in (int[])[10, 20, 40]
               orderby (long)cells * cells * suppliers
               select new ValueIteration(Market, cells, suppliers, LargestValue),
        ];
        ValueIteration cheapest = grids.FirstOrDefault(grid => Close(grid.Solve(Tolerance / 2))) ?? grids[^1];
        var runs = Clock.Race(() => Solve(Tolerance), () => cheapest.Solve(Tolerance / 2));
        yield return Comparison.Faster("Pooling stream, error 1e-4", runs[0].Cost, "Value iteration", runs[1].Cost, 100, runs.All(run => Close(run.Answer)));
    }
}
