using Tarry.Numerics;

namespace Tarry.Pooling.Solving;

/// <summary>One fixed price and no sharing. A customer who finds no supplier leaves.</summary>
/// <param name="Price">The price that earns most.</param>
/// <param name="ProfitRate">The steady profit that is worth as much as its own, from a market with no supplier.</param>
internal sealed record SoloPostedPrice(double Price, double ProfitRate)
{
    public static SoloPostedPrice Best(PoolingMarket market)
    {
        double cost = market.ServiceCost;
        double unlimited = market.Valuation.Demand.BestPrice(cost);
        if (market.HasUnlimitedSupply || market.Valuation.Demand.Profit(cost) == 0)
        {
            return new SoloPostedPrice(Math.Max(unlimited, cost), market.ArrivalRate * market.Valuation.Demand.Profit(cost));
        }

        // Scarce supply only ever raises the price.
        double share = market.Valuation.Survival(unlimited);
        IEnumerable<double> shares = Grid.Even(share / 48, share, 48).Concat(Grid.Geometric(1e-9 * share, share / 48, 24));
        IEnumerable<double> breaks = market.Valuation.Breaks.Count <= 1000 ? market.Valuation.Breaks : [];
        double[] prices =
            [
                .. shares.Select(market.Valuation.UpperQuantile).Concat(breaks).Append(unlimited).Where(price => price >= unlimited)
                    .Distinct().Order(),
            ];
        (double best, double profit) = Peaks.Scan(price => ProfitAt(market, price), prices);
        return new SoloPostedPrice(best, profit * market.WorkingDiscount);
    }

    /// <summary>The suppliers at hand are a birth-and-death chain, whose value nears that of unlimited supply geometrically.</summary>
    public static double ProfitAt(PoolingMarket market, double price)
    {
        double orders = market.ArrivalRate * market.Valuation.Survival(price);
        double discount = market.WorkingDiscount;
        double supply = market.SupplierRate;
        double unlimited = orders * (price - market.ServiceCost) / discount;
        if (market.HasUnlimitedSupply)
        {
            return unlimited;
        }

        // Each supplier closes a share w of the gap, where μw² + (r + orders − μ)w = r. This is μw, without cancellation.
        double linear = discount + orders - supply;
        double root = Math.Sqrt((linear * linear) + (4 * supply * discount));
        double closing = linear > 0 ? 2 * supply * discount / (root + linear) : (root - linear) / 2;
        return unlimited * closing / (discount + closing);
    }
}
