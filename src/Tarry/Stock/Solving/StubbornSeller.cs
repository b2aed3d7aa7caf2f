namespace Tarry.Stock.Solving;

/// <summary>
/// Section 4.2's seller, who takes the prior's mean for the rate and never learns. Buyers know how she behaves and what the rate may
/// be, so her revenue is the virtual value that her cutoffs serve. For any cutoffs that fall with the stock, W(m, x) obeys the same
/// equation below the cutoff and is 0 above it; so one march finds her cutoffs and, beside them, their worth under each true rate.
/// </summary>
internal static class StubbornSeller
{
    private const double UsualUpdates = 6e7;
    private const double MostUpdates = 5e8;

    /// <summary>The market as she sees it.</summary>
    public static StockMarket Believed(StockMarket market)
    {
        var known = Arrivals.Poisson(market.Arrivals.Prior.ExpectedRate(0, 0));
        return market with { Arrivals = new CurvedArrivals(known, market.Arrivals.Curve), Goal = StockGoal.Revenue };
    }

    /// <summary>Null where the sale is too large for it.</summary>
    public static double? Revenue(StockMarket market)
    {
        StockMarket believed = Believed(market);
        IReadOnlyList<(double Rate, double Chance)> cases = market.Arrivals.Cases();
        if (market is { Deadline: null, LastChange: 0 })
        {
            Scoring scoring = believed.ScoringIn(0);
            double[] cutoffs = scoring.SteadyCutoffs(believed.Arrivals.ExpectedRate(0, 0), market.DiscountRate, market.Units);
            double[] prices = Array.ConvertAll(cutoffs, scoring.Valuation);
            double weight = market.Arrivals.Curve.WeightAt(0);
            return cases.Sum(one => one.Chance * scoring.SteadyEarnings(prices, weight * one.Rate, market.DiscountRate)[^1]);
        }

        foreach (double fineness in (double[])[8, 4, 2, 1, 0.5])
        {
            var resolution = new Resolution(fineness, Depth: 1);
            if (Lattice.Of(believed, resolution) is not { } lattice)
            {
                continue;
            }

            double updates = lattice.TotalRows * market.Units * resolution.Cells * (cases.Count + 1);
            if (updates <= (fineness > 1 ? UsualUpdates : MostUpdates))
            {
                ScoreGrid grid = new ScoreAxis(believed, lattice.HighestRate).Cut(resolution.Cells);
                double[] values = March(lattice, grid, [believed.Arrivals.Rates[0], .. cases.Select(one => one.Rate)]);

                // What the grid gets wrong for the rate that she believes, it gets about as wrong for the others.
                double correction = StockSolver.Solve(believed).Revenue / values[0];
                return correction * cases.Zip(values.Skip(1), (one, value) => one.Chance * value).Sum();
            }
        }

        return null;
    }

    /// <summary>The revenue under each rate, from cutoffs that are best for the first.</summary>
    private static double[] March(Lattice lattice, ScoreGrid grid, double[] rates)
    {
        StockMarket market = lattice.Market;
        int nodes = grid.Nodes.Length;
        double[][][] times = [.. Enumerable.Range(0, 3).Select(_ => Array.ConvertAll(rates, _ => new double[market.Units * nodes]))];
        int[] reaches = new int[market.Units];
        for (int step = lattice.Times.Length - 1; step >= 0; step--)
        {
            double time = lattice.Times[step];
            Difference weights = lattice.Rows[step][0].IsSteady ? default : lattice.DifferenceAt(step);
            for (int which = 0; which < rates.Length; which++)
            {
                var curves = new WaitingValues(times[step % 3][which], times[(step + 1) % 3][which], times[(step + 2) % 3][which]);
                double rate = rates[which] * market.Arrivals.Curve.WeightAt(time);
                Advance(grid, market.PhaseAt(time), rate, market.DiscountRate, weights, curves, reaches, findsCutoffs: which == 0);
            }
        }

        return Array.ConvertAll(times[0], values => Enumerable.Range(0, market.Units).Sum(unit => values[unit * nodes]));
    }

    // Reaches count the nodes under each cutoff. Tails hold ∫ S dW from each node up, for one unit fewer; for none, that is −H.
    private static void Advance(
        ScoreGrid grid,
        int phase,
        double rate,
        double discountRate,
        Difference weights,
        WaitingValues curves,
        int[] reaches,
        bool findsCutoffs)
    {
        double[] shares = grid.Shares[phase];
        double[] scales = Array.ConvertAll(shares, share => 1 / (weights.Inertia + discountRate + (rate * share)));
        double[] tails = Array.ConvertAll(grid.Gains[phase], gain => -gain);
        for (int unit = 0; unit < reaches.Length; unit++)
        {
            int first = unit * grid.Nodes.Length;
            int reach = findsCutoffs ? 0 : reaches[unit];
            double above = 0;
            double tail = 0;
            for (int node = shares.Length - 1; node >= 0; node--)
            {
                double history = (weights.Later * curves.Later[first + node]) - (weights.Latest * curves.Latest[first + node]);
                double arrivals = rate * (tail + (shares[node] * above) - tails[node]);
                double value = (history + arrivals - (discountRate * grid.Nodes[node])) * scales[node];
                reach = findsCutoffs && reach == 0 && value > 0 ? node + 1 : reach;
                value = node < reach ? value : 0;
                tail += shares[node] * (above - value);
                tails[node] = tail;
                curves.Now[first + node] = above = value;
            }

            reaches[unit] = reach;
        }
    }

    /// <summary>W by unit and node, at this time and the two after it.</summary>
    private readonly record struct WaitingValues(double[] Now, double[] Later, double[] Latest);
}
