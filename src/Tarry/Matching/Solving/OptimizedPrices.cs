using Tarry.Numerics;

namespace Tarry.Matching.Solving;

/// <summary>
/// The base prices with the highest exact expected profit. Unlike the fluid ones they need not balance the two sides:
/// it pays to keep a surplus of whoever minds waiting less, and to trade less where waiting is dear.
/// </summary>
internal static class OptimizedPrices
{
    /// <summary>
    /// The most by which the roots of the two sides' expected orders may differ: about two standard deviations of the final queue.
    /// Beyond it, a late order of the long side has next to no chance, and the price that repays its wait has no bound.
    /// </summary>
    public const double WidestImbalance = 1.5;

    private const int Points = 13;

    /// <summary>Never worse than the fluid prices, nor than not trading.</summary>
    public static PricePair Find(MatchingMarket market, PricePair fluid, CancellationToken cancellation)
    {
        if (!fluid.Trades)
        {
            return PricePair.For(market, 0, 0);
        }

        // The search runs on the roots of the expected orders, in which the noise of arrivals has one size.
        double allBuyers = market.BuyerRate * market.Horizon;
        double allSellers = market.SellerRate * market.Horizon;
        double fluidRoot = Math.Sqrt(fluid.Buyers);
        PricePair Pair(double buyers, double sellers) =>
            PricePair.For(market, Math.Min(buyers * buyers, allBuyers), Math.Min(sellers * sellers, allSellers));
        (double At, double Value) BestSellers(double buyers, double tolerance)
        {
            cancellation.ThrowIfCancellationRequested();
            double most = Math.Min(buyers + WidestImbalance, Math.Sqrt(allSellers));
            double least = Math.Clamp(buyers - WidestImbalance, 0, most);
            return Peaks.Scan(sellers => Pair(buyers, sellers).ExpectedProfit, Grid.Even(least, most, 6), tolerance);
        }

        double top = Math.Min(Math.Sqrt(allBuyers), Math.Sqrt(allSellers) + WidestImbalance);
        double[] roots = [fluidRoot, .. Grid.Even(0, top, Points), .. Grid.Even(0, Math.Min(top, 2 * fluidRoot), Points)];

        // Two points a rounding error apart could pass for a peak.
        double[] grid = [.. roots.DistinctBy(root => (float)root).Order()];
        double buyers = Peaks.Scan(buyers => BestSellers(buyers, 1e-4).Value, grid, 1e-5).At;
        return new[] { Pair(0, 0), fluid, Pair(buyers, BestSellers(buyers, 1e-8).At) }.MaxBy(pair => pair.ExpectedProfit) ?? fluid;
    }
}
