using Tarry.Numerics;

namespace Tarry.Distributions;

/// <summary>
/// Myerson's ironing: the virtual value is the slope of the concave hull of revenue against the share who accept.
/// A grid only shows where the hull leaves the curve; the ends of each bridge, and all values off the bridges, are exact.
/// </summary>
internal sealed class IronedVirtualValue : IVirtualValue
{
    private const double Noise = 1e-11;
    private readonly Func<double, double> share;
    private readonly Func<double, double> density;

    // The hull's vertices by rising price. Edge i joins vertices i and i + 1; levels holds each edge's two end values in turn.
    private readonly double[] prices;
    private readonly double[] levels;

    /// <param name="share">The share who accept a price.</param>
    /// <param name="density">How fast that share falls.</param>
    /// <param name="landmarks">Prices between which both are smooth.</param>
    public IronedVirtualValue(Func<double, double> share, Func<double, double> density, IEnumerable<double> landmarks)
    {
        this.share = share;
        this.density = density;
        RevenuePoint[] curve = Trace(landmarks);
        if (BesideKinks(curve) is { Count: > 0 } beside)
        {
            curve = Trace([.. curve.Select(point => point.Price), .. beside]);
        }

        List<IronedRange> bridges = FindBridges(curve);
        for (int turn = 0; turn < 8 && PeaksAbove(bridges, curve) is { Count: > 0 } peaks; turn++)
        {
            curve = Trace(
                [.. curve.Select(point => point.Price), .. peaks, .. bridges.SelectMany(bridge => new[] { bridge.From, bridge.To })]);
            bridges = FindBridges(curve);
        }

        Ironed = bridges;
        prices = Vertices(curve, bridges);
        levels = EdgeLevels(bridges);
    }

    public IReadOnlyList<IronedRange> Ironed { get; }

    public double At(double amount)
    {
        int edge = Grid.Floor(prices, amount);
        if (edge < 0)
        {
            return Math.Min(Raw(amount), levels[0]);
        }

        if (edge == prices.Length - 1)
        {
            return Math.Max(Raw(amount), levels[^1]);
        }

        if (levels[2 * edge] == levels[(2 * edge) + 1])
        {
            return levels[2 * edge];
        }

        return Math.Clamp(Raw(amount), levels[2 * edge], levels[(2 * edge) + 1]);
    }

    public double Inverse(double level)
    {
        int below = Grid.Floor(levels, Math.BitDecrement(level));
        int edge = below >> 1;
        if (below == levels.Length - 1)
        {
            double top = prices[^1];
            return share(Math.BitIncrement(top)) == 0
                ? Math.BitIncrement(top)
                : Roots.FindAbove(price => Raw(price) - level, top, Math.Abs(top));
        }

        return below % 2 != 0
            ? prices[edge + 1]
            : Roots.Find(price => Raw(price) - level, (prices[edge], levels[below] - level), (prices[edge + 1], levels[below + 1] - level));
    }

    private double Raw(double price) => share(price) is > 0 and var accepting ? price - (accepting / density(price)) : price;

    // The values just inside a cell, since the density may jump at its ends.
    private (double Low, double High) RawWithin(double from, double to) => (Raw(Math.BitIncrement(from)), Raw(Math.BitDecrement(to)));

    private RevenuePoint[] Trace(IEnumerable<double> landmarks)
    {
        List<RevenuePoint> curve = [];
        foreach (double price in landmarks.Where(double.IsFinite).Order())
        {
            // Landmarks a rounding error apart would make slopes of noise; the higher stands for both.
            var point = new RevenuePoint(price, share(price));
            if (curve.Count > 1 && price - curve[^1].Price <= Noise * Math.Abs(price))
            {
                curve[^1] = curve[^1].Share - point.Share > 1e-9 ? curve[^1] : point;
            }
            else if (curve.Count == 0 || price > curve[^1].Price)
            {
                curve.Add(point);
            }
        }

        return [.. curve];
    }

    // Where the raw value drops at a landmark the curve has a dent, which the hull sees only from close by.
    private List<double> BesideKinks(RevenuePoint[] curve)
    {
        List<double> beside = [];
        for (int i = 1; i < curve.Length - 1; i++)
        {
            double price = curve[i].Price;
            if (Raw(Math.BitDecrement(price)) - Raw(Math.BitIncrement(price)) > 1e-6 * Math.Abs(price))
            {
                beside.AddRange(double.Lerp(price, curve[i - 1].Price, 0.01), double.Lerp(price, curve[i + 1].Price, 0.01));
            }
        }

        return beside;
    }

    // Between two landmarks that both lie under a bridge, the curve may still rise above it.
    private List<double> PeaksAbove(List<IronedRange> bridges, RevenuePoint[] curve)
    {
        List<double> peaks = [];
        double[] places = [.. curve.Select(point => point.Price)];
        foreach ((double from, double to, double level) in bridges)
        {
            double height = ((from - level) * share(from)) + (Noise * Math.Abs(from * share(from)));
            for (int cell = Grid.Floor(places, from) + 1; cell + 1 < places.Length && places[cell + 1] <= to; cell++)
            {
                if (PeakWithin(places[cell], places[cell + 1], level) is { } peak && (peak - level) * share(peak) > height)
                {
                    peaks.Add(peak);
                }
            }
        }

        return peaks;
    }

