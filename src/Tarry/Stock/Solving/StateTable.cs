using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>
/// What a march found, kept for some of its times and counts and blended in between. An entry is a cutoff score as a share of
/// the grid's top, and then q for each cell. Once filled it never changes.
/// </summary>
internal sealed class StateTable
{
    private const int MostTimes = 160;
    private const int FewestTimes = 16;
    private const double MostNumbers = 48e6;
    private readonly Lattice lattice;
    private readonly double top;
    private readonly int width;
    private readonly int[] steps;
    private readonly int[] keptAt;
    private readonly UnitSlots slots;

    // By kept time. Its places are the known rates, and then these counts, rising.
    private readonly double[][] counts;
    private readonly float[][] entries;

    private StateTable(Lattice lattice, double top, int width, int[] steps, double[][] counts, UnitSlots slots)
    {
        this.slots = slots;
        this.lattice = lattice;
        this.top = top;
        this.width = width;
        this.steps = steps;
        this.counts = counts;
        Times = [.. steps.Select(step => lattice.Times[step])];
        keptAt = [.. lattice.Times.Select((_, step) => Array.BinarySearch(steps, step))];
        entries = [.. counts.Select(kept => new float[(lattice.Known + kept.Length) * PlaceSize])];
    }

    /// <summary>Rising from 0.</summary>
    public double[] Times { get; }

    private int PlaceSize => slots.Count * width;

    /// <summary>A table of the opening state alone.</summary>
    public static StateTable OfOpening(Lattice lattice, ScoreGrid grid)
    {
        int row = lattice.RowOf(0, 0);
        double[] counts = row < lattice.Known ? [] : [lattice.CountOf(0, row)];
        return new(lattice, grid.Top, grid.Cells + 1, [0], [counts], new UnitSlots(lattice.Market.Units, thinned: false));
    }

    /// <summary>A table of the whole sale, thinned until it fits in about 200 MB.</summary>
    public static StateTable OfSale(Lattice lattice, ScoreGrid grid, bool cutoffsOnly = false)
    {
        int width = cutoffsOnly ? 1 : grid.Cells + 1;
        int last = lattice.Times.Length - 1;
        var slots = new UnitSlots(lattice.Market.Units, thinned: true);

        // Cutoffs may jump where the market changes, so both sides of each change are kept.
        int[] beside = [.. Enumerable.Range(1, last).Where(lattice.ChangesAt).SelectMany(step => new[] { step - 1, step })];
        for (double thinning = 1; ; thinning *= 1.3)
        {
            int spans = Math.Min(last, Math.Max(FewestTimes, (int)(MostTimes / Math.Sqrt(thinning))));
            int[] steps = [.. Enumerable.Range(0, spans + 1).Select(i => (int)((long)last * i / Math.Max(spans, 1))).Union(beside).Order()];
            double[][] counts = [.. steps.Select(step => KeptCounts(lattice, step, thinning).ToArray())];
            if (counts.Sum(kept => (double)lattice.Known + kept.Length) * slots.Count * width <= MostNumbers || thinning > 1e4)
            {
                return new StateTable(lattice, grid.Top, width, steps, counts, slots);
            }
        }
    }

    /// <summary>Where a row of the lattice is kept; negative if it is not.</summary>
    public int PlaceOf(int step, int row)
    {
        if (keptAt[step] < 0)
        {
            return -1;
        }

        if (row < lattice.Known)
        {
            return row;
        }

        if (Array.BinarySearch(counts[keptAt[step]], lattice.CountOf(step, row)) is >= 0 and var index)
        {
            return lattice.Known + index;
        }

        return -1;
    }

    public bool Keeps(int units) => slots.Keeps(units);

    public Span<float> Entry(int step, int place, int units) =>
        entries[keptAt[step]].AsSpan((place * PlaceSize) + (slots[units] * width), width);

