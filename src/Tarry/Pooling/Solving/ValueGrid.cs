using Tarry.Numerics;

namespace Tarry.Pooling.Solving;

/// <summary>
/// Collective values: even cells over a range that holds every threshold, then, for a market without suppliers, growing ones.
/// </summary>
internal sealed class ValueGrid
{
    // Without a supplier nothing bounds the collective value, and its effect fades only as a power.
    private const double FarEnd = 1000;
    private const double Growth = 24;
    private readonly double perStep;

    public ValueGrid(double range, int cells, bool extended)
    {
        List<double> places = [.. Grid.Even(0, range, cells + 1)];
        for (double step = range / cells; extended && places[^1] < FarEnd * range; step *= 1 + (Growth / cells))
        {
            places.Add(places[^1] + step);
        }

        Places = [.. places];
        Cells = cells;
        Range = range;
        perStep = cells / range;
    }

    public double[] Places { get; }

    /// <summary>The number of even cells.</summary>
    public int Cells { get; }

    /// <summary>Where the even cells end.</summary>
    public double Range { get; }

    /// <summary>The cell that holds a value; the last one for values beyond the grid.</summary>
    public int CellOf(double value) =>
        value < Range ? Math.Min((int)(value * perStep), Cells - 1) : Math.Min(Grid.Floor(Places, value), Places.Length - 2);

    /// <summary>Linear between values at the first places, and level beyond them.</summary>
    public double Interpolate(double[] values, double at)
    {
        int cell = CellOf(at);
        return cell >= values.Length - 1
            ? values[^1]
            : values[cell] + ((values[cell + 1] - values[cell]) * Math.Min(1, (at - Places[cell]) / (Places[cell + 1] - Places[cell])));
    }

    /// <summary>
    /// For each place, the chance that an arrival lifts the collective value past a point, averaged over each cell from that place on.
    /// These are differences of H, so they are exact for any distribution. A row ends where nobody reaches further.
    /// </summary>
    public double[][] Reach(VirtualValueTable table)
    {
        double[] even = [.. Places.Take(Cells + 1).Select(place => table.At(place).Excess)];
        double[][] rows = new double[Places.Length][];
        double[] row = new double[Places.Length];
        for (int from = 0; from < rows.Length; from++)
        {
            int count = 0;
            double excess = even[0];
            if (from > 0 && from < Cells)
            {
                // Among even cells only the distance matters.
                count = Math.Min(Cells - from, rows[0].Length);
                rows[0].AsSpan(0, count).CopyTo(row);
                excess = even[count];
            }

            for (int to = from + count + 1; to < Places.Length && excess > 0; to++)
            {
                double next = table.At(Places[to] - Places[from]).Excess;
                row[count++] = (excess - next) / (Places[to] - Places[to - 1]);
                excess = next;
            }

            rows[from] = row[..count];
        }

        return rows;
    }
}
