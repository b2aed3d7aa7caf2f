namespace Tarry.Pooling.Solving;

/// <summary>
/// Chooses how finely to solve. A coarse grid, on which a solve costs little, finds the range of collective values and how many
/// suppliers and seats matter. Then cells are halved until the answer stops moving, each solve starting from the last.
/// </summary>
internal sealed class Refinement(
    PoolingMarket market, VirtualValueTable table, double tolerance, int suppliers, CancellationToken cancellation)
{
    private const int CoarseCells = 48;
    private const int MostCells = 3072;
    private const int FirstSeats = 16;
    private const int MostSuppliers = 8192;

    // Limits on the work and memory of one solve: levels × stages, and that × cells.
    private const int MostStages = 40_000;
    private const long MostStates = 8_000_000;

    // Beyond this error there is no result.
    private const double LargestError = 5e-3;
    private readonly PolicyIteration iteration = new(market, table, cancellation);

    public PoolingSolution Solve()
    {
        int top = market.HasUnlimitedSupply ? 0 : suppliers + 4;
        var start = new EmptyValues(market.ArrivalRate * table.At(market.ServiceCost / 4).Excess, new double[top + 1]);
        int? seats = market.Seats > FirstSeats ? null : market.Seats;
        GridSolution solution = Fit(Rung(market.ServiceCost + (4 * table.Scale)), CoarseCells, seats, start);
        (solution, double truncation) = AddSuppliers(solution);
        if (market.Seats is > FirstSeats and int limit && AddSeats(solution, limit) is { } seated)
        {
            (solution, truncation) = AddSuppliers(seated);
        }

        double error;
        double lastChange = double.PositiveInfinity;
        do
        {
            GridSolution finer = Fit(solution.Policy.Grid.Range, 2 * solution.Policy.Grid.Cells, solution.Policy.Seats, solution.Values);
            double change = Change(solution, finer);

            // The error falls with the square of the cell, which would make it a third of the change; kinks make it less regular.
            // While one cell holds many riders' values, it falls only with the cell itself.
            bool isSlow = lastChange < 3 * change && finer.Policy.Grid.Range > table.Scale * finer.Policy.Grid.Cells;
            error = isSlow ? change : change / 2;
            lastChange = change;
            solution = finer;
        }
        while ((error > tolerance || solution.Policy.Grid.Cells < LeastCells) && CanHalve(solution.Policy));

        error += truncation;
        var accuracy = new Accuracy(solution.Converged && error <= Math.Max(LargestError, 2 * tolerance), error, iteration.Sweeps);
        return new PoolingSolution(market, table, solution, accuracy, serves: solution.Values.Rate > iteration.NegligibleRate);
    }

    // Discount factors are slopes, so they need a fine grid even where two coarse ones happen to agree on profit.
    private double LeastCells => 1.5 / Math.Sqrt(tolerance);

    private static bool CanHalve(DispatchPolicy policy) =>
        policy.Grid.Cells < MostCells && 2L * policy.Grid.Cells * policy.Stages * (policy.Top + 1) <= MostStates;

    // Ranges come from a fixed ladder, so that markets which differ little share a grid and compare without noise.
    private double Rung(double atLeast) =>
        table.Scale * Math.Pow(2, Math.Ceiling(4 * Math.Log2(Math.Max(atLeast / table.Scale, 1e-6))) / 4);

    /// <summary>Solves, moving the range until it just holds the highest threshold.</summary>
    private GridSolution Fit(double range, int cells, int? seats, EmptyValues start)
    {
        bool mayShrink = cells == CoarseCells;
        for (int attempt = 0; ; attempt++)
        {
            GridSolution solution = iteration.Solve(range, cells, seats, start, tolerance / 20);
            double highest = solution.Policy.HighestThreshold;
            double fitting = Rung(1.05 * highest);
            bool tooShort = highest >= range;
            bool tooLong = mayShrink && highest > 0 && fitting < range;
            if (!(tooShort || tooLong) || attempt == 40)
            {
                return solution with { Converged = solution.Converged && !tooShort };
            }

            mayShrink &= attempt < 20;
            range = tooLong ? fitting : Rung(range * (mayShrink ? 1.9 : 1.1));
            start = solution.Values;
        }
    }

    /// <summary>
    /// Doubles the number of suppliers that may wait until that changes nothing. Also returns what the last doubling changed.
    /// </summary>
    private (GridSolution Solution, double Error) AddSuppliers(GridSolution solution)
    {
        double change = 0;
        while (solution.Policy is { Top: > 0 } policy && 2 * policy.Top <= MostSuppliers
            && (change == 0 || 2 * policy.Top * policy.Stages <= MostStages))
        {
            GridSolution more = Fit(policy.Grid.Range, CoarseCells, policy.Seats, solution.Values.Stretched(2 * policy.Top));
            change = Change(solution, more);
            if (change <= tolerance / 4)
            {
                break;
            }

            solution = more;
        }

        return (solution, change);
    }

    /// <summary>
    /// Solves with the seats, or returns null if fewer already earn what no limit earns, so that the limit does not matter.
    /// </summary>
    private GridSolution? AddSeats(GridSolution bottomless, int limit)
    {
        for (int seats = FirstSeats; seats < limit; seats *= 2)
        {
            if (bottomless.Policy.MostValue(table, seats) < bottomless.Policy.Rule(1, 1).Threshold)
            {
                // So few seats fill long before the bottomless vehicle would leave.
                continue;
            }

            GridSolution seated = Fit(bottomless.Policy.Grid.Range, CoarseCells, seats, bottomless.Values);
            EmptyValues free =
                iteration.Solve(seated.Policy.Grid.Range, CoarseCells, seats: null, bottomless.Values, tolerance / 20).Values;
            if (free.Rate - seated.Values.Rate <= (tolerance / 50 * free.Rate) + iteration.NegligibleRate
                && free.Worths.Zip(seated.Values.Worths).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance / 10 * table.Scale))
            {
                return null;
            }
        }

        return Fit(bottomless.Policy.Grid.Range, CoarseCells, limit, bottomless.Values);
    }

    private double Change(GridSolution before, GridSolution after)
    {
        // A market that earns next to nothing is judged against a thousandth of what free service would bring in.
        double change = Math.Abs(after.Values.Rate - before.Values.Rate) / Math.Max(after.Values.Rate, 1e6 * iteration.NegligibleRate);
        double reachable = after.Policy.Seats is > FirstSeats and int seats
            ? after.Policy.MostValue(table, seats)
            : double.PositiveInfinity;
        for (int level = 1; level <= suppliers; level++)
        {
            // A large vehicle that always leaves full has thresholds that no load reaches, and whose size therefore decides nothing.
            double threshold = after.Policy.Rule(level, 1).Threshold;
            double moved = Math.Abs(threshold - before.Policy.Rule(level, 1).Threshold) / Math.Max(threshold, table.Scale);
            change = threshold > reachable ? change : Math.Max(change, moved);
        }

        return change;
    }
}
