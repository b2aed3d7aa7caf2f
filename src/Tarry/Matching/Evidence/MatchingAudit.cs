using Tarry.Matching.Selling;
using Tarry.Matching.Solving;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Matching.Evidence;

/// <summary>Puts one buyer or seller into the market, knowing what she can see of it, and lets her stall, lie or stay away.</summary>
internal sealed class MatchingAudit(MatchingSolution solution, double minimumAsk, double spoilPrice)
{
    // Below this chance, the match that repays her wait is too rare to sample, and a fair price would look like a loss.
    private const double LeastChance = 0.05;
    private const long Her = 1;
    private static readonly double[] Moments = [0.05, 0.5, 0.8, 0.97];

    // What the others pay has no bearing on her, so they need no quote.
    public static readonly MenuOption OtherBuyer = new("other", 0, null) { Terms = [double.MaxValue] };
    public static readonly MenuOption OtherSeller = OtherBuyer with { Side = Side.Seller };
    private readonly MatchingMarket market = solution.Market;
    private readonly PricePair prices = solution.Prices;

    public AuditPlan Create()
    {
        if (!prices.Trades)
        {
            return new AuditPlan([], Tolerance: 0);
        }

        // A sample takes as many events as the queue is long.
        double queue = Math.Sqrt(prices.Buyers + prices.Sellers);
        double waitingCost = Math.Max(market.BuyerWaitingCost, market.SellerWaitingCost);
        double tolerance = (1e-9 * prices.Ask) + (MatchOddsTable.Error * waitingCost * market.Horizon / Math.Max(queue, 1));
        return new AuditPlan([.. Moments.SelectMany(share => Situations(share * market.Horizon)).SelectMany(Deviations)], tolerance)
        {
            Samples = (int)Math.Clamp(4000 / queue, 20, 200),
        };
    }

    private IEnumerable<TraderView> Situations(double time)
    {
        var imbalance = new Imbalance(solution.BuyerOrders * time, solution.SellerOrders * time);
        int usual = (int)Math.Sqrt((solution.BuyerOrders + solution.SellerOrders) * time);
        double[] noSeller = Input.Require.Weights(imbalance.OwnQueue.ToArray());
        double[] any = [.. imbalance.OwnQueue, .. imbalance.OtherQueue[1..]];
        foreach (int sellers in (int[])[1, 2])
        {
            yield return new TraderView(
                Side.Buyer, time, sellers == 1 ? "who sees one seller" : "who sees two sellers", _ => -sellers, SeesEvents: true);
        }

        if (market.AskRule == AskRule.TrueQueue)
        {
            bool IsHopeful(int ahead) => MatchOdds.Behind(ahead, solution.SellerOrders, market.Horizon - time).Chance >= LeastChance;
            foreach (int ahead in new[] { 0, 1, usual }.Distinct().Where(IsHopeful))
            {
                yield return new TraderView(Side.Buyer, time, $"with {ahead} ahead of her", _ => ahead, SeesEvents: true);
            }
        }
        else if (solution.BuyerOdds.At(time).Chance >= LeastChance)
        {
            yield return new TraderView(Side.Buyer, time, "who sees no seller", random => random.Pick(noSeller), SeesEvents: false);
        }

        if (solution.SellerOdds.At(time).Chance >= LeastChance)
        {
            int Draw(RandomSource random) => random.Pick(any) is var place && place < noSeller.Length ? place : noSeller.Length - 1 - place;
            yield return new TraderView(Side.Seller, time, "who sees no queue", Draw, SeesEvents: false);
        }
    }

    private IEnumerable<Deviation> Deviations(TraderView situation)
    {
        bool isBuyer = situation.Side == Side.Buyer;
        double marginal = isBuyer ? prices.Ask : prices.Bid;
        double keen = isBuyer ? PricePair.AskFor(market, prices.Buyers / 10) : PricePair.BidFor(market, prices.Sellers / 10);
        double excluded = isBuyer ? 0.99 * prices.Ask : prices.Bid + (0.01 * prices.Ask);
        string Who(double amount) =>
            $"a {(isBuyer ? "buyer of value" : "seller of cost")} {Format.Number(amount)} {situation.Sight} at time "
                + $"{Format.Number(situation.Time)}";
        Deviation Stall(double amount, string how, double? delay) => new(
            DeviationKind.ArriveLate,
            $"{Who(amount)} {how}",
            random => Utility(situation, amount, delay, random.Copy()) - Utility(situation, amount, 0, random));
        double pause = Math.Min(2 / (solution.BuyerOrders + solution.SellerOrders), (market.Horizon - situation.Time) / 2);
        foreach (double amount in new[] { marginal, keen }.Distinct())
        {
            yield return Stall(amount, $"puts off her order by {Format.Number(pause, 3)}", pause);
            if (situation.SeesEvents)
            {
                yield return Stall(amount, "waits for the next event", delay: null);
            }
        }

        yield return new Deviation(
            DeviationKind.StayAway, $"{Who(marginal)} stays away", random => -Utility(situation, marginal, 0, random));
        yield return new Deviation(
            DeviationKind.Misreport, $"{Who(excluded)} orders all the same", random => Utility(situation, excluded, 0, random));
    }

    // She orders after the delay, or without one after the next order of anybody else. The others all order as they come.
    private double Utility(TraderView situation, double amount, double? delay, RandomSource random)
    {
        var driver = new MarketDriver(new MatchingMechanism(solution) { MinimumAsk = minimumAsk, SpoilPrice = spoilPrice });
        long party = Her;
        int buyersLessSellers = situation.BuyersLessSellers(random);
        for (int i = 0; i < Math.Abs(buyersLessSellers); i++)
        {
            driver.Accept(situation.Time, ++party, buyersLessSellers > 0 ? OtherBuyer : OtherSeller);
        }

        bool isBuyer = situation.Side == Side.Buyer;
        double rate = solution.BuyerOrders + solution.SellerOrders;
        double waitingCost = isBuyer ? market.BuyerWaitingCost : market.SellerWaitingCost;
        double next = situation.Time + random.Exponential(rate);
        double orderAt = delay is { } span ? situation.Time + span : Math.BitIncrement(next);
        while (Math.Min(next, orderAt) is var time && time < market.Horizon)
        {
            ReadOnlySpan<Decision> decisions;
            if (next < orderAt)
            {
                decisions = driver.Accept(time, ++party, random.Uniform() * rate < solution.BuyerOrders ? OtherBuyer : OtherSeller);
                next += random.Exponential(rate);
            }
            else if (driver.Ask(time, Her, new Request { Side = situation.Side })[^1].Options is [var option])
            {
                decisions = driver.Accept(time, Her, option);
                orderAt = double.PositiveInfinity;
            }
            else
            {
                return -waitingCost * (time - situation.Time);
            }

            foreach (ref readonly Decision decision in decisions)
            {
                if (decision is { Party: Her, Kind: DecisionKind.Charge or DecisionKind.Pay })
                {
                    return (isBuyer ? amount - decision.Amount : decision.Amount - amount) - (waitingCost * (time - situation.Time));
                }
            }
        }

        return -waitingCost * (market.Horizon - situation.Time);
    }

    private sealed record TraderView(Side Side, double Time, string Sight, Func<RandomSource, int> BuyersLessSellers, bool SeesEvents);
}
