using Tarry.Matching.Selling;
using Tarry.Numerics;

namespace Tarry.Matching.Solving;

/// <summary>
/// What people do at a posted ask and bid when nobody repays their wait, and they expect the odds that really follow.
/// A buyer is told her place in the queue; a seller sees none, as in the paper. Sellers' orders are found going forward in time,
/// buyers' odds from those going back, and the two by turns until they agree.
/// </summary>
internal sealed class PostedEquilibrium
{
    private const int MostTurns = 40;
    private const double Settled = 1e-5;

    // Queues are counted one by one up to this length, and beyond it in cells that grow by a tenth each.
    private const int ExactLengths = 20;

    private readonly MatchingMarket market;
    private readonly double[] times;
    private readonly double[] lengths;
    private readonly double buyersAtOnce;
    private readonly double mostSellers;

    // By interval of time, which ends at the time of the same index; then by the length of the queue.
    private readonly double[] sellerRates;
    private readonly MatchOdds[] sellerOdds;
    private readonly double[][] buyerRates;
    private readonly double[][] chances;
    private MatchOdds[][] buyerOdds = [];

    public PostedEquilibrium(MatchingMarket market, double ask, double bid, int steps)
    {
        this.market = market;
        buyersAtOnce = market.BuyerRate * market.Valuation.Survival(ask);
        mostSellers = market.SellerRate * market.SellerCost.Cdf(bid);

        // Odds move fastest at the two ends.
        times = Array.ConvertAll(Grid.Even(0, 1, steps + 1), place => market.Horizon * (1 - double.CosPi(place)) / 2);
        lengths = Lengths(Math.Max(buyersAtOnce, mostSellers) * market.Horizon);
        sellerRates = Array.ConvertAll(times, _ => mostSellers);
        sellerOdds = new MatchOdds[times.Length];
        buyerRates = Array.ConvertAll(times, _ => new double[lengths.Length]);
        chances = Array.ConvertAll(times, _ => new double[(2 * lengths.Length) - 1]);
        chances[0][Empty] = 1;

        MatchOdds[][] sellersBehind = OddsBehind(Array.ConvertAll(times, _ => buyersAtOnce));
        double[] expected = [.. sellerRates];
        for (int turn = 0; turn < MostTurns; turn++)
        {
            ExpectSellers(expected, ask);
            double moved = 0;
            for (int step = 1; step < times.Length; step++)
            {
                Advance(step, bid, sellersBehind[step]);
                moved += Math.Abs(sellerRates[step] - expected[step]) * (times[step] - times[step - 1]);

                // Where a whole group of buyers comes or goes at once, full steps would swing for ever.
                expected[step] = double.Lerp(expected[step], sellerRates[step], turn < 6 ? 1 : 0.4);
            }

            if (moved <= Settled * mostSellers * market.Horizon)
            {
                break;
            }
        }

        Prices = AddUp(ask, bid);
    }

    public PricePair Prices { get; }

    // The state with nobody waiting. Sellers wait in those below it, and buyers in those above.
    private int Empty => lengths.Length - 1;

    /// <summary>The share of all buyers who order at this time, with so many ahead of them.</summary>
    public double BuyerShare(double time, int ahead) => Grid.Interpolate(lengths, buyerRates[StepAt(time)], ahead) / market.BuyerRate;

    /// <summary>The share of all sellers who order at this time.</summary>
    public double SellerShare(double time) => sellerRates[StepAt(time)] / market.SellerRate;

    public MatchOdds BuyerOdds(double time, int ahead)
    {
        MatchOdds[] odds = buyerOdds[StepAt(time)];
        int below = Math.Min(Grid.Floor(lengths, ahead), lengths.Length - 2);
        double across = Math.Min(1, (ahead - lengths[below]) / (lengths[below + 1] - lengths[below]));
        return Blend(odds[below], odds[below + 1], across);
    }

    public MatchOdds SellerOdds(double time) => sellerOdds[StepAt(time)];

    /// <summary>Waiting buyers less waiting sellers, as they may stand at this time.</summary>
    public int DrawQueue(double time, RandomSource random) => (int)Queue(random.Pick(chances[StepAt(time)]));

    private static double[] Lengths(double orders)
    {
        List<double> lengths = [0];
        while (lengths[^1] < orders + (6 * Math.Sqrt(orders)) + 6)
        {
            lengths.Add(lengths[^1] + (lengths[^1] < ExactLengths ? 1 : Math.Floor(lengths[^1] / 10)));
        }

        return [.. lengths];
    }

    private static MatchOdds Blend(MatchOdds first, MatchOdds second, double across) =>
        new(double.Lerp(first.Chance, second.Chance, across), double.Lerp(first.Stay, second.Stay, across));

    // What the wait costs for each match that it brings.
    private static double Burden(MatchOdds odds, double waitingCost) => waitingCost * odds.Stay / Math.Max(odds.Chance, 1e-12);

    private int StepAt(double time) => Math.Clamp(Grid.Floor(times, time) + 1, 1, times.Length - 1);

    private double Queue(int state) => state >= Empty ? lengths[state - Empty] : -lengths[Empty - state];

