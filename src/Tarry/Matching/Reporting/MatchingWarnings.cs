using Tarry.Matching.Solving;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Matching.Reporting;

/// <summary>What a user should know before posting these prices.</summary>
internal sealed class MatchingWarnings(MatchingSolution solution, Units units)
{
    private const int Times = 64;
    private const double NotableShare = 0.01;
    private readonly MatchingMarket market = solution.Market;
    private readonly PricePair prices = solution.Prices;

    public IEnumerable<string> All(double minimumAsk)
    {
        string?[] warnings =
        [
            NoProfit(),
            PostedPricesWin(),
            prices.Trades && !solution.IsPosted ? AskBelowBid() : null,
            prices.Trades ? TurnedAway(minimumAsk) : null,
            solution.IsIroned ? Lotteries() : null,
        ];
        return warnings.OfType<string>();
    }

    private string? NoProfit()
    {
        if (!solution.Fluid.Trades)
        {
            return "No buyer values a match above the lowest seller's cost, so nothing is traded.";
        }

        if (!prices.Trades)
        {
            return "Waiting costs outweigh the spread at any prices, so nothing is traded. Try a shorter horizon.";
        }

        return solution.ExpectedProfit < 0 ? Loss() : null;
    }

    private string? PostedPricesWin()
    {
        PricePair posted = solution.Posted;
        return posted.ExpectedProfit > (1 + (NotableShare / 2)) * Math.Max(solution.ExpectedProfit, 0)
            ? $"Plain posted prices earn more here: an ask of {units.Money(posted.Ask)} and a bid of {units.Money(posted.Bid)}, with no "
                + $"compensation for waiting, bring {units.Money(posted.ExpectedProfit)}. Set basePrices to \"posted\" to run them."
            : null;
    }

    private string? TurnedAway(double minimumAsk) => ShareQuotedBelow(_ => minimumAsk) is > 1e-4 and var share
        ? $"About {Format.Percent(share, 2)} of buyers would be quoted below minimumAsk and are turned away. "
            + "Only a simulation shows what that does to profit."
        : null;

    private string? Lotteries() => FluidPrices.IronedProfit(market) is var most && most > solution.FluidProfit * (1 + 1e-4)
        ? $"Lotteries among buyers or sellers could lift the fluid profit to {units.Money(most)}, "
            + "so the clairvoyant bound may exceed fluidProfit."
        : null;

    private string Loss()
    {
        double ProfitRate(double share) =>
            PricePair.For(market with { Horizon = share * market.Horizon }, share * prices.Buyers, share * prices.Sellers)
                .ExpectedProfit / share;
        (double At, double Value) best = Peaks.Scan(ProfitRate, Grid.Geometric(Math.Min(0.01 / prices.Buyers, 0.01), 1, 24), 1e-3);
        string remedy = best.Value > 0
            ? $"A horizon of {units.Time(best.At * market.Horizon)} would earn most per {units.TimeUnit} at these prices."
            : "No shorter horizon pays at these prices.";
        return $"This horizon loses money: compensation for waiting, {units.Money(prices.Compensation)}, exceeds the spread earned. "
            + $"{remedy}";
    }

    private string? AskBelowBid()
    {
        if (market.AskRule == AskRule.TrueQueue)
        {
            // A long enough queue always does it, so only a notable share is worth a warning.
            double share = ShareQuotedBelow(time => solution.Bid(time) ?? 0);
            return share < NotableShare
                ? null
                : $"Waiting costs push the ask below the bid for about {Format.Percent(share, 0)} of buyers, those far back in the queue.";
        }

        double[] times =
            [.. Grid.Even(0, market.Horizon, Times + 1).Where(time => solution.Ask(time, waitingSellers: 0) < solution.Bid(time)).Take(1)];
        return times.Length == 0
            ? null
            : $"Waiting costs push the ask below the bid when no seller is waiting, first at about {units.Time(times[0])}.";
    }

    private double ShareQuotedBelow(Func<double, double> floorAt) => Enumerable.Range(0, Times).Average(step =>
    {
        double time = (step + 0.5) / Times * market.Horizon;
        double floor = floorAt(time);
        if (double.IsNegativeInfinity(floor) || floor > prices.Ask || solution.IsPosted)
        {
            return floor > prices.Ask ? 1 : 0;
        }

        // The ask falls as the queue grows, so those below the floor are a tail of the queue's lengths.
        ReadOnlySpan<double> queue = new Imbalance(solution.BuyerOrders * time, solution.SellerOrders * time).OwnQueue;
        int above = -1;
        int below = queue.Length;
        while (below - above > 1)
        {
            int middle = (above + below) / 2;
            (above, below) = solution.Ask(time, waitingSellers: 0, middle) < floor ? (above, middle) : (middle, below);
        }

        return queue[below..].ToArray().Sum();
    });
}
