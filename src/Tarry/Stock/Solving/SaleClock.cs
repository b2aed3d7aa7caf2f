using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>
/// Integrals over the time of a sale, in pieces that are short near the opening and that end wherever the market changes.
/// </summary>
internal sealed class SaleClock
{
    private const double DiscountedAway = 16;
    private readonly double[] edges;

    public SaleClock(StockMarket market)
    {
        End = market.Deadline ?? (market.LastChange + (DiscountedAway / market.DiscountRate));
        IEnumerable<double> early = Grid.Geometric(End / 4096, End / 4, 6);
        edges = [.. early.Concat(Grid.Even(0, End, 5)).Concat(market.Changes).Distinct().Order()];
    }

    /// <summary>The deadline, or when money is discounted away.</summary>
    public double End { get; }

    public double Integrate(Func<double, double> function) =>
        edges.Zip(edges.Skip(1), (from, to) => Quadrature.Gauss(function, from, to)).Sum();
}
