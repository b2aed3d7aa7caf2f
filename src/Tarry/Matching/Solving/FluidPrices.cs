using Tarry.Distributions;
using Tarry.Numerics;

namespace Tarry.Matching.Solving;

/// <summary>The market without chance: problem (D) and Proposition 1 of the paper.</summary>
internal static class FluidPrices
{
    private const int EvenPoints = 65;
    private const double JustInside = 1 - 1e-13;

    /// <summary>
    /// μ*: the trades over the horizon with the largest total spread. The search is global, so virtual values need not rise.
    /// </summary>
    public static double Volume(MatchingMarket market, CancellationToken cancellation)
    {
        double Spread(double volume) => PricePair.AskFor(market, volume) - PricePair.BidFor(market, volume);
        double Profit(double volume) => volume > 0 ? volume * Spread(volume) : 0;
        double[] volumes = Landmarks(market);
        double[] profits = Array.ConvertAll(volumes, Profit);
        (double At, double Value) best = volumes.Zip(profits).MaxBy(point => point.Second);
        for (int i = 0; i < volumes.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int before = Math.Max(i - 1, 0);
            int after = Math.Min(i + 1, volumes.Length - 1);

            // The spread falls with the volume, which bounds what a cell can hold.
            if (profits[i] >= Math.Max(profits[before], profits[after]) && volumes[after] * Spread(volumes[before]) > best.Value)
            {
                (double At, double Value)[] peaks =
                    [best, Peaks.Climb(Profit, volumes[before], volumes[i]), Peaks.Climb(Profit, volumes[i], volumes[after])];
                best = peaks.MaxBy(peak => peak.Value);
            }
        }

        // A smooth peak is flat, so climbing places it to only half the digits. Equation (2) gives the rest.
        double low = best.At * (1 - 1e-6);
        double high = Math.Min(best.At * (1 + 1e-6), volumes[^1]);
        double Marginal(double volume) => MarginalProfit(market, volume);
        return best.Value > 0 && Marginal(low) > 0 && Marginal(high) < 0 && Roots.Find(Marginal, low, high) is var root
            && Profit(root) >= best.Value * JustInside
            ? root
            : best.At;
    }

    /// <summary>
    /// The fluid profit with ironed virtual values, which lotteries could reach. Ironing at the best volume puts it above posted prices'.
    /// </summary>
    public static double IronedProfit(MatchingMarket market)
    {
        // By duality: each side trades alone with a market maker at one price, and the worst such price gives the optimum.
        double Dual(double price)
        {
            double bid = market.SellerCost.Supply.BestBid(price);
            return (market.BuyerRate * market.Valuation.Demand.Profit(price))
                + (market.SellerRate * Math.Max(price - bid, 0) * market.SellerCost.Cdf(bid));
        }

        double highest = Math.Max(market.Valuation.UpperQuantile(1e-14), market.SellerCost.Min);
        return -market.Horizon * Peaks.Climb(price => -Dual(price), 0, highest, 1e-14).Value;
    }

    private static double MarginalProfit(MatchingMarket market, double volume)
    {
        double ask = PricePair.AskFor(market, volume);
        double bid = PricePair.BidFor(market, volume);
        double priceFall = 1 / (market.BuyerRate * market.Valuation.Density(ask));
        double payRise = 1 / (market.SellerRate * market.SellerCost.Density(bid));
        return ask - bid - (volume / market.Horizon * (priceFall + payRise));
    }

    // Volumes between which both prices move smoothly. A gap in a support makes a cliff, so each is taken from just inside.
    private static double[] Landmarks(MatchingMarket market)
    {
        Distribution values = market.Valuation;
        Distribution costs = market.SellerCost;
        double buyers = market.BuyerRate * market.Horizon;
        double sellers = market.SellerRate * market.Horizon;
        double most = Math.Min(buyers, sellers);
        IEnumerable<double> inner = values.Landmarks().Concat(values.Breaks).Select(value => buyers * values.Survival(value))
            .Concat(costs.Landmarks().Concat(costs.Breaks).Select(cost => sellers * costs.Cdf(cost)))
            .Concat(Grid.Even(0, most, EvenPoints))
            .Select(volume => volume * JustInside);
        List<double> volumes = [0];
        foreach (double volume in inner.Order())
        {
            // Two points a rounding error apart could pass for a peak and hide the real one beside them.
            if (volume > volumes[^1] * (1 + 1e-11) && volume < most * (1 - 1e-11))
            {
                volumes.Add(volume);
            }
        }

        return [.. volumes, most];
    }
}
