using System.Numerics;
using Tarry.Pooling;

namespace Tarry.Benchmarks.Peers;

/// <summary>
/// The Bellman equation of Theorem 2 in Dogan and Jacquillat, swept until the contraction bound is met. To be a fair baseline
/// it takes the value as piecewise linear, which is of second order, and sums over jumps with SIMD. Valuations must have a top.
/// </summary>
internal sealed class ValueIteration
{
    private readonly PoolingMarket market;
    private readonly int cells, suppliers;
    private readonly double step;
    private readonly double[] jumps, carried, ofNode, ofNodeBelow;

    public ValueIteration(PoolingMarket market, int cells, int suppliers, double largestValue)
    {
        (this.market, this.cells, this.suppliers, step) = (market, cells, suppliers, largestValue / cells);

        // The weight of each node in E V(Φ + φ⁺) is a second difference of H(z) = E(φ − z)⁺.
        double Excess(int node) => market.Valuation.Demand.Profit(Math.Max(node, 0) * step) - (Math.Min(node, 0) * step);
        jumps = [.. Enumerable.Range(0, (int)(market.Valuation.Max / step) + 2).Select(node => (Excess(node - 1) - (2 * Excess(node)) + Excess(node + 1)) / step)];

        // Decay until the next event, integrated exactly from one node to the one below.
        (carried, ofNode, ofNodeBelow) = (new double[cells + 1], new double[cells + 1], new double[cells + 1]);
        ofNode[0] = 1 / Pace;
        for (int node = 1; node <= cells; node++)
        {
            double ratio = (node - 1.0) / node;
            carried[node] = Math.Pow(ratio, Pace / market.DecayRate);
            double mass = (1 - carried[node]) / Pace;
            ofNode[node] = (node * (1 - (carried[node] * ratio)) / (Pace + market.DecayRate)) - ((node - 1) * mass);
            ofNodeBelow[node] = mass - ofNode[node];
        }
    }

    private double Pace => market.DiscountRate + market.ArrivalRate + market.SupplierRate;

    /// <summary>The profit with no supplier, and the threshold for one.</summary>
    public (double Profit, double Threshold) Solve(double tolerance)
    {
        double[][] Table() => [.. Enumerable.Range(0, suppliers + 1).Select(_ => new double[cells + 1 + jumps.Length])];
        (double[][] values, double[][] next) = (Table(), Table());
        double threshold = 0, change;
        do
        {
            change = 0;
            for (int level = suppliers; level >= 0; level--)
            {
                double crossing = Sweep(level, values, next[level], ref change);
                threshold = level == 1 ? crossing : threshold;
            }

            (values, next) = (next, values);
        }
        while (change * (Pace - market.DiscountRate) / market.DiscountRate > tolerance * values[0][0]);
        return (values[0][0], threshold);
    }

    private double Sweep(int level, double[][] values, double[] next, ref double change)
    {
        (double[] own, double[] above) = (values[level], values[Math.Min(level + 1, suppliers)]);
        double served = level == 0 ? double.NegativeInfinity : values[level - 1][0] - market.ServiceCost;
        double waiting = 0, flowBelow = 0, gainBelow = 0;
        int node = 0;
        for (; node <= cells; node++)
        {
            double flow = (market.ArrivalRate * Dot(jumps, own.AsSpan(node))) + (market.SupplierRate * above[node]);
            waiting = (carried[node] * waiting) + (ofNode[node] * flow) + (ofNodeBelow[node] * flowBelow);
            double gain = waiting - served - (node * step);
            if (gain < 0)
            {
                // Theorem 3: from here up it is best to serve, so no more integrals are needed.
                for (int rest = node; rest < next.Length; rest++)
                {
                    next[rest] = served + (rest * step);
                }

                change = Math.Max(change, Math.Abs(next[cells] - own[cells]));
                return (node - (gain / (gain - gainBelow))) * step;
            }

            change = Math.Max(change, Math.Abs(waiting - own[node]));
            (next[node], flowBelow, gainBelow) = (waiting, flow, gain);
        }

        for (; node < next.Length; node++)
        {
            next[node] = (2 * next[node - 1]) - next[node - 2];
        }

        return double.PositiveInfinity;
    }

    private static double Dot(ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
    {
        (Vector<double> sums, int index) = (Vector<double>.Zero, 0);
        for (; index + Vector<double>.Count <= weights.Length; index += Vector<double>.Count)
        {
            sums += new Vector<double>(weights[index..]) * new Vector<double>(values[index..]);
        }

        double sum = Vector.Sum(sums);
        for (; index < weights.Length; index++)
        {
            sum += weights[index] * values[index];
        }

        return sum;
    }
}