    public Blend At(double time, int count)
    {
        if (count > lattice.LastCount && lattice.Market is { Deadline: null, Arrivals.Prior: GammaArrivals gamma } market)
        {
            // Beyond the last count only the expected rate matters, and the last count had that rate at some other time.
            BookingCurve curve = market.Arrivals.Curve;
            time = Math.Max(curve.TimeOf(gamma.TimeOfSameRate(curve.Exposure(time), count, lattice.LastCount)), market.LastChange);
            count = lattice.LastCount;
        }

        int before = Grid.Floor(Times, time);
        int after = Math.Min(before + 1, Times.Length - 1);
        double weight = after == before ? 0 : (time - Times[before]) / (Times[after] - Times[before]);

        // Where many buyers come between two kept times, the count to compare with is the one with the same belief.
        double pace = time == Times[before] ? 0 : lattice.Market.Arrivals.SteadyPace(time, count);
        BookingCurve booking = lattice.Market.Arrivals.Curve;
        Blend.Pair PairAt(int kept, double share)
        {
            double more = Math.Truncate(pace * (booking.Exposure(Times[kept]) - booking.Exposure(time)));
            return Locate(kept, (int)Math.Clamp(count + more, 0, int.MaxValue), share);
        }

        Blend.Pair earlier = PairAt(before, 1 - weight);
        return new Blend(earlier, weight == 0 ? earlier with { Weight = 0, NextWeight = 0 } : PairAt(after, weight), width, top, slots);
    }

    /// <summary>Whether the cutoff at the kept time of this index is above a score. It spares a scan the blending.</summary>
    public bool IsCutoffAbove(int kept, int count, int units, double score)
    {
        double cutoff = count > lattice.LastCount
            ? At(Times[kept], count).Cutoff(units)
            : Math.Clamp(Locate(kept, count, 1).Read(slots[units] * width), 0, 1) * top;
        return cutoff > score;
    }

    private static IEnumerable<double> KeptCounts(Lattice lattice, int step, double thinning)
    {
        (int low, int high) = lattice.Band(step);
        for (int count = low; count < high; count += (int)Math.Clamp(thinning * lattice.Market.Arrivals.SlightEvidence(count), 1, high))
        {
            yield return count;
        }

        if (low <= high)
        {
            yield return high;
        }
    }

    private Blend.Pair Locate(int kept, int count, double weight)
    {
        int place = lattice.RowOf(steps[kept], count);
        int next = place;
        double share = 0;
        if (place >= lattice.Known)
        {
            double[] known = counts[kept];
            count = lattice.CountOf(steps[kept], place);
            int below = Grid.Floor(known, count);
            int above = Math.Min(below + 1, known.Length - 1);
            share = above == below ? 0 : (count - known[below]) / (known[above] - known[below]);
            place = lattice.Known + below;
            next = lattice.Known + (share == 0 ? below : above);
        }

        return new Blend.Pair(entries[kept], place * PlaceSize, next * PlaceSize, weight * (1 - share), weight * share);
    }
}

/// <summary>One time and count, as a weighted sum of four places in a <see cref="StateTable"/>.</summary>
internal readonly struct Blend(Blend.Pair earlier, Blend.Pair later, int width, double top, UnitSlots slots)
{
    public double Cutoff(int units) => Math.Clamp(Read(slots[units] * width), 0, 1) * top;

    /// <summary>A cell's average q for a buyer with this many units to compete for. It is 1 above the cutoff.</summary>
    public double DiscountFactor(int units, int cell) => Read((slots[units] * width) + 1 + cell);

    private double Read(int offset) => earlier.Read(offset) + later.Read(offset);

    /// <summary>Two neighbouring counts at one time.</summary>
    internal readonly record struct Pair(float[] Entries, int Start, int NextStart, double Weight, double NextWeight)
    {
        public double Read(int offset) => (Weight * Entries[Start + offset]) + (NextWeight * Entries[NextStart + offset]);
    }
}
