using System.Runtime.CompilerServices;

namespace Tarry.Stock.Solving;

/// <summary>
/// The march for a run of unit counts. W(m, x) is what waiting adds for a buyer of score x who has m units to compete for. It obeys
/// ∂W/∂t = (r + λ) W − g wherever it is above 0, with g = λ [W(x) + ∫ from x of S (q(m) − q(m − 1))] − r x taken after one more arrival.
/// With k units and waiting scores x₁ ≥ x₂ ≥ …, the seller's value is exactly Σⱼ [xⱼ + W(k − j + 1, xⱼ)], so waiting buyers never move
/// the cutoff, which is where W ends. S is the share of buyers above a score, W is 0 at the deadline, and revenue is Σₘ W(m, 0).
/// A curve holds each cell's average of −∂W/∂x = 1 − q: the share of her value that a buyer loses by waiting. In that form only
/// the few cells around the cutoff need a running sum, and those below it are independent of each other.
/// </summary>
internal sealed class UnitBlock
{
    // Without discounting, losses fade towards 0 without reaching it. Ending them here keeps subnormal numbers out.
    private const double Vanishing = 1e-100;
    private readonly Lattice lattice;
    private readonly ScoreGrid grid;
    private readonly StateTable? table;
    private readonly int firstUnit;
    private readonly int units;
    private readonly Execution execution;
    private readonly double least;
    private readonly double[] inverseWidths;

    // Three times in rotation, each by row and unit.
    private readonly Curves[] times;

    public UnitBlock(Lattice lattice, ScoreGrid grid, StateTable? table, int firstUnit, int units, Execution execution)
    {
        this.lattice = lattice;
        this.grid = grid;
        this.table = table;
        this.firstUnit = firstUnit;
        this.units = units;
        this.execution = execution;
        least = Vanishing * grid.Top;
        inverseWidths = Array.ConvertAll(grid.Widths, width => 1 / width);
        times = [.. Enumerable.Range(0, 3).Select(_ => new Curves(lattice.Widest * units, grid.Cells))];
    }

    /// <summary>W(m, 0) for each of this block's units at the opening, once the march has reached it.</summary>
    public IEnumerable<double> Values() => Enumerable.Range(lattice.RowOf(0, 0) * units, units).Select(curve =>
    {
        double value = 0;
        for (int cell = 0; cell < grid.Cells; cell++)
        {
            value += times[0][curve][cell] * grid.Widths[cell];
        }

        return value;
    });

    /// <param name="step">The time to compute; the two after it are done.</param>
    /// <param name="below">
    /// By row, the curves for one unit fewer than this block's first. The first block gets a single curve of ones.
    /// </param>
    /// <param name="above">Where to leave the same for the next block, if there is one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, Curves below, Curves? above)
    {
        Curves now = times[step % 3];
        Curves later = times[(step + 1) % 3];
        Curves latest = times[(step + 2) % 3];
        BeliefRow[] rows = lattice.Rows[step];
        int phase = lattice.Market.PhaseAt(lattice.Times[step]);
        double discountRate = lattice.Market.DiscountRate;
        Difference moving = lattice.DifferenceAt(step);
        for (int index = 0; index < rows.Length; index++)
        {
            ref readonly BeliefRow row = ref rows[index];
            bool stays = row.Next == index;
            int place = table?.PlaceOf(step, index) ?? -1;
            var kernel = new Kernel(grid.Shares[phase], row.Rate, discountRate, row.IsSteady ? default : moving, stays, execution);
            for (int unit = 0; unit < units; unit++)
            {
                int own = (index * units) + unit;
                int next = (row.Next * units) + unit;
                int laterCurve = (row.LaterRow * units) + unit;
                int latestCurve = (row.LatestRow * units) + unit;
                bool isLastUnit = firstUnit + unit == 1;
                (Curves source, int fewerCurve) = unit > 0 ? (now, next - 1) : (below, isLastUnit ? 0 : row.Next);

                // Above every input's reach, g is λ H(x) − r x for the last unit and − r x for the others.
                int reach = Math.Max(Math.Max(later.Reach(laterCurve), latest.Reach(latestCurve)), stays ? 0 : now.Reach(next));
                reach = isLastUnit ? ReachOfLastUnit(reach, row.Rate, phase) : Math.Max(reach, source.Reach(fewerCurve));
                double gain = (isLastUnit ? row.Rate * grid.Gains[phase][reach] : 0) - (discountRate * grid.Nodes[reach]);
                var curves = new Neighbours(
                    ref now.Start(own),
                    ref later.Start(laterCurve),
                    ref latest.Start(latestCurve),
                    ref now.Start(next),
                    ref source.Start(fewerCurve));
                WaitingEdge edge = FindEdge(kernel, curves, reach, gain);
                if (edge.Cell > 0)
                {
                    kernel.Fill(curves, edge.Cell);
                }

                now.SetReach(own, edge.Cell + 1);
                if (place >= 0 && table is not null && table.Keeps(firstUnit + unit))
                {
                    Record(
                        table.Entry(step, place, firstUnit + unit),
                        now[own],
                        Cutoff(kernel, edge, now[own], now[next], source[fewerCurve]));
                }
            }

            above?.Copy(index, now, (index * units) + units - 1);
        }
    }

