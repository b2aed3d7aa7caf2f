using System.Runtime.CompilerServices;

namespace Tarry.Stock.Solving;

/// <summary>
/// The best posted prices for buyers who cannot wait: ∂R(k)/∂t = (r + λ) R(k) − λ [R(k) + H(R(k) − R(k − 1))], with the bracket
/// taken after one more arrival. H is linear within each cell.
/// </summary>
internal static class ShortLivedMarch
{
    /// <summary>
    /// The revenue from the opening. The table, if there is one, gets each state's marginal value of a unit as its cutoff.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Run(Lattice lattice, ScoreGrid grid, StateTable? table, CancellationToken cancellation)
    {
        int units = lattice.Market.Units;
        int width = units + 1;
        double discountRate = lattice.Market.DiscountRate;
        double[] nodes = grid.Nodes;
        double[][] times = [new double[lattice.Widest * width], new double[lattice.Widest * width], new double[lattice.Widest * width]];

        // Marginal values move little from one step to the next, so each search starts from the cell that it found then.
        int[] cells = new int[lattice.Widest * width];
        int[] laterCells = new int[cells.Length];
        for (int step = lattice.Times.Length - 1; step >= 0; step--)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] now = times[step % 3];
            double[] later = times[(step + 1) % 3];
            double[] latest = times[(step + 2) % 3];
            int phase = lattice.Market.PhaseAt(lattice.Times[step]);
            double[] gains = grid.Gains[phase];
            double[] shares = grid.Shares[phase];
            Difference moving = lattice.DifferenceAt(step);
            BeliefRow[] rows = lattice.Rows[step];
            (cells, laterCells) = (laterCells, cells);
            for (int index = 0; index < rows.Length; index++)
            {
                BeliefRow row = rows[index];
                Difference weights = row.IsSteady ? default : moving;
                double own = weights.Inertia + discountRate;
                double scale = 1 / (own + row.Rate);
                int place = table?.PlaceOf(step, index) ?? -1;
                for (int unit = 1; unit <= units; unit++)
                {
                    int here = (index * width) + unit;
                    int next = (row.Next * width) + unit;
                    double history =
                        (weights.Later * later[(row.LaterRow * width) + unit]) - (weights.Latest * latest[(row.LatestRow * width) + unit]);

                    // With the belief moving the marginal value is known. Otherwise it is the root of own × x − λ H(x) = target.
                    bool stays = here == next;
                    (double slope, double rate, double target) = stays
                        ? (own, row.Rate, history - (own * now[here - 1]))
                        : (1, 0, now[next] - now[next - 1]);
                    int cell = laterCells[(row.LaterRow * width) + unit];
                    while (cell > 0 && (slope * nodes[cell]) - (rate * gains[cell]) > target)
                    {
                        cell--;
                    }

                    while (cell < shares.Length - 1 && (slope * nodes[cell + 1]) - (rate * gains[cell + 1]) <= target)
                    {
                        cell++;
                    }

                    cells[here] = cell;
                    now[here] = stays
                        ? now[here - 1] + ((target + (rate * (gains[cell] + (shares[cell] * nodes[cell])))) / (own + (rate * shares[cell])))
                        : (history + (row.Rate * (now[next] + Math.Max(0, gains[cell] - (shares[cell] * (target - nodes[cell])))))) * scale;
                    if (place >= 0 && table is not null && table.Keeps(unit))
                    {
                        table.Entry(step, place, unit)[0] = (float)((now[here] - now[here - 1]) / grid.Top);
                    }
                }
            }
        }

        return times[0][(lattice.RowOf(0, 0) * width) + units];
    }
}
