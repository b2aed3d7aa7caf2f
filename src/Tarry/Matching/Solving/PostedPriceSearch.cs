using Tarry.Numerics;

namespace Tarry.Matching.Solving;

/// <summary>The posted ask and bid that earn most, with people who expect the odds that those prices really give them.</summary>
internal static class PostedPriceSearch
{
    private const int SearchSteps = 24;
    private const int FinalSteps = 256;

    public static PostedEquilibrium At(MatchingMarket market, PricePair prices, int steps = FinalSteps) =>
        prices.Trades ? new(market, prices.Ask, prices.Bid, steps) : Closed(market);

    public static PostedEquilibrium Best(MatchingMarket market, PricePair fluid)
    {
        if (!fluid.Trades)
        {
            return Closed(market);
        }

        double Profit(double[] prices) =>
            prices[0] > prices[1]
                ? new PostedEquilibrium(market, prices[0], prices[1], SearchSteps).Prices.ExpectedProfit
                : prices[0] - prices[1];

        // A price must leave room for the wait, or a side whose members are all alike stays away altogether.
        double spread = fluid.Ask - fluid.Bid;
        double[] room = [0, 0.02 * spread, 0.2 * spread];
        double[] start = room.SelectMany(_ => room, (less, more) => new[] { fluid.Ask - less, fluid.Bid + more }).MaxBy(Profit)!;
        double[] best = Peaks.Simplex(Profit, start, [-0.05 * spread, 0.05 * spread], tolerance: 2e-5, mostTries: 70).At;
        return new PostedEquilibrium(market, best[0], best[1], FinalSteps);
    }

    /// <summary>What half the steps in time change, as a share of profit. The error is of first order, so it is about that.</summary>
    public static double Error(MatchingMarket market, PricePair posted) => posted.ExpectedProfit > 0
        ? Math.Abs((At(market, posted, FinalSteps / 2).Prices.ExpectedProfit / posted.ExpectedProfit) - 1)
        : 0;

    private static PostedEquilibrium Closed(MatchingMarket market) =>
        new(market, Math.BitIncrement(market.Valuation.Max), Math.BitDecrement(market.SellerCost.Min), steps: 1);
}
