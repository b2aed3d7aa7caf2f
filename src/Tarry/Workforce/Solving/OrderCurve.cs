using Tarry.Distributions;
using Tarry.Numerics;

namespace Tarry.Workforce.Solving;

/// <summary>
/// Weighted takings and consumer surplus against the share of customers who order, for any queue. The curve may have many peaks.
/// It is a benefit that does not depend on the queue less a convex cost of waiting, so a tree of the benefit's ranges of height
/// and slope shows most stretches to be monotone or too low without looking inside them.
/// </summary>
internal sealed class OrderCurve
{
    private readonly WorkforceMarket market;
    private readonly double takingsWeight, surplusWeight;
    private readonly OrderPoint[] nodes;
    private readonly Stretch[] tree;

    public OrderCurve(WorkforceMarket market, double takingsWeight = 1, double surplusWeight = 0)
    {
        this.market = market;
        this.takingsWeight = takingsWeight;
        this.surplusWeight = surplusWeight;
        nodes = Nodes(market.Valuation);
        tree = new Stretch[4 * nodes.Length];
        Build(1, 0, nodes.Length - 1);
    }

    /// <summary>How many queues have been surveyed.</summary>
    public int Surveys { get; private set; }

    public OrderPoint Peak(ServiceQueue queue) => new Survey(this, queue, floor: null).Best;

    /// <summary>The largest share that this queue can take.</summary>
    public double Limit(ServiceQueue queue) => Math.Min(1, queue.Servers / market.FullLoad);

    public OrderPoint At(ServiceQueue queue, double share) => Net(queue, Benefit(share));

    /// <summary>The smallest or largest share at which the curve meets a positive level; null if it stays below.</summary>
    public double? Crossing(ServiceQueue queue, double level, bool largest)
    {
        List<OrderPoint> points = new Survey(this, queue, level).Points;
        for (int step = 1; step < points.Count; step++)
        {
            int i = largest ? points.Count - step : step;
            OrderPoint low = points[i - 1];
            OrderPoint high = points[i];
            if (low.Value >= level != high.Value >= level)
            {
                return Roots.Find(
                    share => At(queue, share).Value - level, (low.Share, low.Value - level), (high.Share, high.Value - level));
            }
        }

        return null;
    }

    // Loops, since LINQ over numbers has to be compiled at each start of the tool.
    private OrderPoint[] Nodes(Distribution valuation)
    {
        double[] marks = valuation.Landmarks();
        IReadOnlyList<double> breaks = valuation.Breaks;
        double[] shares = new double[2 + marks.Length + (3 * breaks.Count)];
        int count = 1;
        shares[count++] = 1;
        foreach (double amount in marks)
        {
            shares[count++] = valuation.Survival(amount) is < 1 - 1e-6 and var share ? share : 1;
        }

        for (int i = 0; i < breaks.Count; i++)
        {
            // A break may be a kink, a gap or an atom: stand on it and close by on each side.
            double from = valuation.Survival(breaks[i]);
            shares[count++] = from;
            shares[count++] = Math.Min(1, from * (1 + 1e-10));
            shares[count++] = Math.Max(0, 1 - valuation.Cdf(breaks[i])) * (1 - 1e-10);
        }

        Array.Sort(shares);
        count = 1;
        foreach (double share in shares)
        {
            if (share > shares[count - 1] && share <= 1)
            {
                shares[count++] = share;
            }
        }

        var points = new OrderPoint[count];
        for (int i = 0; i < count; i++)
        {
            points[i] = Benefit(shares[i]);
        }

        return points;
    }

    private OrderPoint Benefit(double share)
    {
        double volume = market.DemandRate * market.UnitsPerJob;
        double marginal = market.Valuation.UpperQuantile(share);
        if (share == 0)
        {
            return new OrderPoint(0, 0, takingsWeight == 0 ? 0 : volume * takingsWeight * marginal, 0);
        }

        // One more order brings its valuation, and the price cut that wins it moves S/f from takings to surplus.
        double moved = surplusWeight == takingsWeight ? 0 : (surplusWeight - takingsWeight) * share / market.Valuation.Density(marginal);
        double surplus = surplusWeight == 0 ? 0 : surplusWeight * market.ConsumerSurplus(marginal);
        return new OrderPoint(
            share, (takingsWeight * volume * share * marginal) + surplus, volume * ((takingsWeight * marginal) + moved), 0);
    }