    private int ReachOfLastUnit(int reach, double rate, int phase)
    {
        while (reach < grid.Cells && rate * grid.Gains[phase][reach] > lattice.Market.DiscountRate * grid.Nodes[reach])
        {
            reach++;
        }

        return reach;
    }

    // Walks down to the first node at which waiting is worth something, and sets the loss in the cell above that node.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WaitingEdge FindEdge(in Kernel kernel, scoped in Neighbours curves, int reach, double gain)
    {
        double[] widths = grid.Widths;
        double worth = gain;
        double worthAbove = gain;
        int cell = reach - 1;
        for (; (uint)cell < (uint)widths.Length; cell--)
        {
            double rise = kernel.Slope(
                cell, kernel.BeliefStays ? 0 : Unsafe.Add(ref curves.Same, cell), Unsafe.Add(ref curves.Fewer, cell));
            gain += widths[cell] * rise;
            worthAbove = worth;
            worth += widths[cell] * (rise + (kernel.Weights.Later * Unsafe.Add(ref curves.Later, cell))
                - (kernel.Weights.Latest * Unsafe.Add(ref curves.Latest, cell)));
            if (worth > 0 && worth * kernel.Scale(cell) is var value && value > least)
            {
                Unsafe.Add(ref curves.Own, cell) = value * inverseWidths[cell];
                break;
            }
        }

        return new WaitingEdge(cell, gain, worth, worthAbove);
    }

    // The root of g, which has a kink at or just above it and so is extended from below. Ahead of a rise in valuations
    // the seller waits although g is negative, and the cutoff is then where W itself ends.
    private double Cutoff(
        in Kernel kernel, WaitingEdge edge, ReadOnlySpan<double> losses, ReadOnlySpan<double> same, ReadOnlySpan<double> fewer)
    {
        int cell = edge.Cell;
        int under = Math.Max(cell - 1, 0);
        if (kernel.DiscountRate == 0 || cell < 0)
        {
            return kernel.DiscountRate == 0 ? grid.Top : 0;
        }

        double width = grid.Widths[cell];
        double gain = edge.Gain + (kernel.BeliefStays ? kernel.Rate * (1 - kernel.Shares[cell]) * losses[cell] * width : 0);
        double distanceToRoot = gain / kernel.Slope(under, same[under], fewer[under]);
        return grid.Nodes[cell]
            + (width * Math.Clamp(distanceToRoot > 0 ? distanceToRoot / width : edge.Worth / (edge.Worth - edge.WorthAbove), 0, 1));
    }

    // The backward difference can overshoot by a hair, but q lies between 0 and 1 and never falls.
    private void Record(Span<float> entry, ReadOnlySpan<double> losses, double cutoff)
    {
        entry[0] = (float)(cutoff / grid.Top);
        double factor = 0;
        for (int cell = 0; cell < losses.Length; cell++)
        {
            double found = 1 - losses[cell];
            factor = found > factor ? (found < 1 ? found : 1) : factor;
            entry[cell + 1] = (float)factor;
        }
    }

    /// <summary>The highest cell with a loss, or −1; g at its lower node; and W, before scaling, at both its nodes.</summary>
    private readonly record struct WaitingEdge(int Cell, double Gain, double Worth, double WorthAbove);
}
