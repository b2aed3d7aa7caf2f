using Tarry.Numerics;
using Tarry.Stock.Solving;

namespace Tarry.Stock.Selling;

/// <summary>
/// The cutoffs and discount factors of every state, for a running sale to look up. They never change, so sales can share them.
/// </summary>
internal sealed class SaleRules
{
    private const double Fineness = 4;
    private const double AffordableUpdates = 4e9;
    private const int OpeningRush = 48;
    private readonly Lattice lattice;
    private readonly StateTable table;
    private readonly ValuationMap[] maps;
    private readonly bool cutoffsMayRise;

    private SaleRules(Lattice lattice, int cells)
    {
        this.lattice = lattice;
        Cells = cells;
        ScoreGrid grid = new ScoreAxis(Market, lattice.HighestRate).CutForPrices(cells);
        table = StateTable.OfSale(lattice, grid);
        PatientMarch.Run(lattice, grid, table, Execution.Fast, CancellationToken.None);
        maps = [.. Enumerable.Range(0, Market.Phases).Select(phase => new ValuationMap(grid, phase))];
        cutoffsMayRise = Market.LastChange > 0;
    }

    public StockMarket Market => lattice.Market;

    /// <summary>The number of cells of ordinary width.</summary>
    public int Cells { get; }

    public static SaleRules Of(StockMarket market, Resolution solved)
    {
        for (double fineness = Fineness; fineness > 2; fineness--)
        {
            Resolution resolution = solved with { Fineness = fineness, Headroom = OpeningRush };
            if (Lattice.Of(market, resolution) is { } lattice
                && Workload.Of(lattice, resolution.Cells) is { IsWithinLimits: true, Updates: <= AffordableUpdates })
            {
                return new SaleRules(lattice, resolution.Cells);
            }
        }

        (Lattice standard, Resolution plain) = StockSolver.Standard(market);
        return new SaleRules(standard, plain.Cells);
    }

    public ValuationMap MapAt(double time) => maps[Market.PhaseAt(time)];

    public Blend At(double time, int arrivals) => table.At(time, arrivals);

    /// <summary>The valuation from which a buyer who arrives now is served at once.</summary>
    public double Cutoff(double time, int arrivals, int unitsLeft)
    {
        if (time >= Market.Deadline)
        {
            return MapAt(time).Reserve;
        }

        if (Market.DiscountRate == 0)
        {
            return double.PositiveInfinity;
        }

        return Market.ScoringIn(Market.PhaseAt(time)).Valuation(At(time, arrivals).Cutoff(unitsLeft));
    }

    /// <summary>
    /// When a waiting buyer of this score is served if nobody else comes: as the cutoff falls to her, at the deadline, or never.
    /// </summary>
    public double ServiceTime(double score, double now, int arrivals, int unitsLeft)
    {
        double Excess(double time) => At(time, arrivals).Cutoff(unitsLeft) - score;
        double closing = Market.Deadline ?? double.PositiveInfinity;
        if (now >= closing || Excess(now) <= 0)
        {
            return now;
        }

        if (Market.DiscountRate == 0)
        {
            return closing;
        }

        // Cutoffs only fall while nobody comes, unless valuations or the booking curve rise. Then every kept time must be tried in turn.
        double[] times = table.Times;
        int above = Grid.Floor(times, now);
        int below = times.Length;
        while (below - above > 1)
        {
            int halfway = below == times.Length ? below - 1 : (above + below) / 2;
            int tried = cutoffsMayRise ? above + 1 : halfway;
            (above, below) = table.IsCutoffAbove(tried, arrivals, unitsLeft, score) ? (tried, below) : (above, tried);
        }

        return below == times.Length
            ? closing
            : Roots.Find(Excess, Math.Max(now, times[above]), times[below], 1e-9 * (times[below] - times[above]));
    }
}