    private OrderPoint Net(ServiceQueue queue, OrderPoint benefit)
    {
        double weight = takingsWeight * market.WaitingCost;
        if (weight == 0)
        {
            return benefit;
        }

        (double length, double slope) =
            queue.Length(benefit.Share >= queue.Servers / market.FullLoad ? queue.Servers : benefit.Share * market.FullLoad);
        double costSlope = weight * slope * market.FullLoad;
        return new OrderPoint(
            benefit.Share,
            benefit.Value - (weight * length),
            double.IsInfinity(slope) ? -slope : benefit.Slope - costSlope,
            weight * length)
        {
            CostSlope = costSlope,
        };
    }

    private Stretch Build(int index, int first, int last)
    {
        if (last - first == 1)
        {
            // The chord covers a jump, and the steeper end bounds any rise between the nodes.
            OrderPoint low = nodes[first];
            OrderPoint high = nodes[last];
            double width = high.Share - low.Share;
            double chord = (high.Value - low.Value) / width;
            double bulge = low.Slope > 0 ? Math.Max(0, low.Slope - chord) * width : 0;
            return tree[index] = new Stretch(
                Math.Max(low.Value, high.Value) + bulge,
                Math.Min(chord, Math.Min(low.Slope, high.Slope)),
                Math.Max(chord, Math.Max(low.Slope, high.Slope)));
        }

        int middle = (first + last) / 2;
        Stretch left = Build(2 * index, first, middle);
        Stretch right = Build((2 * index) + 1, middle, last);
        return tree[index] = new Stretch(
            Math.Max(left.Top, right.Top), Math.Min(left.LeastSlope, right.LeastSlope), Math.Max(left.MostSlope, right.MostSlope));
    }

    /// <summary>The curve at one share. Its value and slope are net of the cost of waiting.</summary>
    internal readonly record struct OrderPoint(double Share, double Value, double Slope, double Cost)
    {
        public double CostSlope { get; init; }
    }

    private readonly record struct Stretch(double Top, double LeastSlope, double MostSlope);

    /// <summary>
    /// Points in order, between which the curve is monotone or stays under the floor. With no floor, the best so far is the floor.
    /// </summary>
    private sealed class Survey
    {
        private readonly OrderCurve curve;
        private readonly ServiceQueue queue;
        private readonly double? floor;
        private readonly OrderPoint end;

        public Survey(OrderCurve curve, ServiceQueue queue, double? floor)
        {
            this.curve = curve;
            this.queue = queue;
            this.floor = floor;
            curve.Surveys++;
            end = curve.At(queue, curve.Limit(queue));
            Points = [Best = curve.nodes[0]];
            Consider(end);
            Visit(1, 0, curve.nodes.Length - 1, curve.nodes[0], end);
        }

        public List<OrderPoint> Points { get; }

        public OrderPoint Best { get; private set; }

        private void Visit(int index, int first, int last, OrderPoint low, OrderPoint high)
        {
            if (high.Share <= low.Share)
            {
                return;
            }

            Stretch stretch = curve.tree[index];
            bool settled = stretch.LeastSlope > high.CostSlope || stretch.MostSlope < low.CostSlope
                || stretch.Top - low.Cost < (floor ?? Best.Value);
            if (!settled && last - first > 1)
            {
                int middle = (first + last) / 2;
                OrderPoint between = curve.nodes[middle].Share < end.Share ? Consider(curve.Net(queue, curve.nodes[middle])) : end;
                Visit(2 * index, first, middle, low, between);
                Visit((2 * index) + 1, middle, last, between, high);
                return;
            }

            if (!settled && low.Slope > 0 && high.Slope < 0)
            {
                double top = Roots.Find(share => curve.At(queue, share).Slope, (low.Share, low.Slope), (high.Share, high.Slope));
                Points.Add(Consider(curve.At(queue, top)));
            }

            Points.Add(high);
        }

        private OrderPoint Consider(OrderPoint point)
        {
            Best = point.Value > Best.Value ? point : Best;
            return point;
        }
    }
}