    private double? PeakWithin(double from, double to, double level)
    {
        (double low, double high) = RawWithin(from, to);
        return low < level && level < high ? Roots.Find(price => Raw(price) - level, (from, low - level), (to, high - level)) : null;
    }

    private List<IronedRange> FindBridges(RevenuePoint[] curve)
    {
        // The monotone chain, with slopes that rise with the price.
        List<int> hull = [];
        for (int i = 0; i < curve.Length; i++)
        {
            while (hull.Count > 1 && Sag(curve[hull[^2]], curve[hull[^1]], curve[i]) >= 0)
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(i);
        }

        List<IronedRange> bridges = [];
        for (int i = 0; i + 1 < hull.Count; i++)
        {
            int low = hull[i];
            int high = hull[i + 1];
            if (LeavesCurve(curve, low, high))
            {
                IronedRange bridge = Tangent(curve, low, high);

                // Sliding the ends outwards can make neighbours overlap. Then one bridge spans both.
                while (bridges.Count > 0 && (bridges[^1].To > bridge.From || bridges[^1].Level > bridge.Level))
                {
                    bridge = Bridge(bridges[^1].From, bridge.To);
                    bridges.RemoveAt(bridges.Count - 1);
                }

                bridges.Add(bridge);
            }
        }

        return bridges;
    }

    private bool LeavesCurve(RevenuePoint[] curve, int low, int high)
    {
        // Just above an atom the share has dropped at one price, so a single cell can sag too.
        RevenuePoint first = curve[low];
        RevenuePoint last = curve[high];
        RevenuePoint aboveAtom = new(first.Price, share(Math.BitIncrement(first.Price)));
        double rounding = Noise * (Math.Abs(first.Revenue) + Math.Abs(last.Revenue)) * (first.Share - last.Share + (1e-3 * first.Share));
        bool hasAtom = first.Share - aboveAtom.Share > 1e-9;
        return first.Share - last.Share > 1e-9 * first.Share
            && (hasAtom || curve[(low + 1)..high].Any(point => Sag(first, point, last) > rounding));
    }

    // Slides both ends to where the bridge touches the curve. The slope's error is squared at each turn.
    private IronedRange Tangent(RevenuePoint[] curve, int low, int high)
    {
        IronedRange bridge = Bridge(curve[low].Price, curve[high].Price);
        for (int turn = 0; turn < 6; turn++)
        {
            double from = BestNear(curve, low, bridge.Level);
            double to = BestNear(curve, high, bridge.Level);
            if (share(from) <= share(to) || (from == bridge.From && to == bridge.To))
            {
                break;
            }

            bridge = Bridge(from, to);
        }

        return bridge;
    }

    private IronedRange Bridge(double from, double to)
    {
        RevenuePoint first = new(from, share(from));
        RevenuePoint last = new(to, share(to));
        return new IronedRange(from, to, (first.Revenue - last.Revenue) / (first.Share - last.Share));
    }

    private double BestNear(RevenuePoint[] curve, int index, double level)
    {
        double best = curve[index].Price;
        for (int cell = Math.Max(index - 1, 0); cell <= Math.Min(index, curve.Length - 2); cell++)
        {
            if (PeakWithin(curve[cell].Price, curve[cell + 1].Price, level) is { } peak
                && (peak - level) * share(peak) >= (best - level) * share(best))
            {
                best = peak;
            }
        }

        return best;
    }

    private static double[] Vertices(RevenuePoint[] curve, List<IronedRange> bridges)
    {
        double[] starts = [.. bridges.Select(bridge => bridge.From)];
        IEnumerable<double> uncovered = curve.Select(point => point.Price)
            .Where(price => Grid.Floor(starts, price) is var bridge && (bridge < 0 || price > bridges[bridge].To));
        return [.. uncovered.Concat(starts).Concat(bridges.Select(bridge => bridge.To)).Distinct().Order()];
    }

    private double[] EdgeLevels(List<IronedRange> bridges)
    {
        double[] ends = new double[2 * (prices.Length - 1)];
        double floor = double.NegativeInfinity;
        for (int edge = 0, next = 0; edge < prices.Length - 1; edge++)
        {
            double ceiling = next < bridges.Count ? bridges[next].Level : double.PositiveInfinity;
            bool isBridge = next < bridges.Count && bridges[next].From == prices[edge];
            (double low, double high) = isBridge ? (ceiling, ceiling) : RawWithin(prices[edge], prices[edge + 1]);
            next += isBridge ? 1 : 0;

            // A dip too small for the grid to show is held level, so that the result never falls.
            ends[2 * edge] = floor = Math.Max(floor, Math.Min(low, ceiling));
            ends[(2 * edge) + 1] = floor = Math.Max(floor, Math.Min(high, ceiling));
        }

        return ends;
    }

    // How far the middle point lies under the chord, times the chord's width.
    private static double Sag(RevenuePoint first, RevenuePoint middle, RevenuePoint last) =>
        ((first.Revenue - last.Revenue) * (middle.Share - last.Share)) - ((middle.Revenue - last.Revenue) * (first.Share - last.Share));

    private readonly record struct RevenuePoint(double Price, double Share)
    {
        public double Revenue => Price * Share;
    }
}
