using Tarry.Matching.Selling;
using Tarry.Matching.Solving;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Matching.Evidence;

/// <summary>
/// Under posted prices there is nothing to misreport, so this tests the quoted odds: whoever they leave indifferent must neither gain
/// nor lose by ordering, and nobody gain by ordering later.
/// </summary>
internal sealed class PostedPriceAudit(MatchingSolution solution, double spoilPrice)
{
    private const long Her = 1;
    private const double LeastChance = 0.2;

    // The odds hold for an interval of time and a cell of queue lengths, and are good to about this share.
    private const double OddsError = 0.03;

    private static readonly double[] Moments = [0.05, 0.5, 0.8, 0.95];

    private readonly MatchingMarket market = solution.Market;
    private readonly PostedEquilibrium posted = solution.BestPosted;
    private readonly PricePair prices = solution.Posted;

    public AuditPlan Create()
    {
        if (!prices.Trades)
        {
            return new AuditPlan([], Tolerance: 0);
        }

        PostedTrial[] trials =
            [.. Moments.SelectMany(share => Trials(share * market.Horizon)).Where(trial => trial.Odds.Chance >= LeastChance)];
        double waiting = trials.Select(trial => WaitingCost(trial.Side) * trial.Odds.Stay).DefaultIfEmpty().Max();
        double queue = Math.Sqrt(prices.Buyers + prices.Sellers);
        return new AuditPlan([.. trials.SelectMany(Deviations)], (1e-9 * prices.Ask) + (OddsError * waiting))
        {
            Samples = (int)Math.Clamp(2000 / queue, 20, 200),
        };
    }

    private double WaitingCost(Side side) => side == Side.Buyer ? market.BuyerWaitingCost : market.SellerWaitingCost;

    private IEnumerable<PostedTrial> Trials(double time)
    {
        yield return new PostedTrial(Side.Buyer, time, "who sees a seller", _ => -1, MatchOdds.AtOnce);
        foreach (int ahead in (int[])[0, 3])
        {
            yield return new PostedTrial(Side.Buyer, time, $"with {ahead} ahead of her", _ => ahead, posted.BuyerOdds(time, ahead));
        }

        yield return new PostedTrial(
            Side.Seller, time, "who sees no queue", random => posted.DrawQueue(time, random), posted.SellerOdds(time));
    }

    private IEnumerable<Deviation> Deviations(PostedTrial trial)
    {
        bool isBuyer = trial.Side == Side.Buyer;
        double burden = WaitingCost(trial.Side) * trial.Odds.StayPerMatch;
        double marginal = isBuyer ? prices.Ask + burden : prices.Bid - burden;
        double pause = Math.Min(2 / (solution.BuyerOrders + solution.SellerOrders), (market.Horizon - trial.Time) / 2);
        string who = $"a {(isBuyer ? "buyer of value" : "seller of cost")} {Format.Number(marginal)} {trial.Sight} at time "
            + $"{Format.Number(trial.Time)}";
        yield return new(DeviationKind.StayAway, $"{who} stays away", random => -Utility(trial, marginal, 0, random));
        yield return new(
            DeviationKind.Misreport,
            $"{who} gains by ordering, though told that she would not",
            random => Utility(trial, marginal, 0, random));
        yield return new(
            DeviationKind.ArriveLate,
            $"{who} puts off her order by {Format.Number(pause, 3)}",
            random => Utility(trial, marginal, pause, random.Copy()) - Utility(trial, marginal, 0, random));
    }

    private double Utility(PostedTrial trial, double amount, double delay, RandomSource random)
    {
        var mechanism = new MatchingMechanism(solution) { SpoilPrice = spoilPrice };
        var driver = new MarketDriver(mechanism);
        long party = Her;
        int queue = trial.Queue(random);
        for (int i = 0; i < Math.Abs(queue); i++)
        {
            driver.Accept(trial.Time, ++party, queue > 0 ? MatchingAudit.OtherBuyer : MatchingAudit.OtherSeller);
        }

        // The others come at the rates at which they would order with no wait, and each then orders as the equilibrium has it.
        double buyers = market.BuyerRate * market.Valuation.Survival(prices.Ask);
        double rate = buyers + (market.SellerRate * market.SellerCost.Cdf(prices.Bid));
        double orderAt = trial.Time + delay;
        double next = trial.Time + random.Exponential(rate);
        while (Math.Min(next, orderAt) is var time && time < market.Horizon)
        {
            ReadOnlySpan<Decision> decisions = [];
            if (next < orderAt)
            {
                double lot = random.Uniform() * rate;
                bool buys = mechanism.Waiting(Side.Seller) > 0
                    || lot < market.BuyerRate * posted.BuyerShare(time, mechanism.Waiting(Side.Buyer));
                if (lot < buyers ? buys : lot - buyers < market.SellerRate * posted.SellerShare(time))
                {
                    decisions = driver.Accept(time, ++party, lot < buyers ? MatchingAudit.OtherBuyer : MatchingAudit.OtherSeller);
                }

                next += random.Exponential(rate);
            }
            else
            {
                decisions = driver.Accept(time, Her, driver.Ask(time, Her, new Request { Side = trial.Side })[^1].Options![0]);
                orderAt = double.PositiveInfinity;
            }

            foreach (ref readonly Decision decision in decisions)
            {
                if (decision is { Party: Her, Kind: DecisionKind.Charge or DecisionKind.Pay })
                {
                    double gain = trial.Side == Side.Buyer ? amount - decision.Amount : decision.Amount - amount;
                    return gain - (WaitingCost(trial.Side) * (time - trial.Time));
                }
            }
        }

        return -WaitingCost(trial.Side) * (market.Horizon - trial.Time);
    }

    private sealed record PostedTrial(Side Side, double Time, string Sight, Func<RandomSource, int> Queue, MatchOdds Odds);
}
