using Tarry.Stock.Selling;

namespace Tarry.Stock.Solving;

/// <summary>Solves one state as the opening of a sale of its own, on grids that close in on its cutoff.</summary>
internal static class StateSolver
{
    private const double Aim = 1e-4;
    private const double CheapUpdates = 3e8;
    private const double Finest = 16;
    private const double ClosestNode = 1e-4;
    private const double Widening = 1.3;

    public static StockPrices Solve(StockMarket market, StockState state, CancellationToken cancellation)
    {
        bool closing = state.Time == market.Deadline;
        Scoring scoring = market.ScoringIn(market.PhaseAt(state.Time));
        double[] waiting =
            [.. state.Waiting.Select((valuation, i) => ScoreOf(market, state, valuation, i)).Where(score => score >= 0).OrderDescending()];
        double rate = market.Arrivals.ExpectedRate(state.Time, state.Arrivals);
        if (closing)
        {
            return new StockPrices(scoring.Reserve, rate, PriceCurve.OfAuction(scoring, waiting, state.UnitsLeft), scoring);
        }

        StockMarket rest = market.RestFrom(state);
        (Lattice standard, Resolution resolution) = StockSolver.Standard(rest);
        var axis = new ScoreAxis(rest, standard.HighestRate);
        (ScoreGrid Grid, Blend Opening) March(Lattice lattice, ScoreGrid grid)
        {
            var table = StateTable.OfOpening(lattice, grid);
            PatientMarch.Run(lattice, grid, table, Execution.Fast, cancellation);
            return (grid, table.At(0, 0));
        }

        resolution = resolution with { Fineness = 1 };
        (ScoreGrid Grid, Blend Opening) found = March(Lattice.Of(rest, resolution) ?? standard, axis.Cut(resolution.Cells));
        for (double change = double.PositiveInfinity; change > Aim && resolution.Fineness < Finest;)
        {
            resolution = resolution.Doubled();
            double cutoff = found.Opening.Cutoff(rest.Units);
            double before = scoring.Valuation(cutoff);
            Lattice? lattice = resolution.Fineness == 2 ? standard : Lattice.Of(rest, resolution);
            ScoreGrid grid = axis.CutForPrices(resolution.Cells, Around(cutoff, before));
            if (lattice is null
                || Workload.Of(lattice, grid.Cells) is var load
                && (!load.IsWithinLimits || (lattice != standard && load.Updates > CheapUpdates)))
            {
                break;
            }

            found = March(lattice, grid);
            change = lattice == standard
                ? change
                : Math.Abs(scoring.Valuation(found.Opening.Cutoff(rest.Units)) - before) / (before + double.Epsilon);
        }

        // A waiting buyer above the cutoff is served before the newcomer is priced.
        int served = waiting.TakeWhile((score, rank) => rank < rest.Units && score >= found.Opening.Cutoff(rest.Units - rank)).Count();
        var map = new ValuationMap(found.Grid, phase: 0);
        var curve = new PriceCurve();
        curve.Trace(map, found.Opening, rest.Units - served, waiting.AsSpan(served));
        return new StockPrices(
            market.DiscountRate == 0 ? double.PositiveInfinity : scoring.Valuation(found.Opening.Cutoff(rest.Units)), rate, curve, scoring);
    }

    private static double ScoreOf(StockMarket market, StockState state, double valuation, int index) =>
        market.ScoringIn(market.PhaseAt(state.WaitingSince.Count > 0 ? state.WaitingSince[index] : state.Time)) is var scoring
            && valuation >= scoring.Reserve
            ? Math.Max(0, scoring.Of(valuation))
            : -1;

    // Nodes on both sides of a score, ever further apart.
    private static IEnumerable<double> Around(double score, double scale) =>
        Enumerable.Range(0, 20).Select(step => ClosestNode * scale * (Math.Pow(Widening, step + 0.5) - 1) / (Widening - 1))
            .SelectMany(distance => new[] { score - distance, score + distance });
}
