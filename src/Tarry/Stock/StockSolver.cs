using Tarry.Numerics;
using Tarry.Stock.Solving;

namespace Tarry.Stock;

/// <summary>Finds the optimal mechanism of Gershkov, Moldovanu and Strack for a fixed stock and buyers who can wait.</summary>
public static class StockSolver
{
    // Grids are doubled until the error is under Aim. Beyond CheapUpdates, only an error above Acceptable is worth more work.
    private const double Aim = 5e-5;
    private const double Acceptable = 1e-3;
    internal const double Converged = 5e-3;
    private const double CheapUpdates = 6e8;
    private const double DearUpdates = 1e10;
    private const double Finest = 32;
    private const double Thinning = 1e-5;
    private static readonly Resolution Thorough = new(Fineness: 2, Depth: 14);
    private static readonly Resolution Thrifty = new(Fineness: 2, Depth: 9);
    private static readonly Resolution Lean = new(Fineness: 1, Depth: 8);

    /// <summary>Solves the market on ever finer grids and extrapolates.</summary>
    /// <exception cref="BadInputException">The inputs do not fit together, or the sale is beyond the solver's limits.</exception>
    public static StockSolution Solve(StockMarket market, CancellationToken cancellation = default) =>
        Solve(market, Execution.Fast, cancellation);

    internal static StockSolution Solve(StockMarket market, Execution execution, CancellationToken cancellation = default)
    {
        market.Check();
        if (WithinLimits(market) is not var (standard, resolution))
        {
            return ScaleModel.Solve(market, cancellation) ?? throw Refusal(market);
        }

        if (market is { Deadline: null, LastChange: 0, IsRateUnknown: false })
        {
            SaleYield steady = Steady(market, market.Arrivals.ExpectedRate(0, 0));
            return new StockSolution(market, resolution, steady, new Accuracy(true, 1e-15 * market.Units, 0));
        }

        var axis = new ScoreAxis(market, standard.HighestRate);
        ScoreAxis posted = market.Goal == StockGoal.Revenue
            ? axis
            : new ScoreAxis(market with { Goal = StockGoal.Revenue }, standard.HighestRate);
        SaleYield coarser = default;
        SaleYield best = default;
        double error = double.PositiveInfinity;
        int marches = 0;
        Resolution finest = resolution;
        for (Resolution next = resolution with { Fineness = resolution.Fineness / 4 };
            error > Aim && next.Fineness <= Finest;
            next = next.Doubled())
        {
            Lattice? lattice = next == resolution ? standard : Lattice.Of(market, next);
            var load = Workload.Of(lattice, next.Cells + axis.ExtraCells);
            if (lattice is null || (marches >= 3 && (!load.IsWithinLimits || (load.Updates > CheapUpdates && error <= Acceptable))))
            {
                break;
            }

            SaleYield found = March(lattice, axis.Cut(next.Cells), posted.Cut(2 * next.Cells), execution, cancellation);
            SaleYield extrapolated = found.Extrapolated(coarser);

            // The distance between two extrapolations is the error of the earlier one, and so errs on the safe side.
            error = ++marches >= 3 ? extrapolated.Distance(best) + (market.Arrivals.Rates.Count == 1 ? 0 : Math.Exp(-next.Depth)) : error;
            coarser = found;
            best = extrapolated;
            finest = next;
        }

        return new StockSolution(market, finest, best.Ordered(market.Goal, error), new Accuracy(error <= Converged, error, marches));
    }

    /// <summary>The lattice that every solve goes through.</summary>
    /// <exception cref="BadInputException">The sale is beyond the limits.</exception>
    internal static (Lattice Lattice, Resolution Resolution) Standard(StockMarket market) => WithinLimits(market) ?? throw Refusal(market);

    private static (Lattice Lattice, Resolution Resolution)? WithinLimits(StockMarket market)
    {
        foreach ((Resolution resolution, double budget)
            in new[] { (Thorough, CheapUpdates), (Thrifty, DearUpdates), (Lean, double.MaxValue) })
        {
            if (Lattice.Of(market, resolution) is { } lattice && Workload.Of(lattice, resolution.Cells) is { IsWithinLimits: true } load
                && load.Updates <= budget)
            {
                return (lattice, resolution);
            }
        }

        return null;
    }

    private static BadInputException Refusal(StockMarket market) => Workload.Of(Lattice.Of(market, Lean), Lean.Cells).Refusal();

    // With a known rate and no deadline, cutoffs only rise. Nobody waits, and each cutoff is a posted price (section 5.2.1).
    private static SaleYield Steady(StockMarket market, double rate)
    {
        double[] Cutoffs(StockGoal goal) => new Scoring(market.Valuation, goal).SteadyCutoffs(rate, market.DiscountRate, market.Units);
        double revenue = Cutoffs(StockGoal.Revenue).Sum();
        if (market.Goal == StockGoal.Revenue)
        {
            return new SaleYield(revenue, revenue, revenue);
        }

        double[] prices = Cutoffs(StockGoal.Welfare);
        return new SaleYield(prices.Sum(), market.ScoringIn(0).SteadyEarnings(prices, rate, market.DiscountRate)[^1], revenue);
    }

    private static SaleYield March(Lattice lattice, ScoreGrid grid, ScoreGrid posted, Execution execution, CancellationToken cancellation)
    {
        // The march for short-lived buyers is one thread's work, whose core then joins the other march.
        double Run(int which) => which == 0
            ? PatientMarch.Run(lattice, grid, table: null, execution, cancellation)
            : ShortLivedMarch.Run(lattice, posted, table: null, cancellation);
        double[] found = execution == Execution.Scalar ? [Run(0), Run(1)] : Cores.Map(2, Run, cancellation);
        double goal = found[0];
        double revenue = goal;
        if (lattice.Market.Goal == StockGoal.Welfare)
        {
            // Pivot payments leave each buyer what she adds to welfare. Summed over buyers, that is welfare's slope in the share who take
            // part.
            revenue -= (goal - PatientMarch.Run(lattice, grid.Thinned(1 - Thinning), table: null, execution, cancellation)) / Thinning;
        }

        return new SaleYield(goal, revenue, found[1]);
    }
}