    /// <summary>The odds in the middle of each interval, by one's own side's queue, while the other side orders at these rates.</summary>
    private MatchOdds[][] OddsBehind(double[] otherRates)
    {
        var middles = new MatchOdds[times.Length][];
        var later = new MatchOdds[lengths.Length];
        var latest = new MatchOdds[lengths.Length];
        for (int step = times.Length - 1; step > 0; step--)
        {
            // The second-order backward difference, which is of first order in its first step.
            double span = times[step] - times[step - 1];
            double ratio = step == times.Length - 1 ? 0 : span / (times[step + 1] - times[step]);
            double ofLater = (1 + ratio) / span;
            double ofLatest = ratio * ratio / (1 + ratio) / span;
            var now = new MatchOdds[lengths.Length];
            middles[step] = new MatchOdds[lengths.Length];
            for (int place = 0; place < lengths.Length; place++)
            {
                MatchOdds nearer = place == 0 ? MatchOdds.AtOnce : now[place - 1];
                double moving = otherRates[step] / (place == 0 ? 1 : lengths[place] - lengths[place - 1]);
                double scale = 1 / (ofLater - ofLatest + moving);
                double chance = (ofLater * later[place].Chance) - (ofLatest * latest[place].Chance) + (moving * nearer.Chance);
                double stay = (ofLater * later[place].Stay) - (ofLatest * latest[place].Stay) + (moving * nearer.Stay) + 1;
                now[place] = new MatchOdds(Math.Clamp(scale * chance, 0, 1), Math.Max(scale * stay, 0));
                middles[step][place] = Blend(now[place], later[place], 0.5);
            }

            latest = later;
            later = now;
        }

        return middles;
    }

    private void ExpectSellers(double[] rates, double ask)
    {
        buyerOdds = OddsBehind(rates);
        for (int step = 1; step < times.Length; step++)
        {
            double rate = buyersAtOnce;
            for (int place = 0; place < lengths.Length; place++)
            {
                // Odds only worsen with the queue, so where nobody orders, nobody does further back.
                double fullPrice = ask + Burden(buyerOdds[step][place], market.BuyerWaitingCost);
                rate = rate < 1e-9 * buyersAtOnce ? 0 : market.BuyerRate * market.Valuation.Survival(fullPrice);
                buyerRates[step][place] = rate;
            }
        }
    }

    // More sellers lengthen their own queue, which puts sellers off, so there is one root. Where many share one cost, some of them order.
    private void Advance(int step, double bid, MatchOdds[] behind)
    {
        double[] carries = new double[chances[step].Length];
        double Excess(double rate)
        {
            Spread(step, rate, carries);
            double chance = 0;
            double stay = 0;
            for (int state = 0; state < carries.Length; state++)
            {
                MatchOdds odds = state > Empty ? MatchOdds.AtOnce : behind[Empty - state];
                chance += chances[step][state] * odds.Chance;
                stay += chances[step][state] * odds.Stay;
            }

            sellerOdds[step] = new MatchOdds(Math.Min(chance, 1), stay);
            return rate - (market.SellerRate * market.SellerCost.Cdf(bid - Burden(sellerOdds[step], market.SellerWaitingCost)));
        }

        sellerRates[step] = mostSellers > 0 ? Roots.Find(Excess, 0, mostSellers, 0.1 * Settled * mostSellers) : 0;
        Excess(sellerRates[step]);
    }

    /// <summary>One implicit step of the queue's distribution: a tridiagonal system, by elimination.</summary>
    private void Spread(int step, double sellerRate, double[] carries)
    {
        double span = times[step] - times[step - 1];
        double[] before = chances[step - 1];
        double[] after = chances[step];
        double rising = 0;
        (double Up, double Down) moves = Moves(step, 0, sellerRate);
        for (int state = 0; state < after.Length; state++)
        {
            (double Up, double Down) next = state + 1 < after.Length ? Moves(step, state + 1, sellerRate) : default;
            double carried = state == 0 ? 0 : carries[state - 1];
            double perPivot = 1 / (1 + (span * (moves.Up + moves.Down - (rising * carried))));
            after[state] = (before[state] + (state == 0 ? 0 : span * rising * after[state - 1])) * perPivot;
            carries[state] = span * next.Down * perPivot;
            rising = moves.Up;
            moves = next;
        }

        for (int state = after.Length - 2; state >= 0; state--)
        {
            after[state] += carries[state] * after[state + 1];
        }
    }

    // The rates to the two neighbouring states that keep the queue's drift and, as far as they can, its variance.
    private (double Up, double Down) Moves(int step, int state, double sellerRate)
    {
        double buyerRate = state < Empty ? buyersAtOnce : buyerRates[step][state - Empty];
        if (Math.Abs(state - Empty) < Math.Min(ExactLengths, Empty))
        {
            return (buyerRate, sellerRate);
        }

        if (state == 0 || state == 2 * Empty)
        {
            double width = lengths[^1] - lengths[^2];
            return state == 0 ? (buyerRate / width, 0) : (0, sellerRate / width);
        }

        double above = Queue(state + 1) - Queue(state);
        double below = Queue(state) - Queue(state - 1);
        double drift = buyerRate - sellerRate;
        double variance = Math.Max(buyerRate + sellerRate, Math.Max(drift * above, -drift * below));
        return ((variance + (drift * below)) / (above * (above + below)), (variance - (drift * above)) / (below * (above + below)));
    }

    private PricePair AddUp(double ask, double bid)
    {
        double buyers = 0;
        double sellers = 0;
        double matches = 0;
        for (int step = 1; step < times.Length; step++)
        {
            double span = times[step] - times[step - 1];
            sellers += span * sellerRates[step];
            for (int state = 0; state < chances[step].Length; state++)
            {
                double time = span * chances[step][state];
                buyers += time * (state < Empty ? buyersAtOnce : buyerRates[step][state - Empty]);
                matches += state == Empty ? 0 : time * (state < Empty ? buyersAtOnce : sellerRates[step]);
            }
        }

        return PricePair.Posted(ask, bid, buyers, sellers, matches);
    }
}
