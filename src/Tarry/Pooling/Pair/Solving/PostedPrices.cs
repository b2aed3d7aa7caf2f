using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Pair.Solving;

/// <summary>The three benchmarks of Section 4.1, each at its best prices. A posted price is paid at service and does not decay.</summary>
internal sealed class PostedPrices
{
    private const double PriceTolerance = 1e-6;
    private const int Subdivisions = 6;
    private const int MostBreaks = 40;
    private const int MostPeaks = 4;
    private readonly PairMarket market;
    private readonly Distribution valuation;
    private readonly double cost, discount, highest;
    private readonly double[] nodes, shares, stillWilling, candidates;

    public PostedPrices(PairMarket market)
    {
        this.market = market;
        valuation = market.Valuation;
        cost = market.ServiceCost;
        discount = market.DiscountRate;
        double[] landmarks =
            [
                .. valuation.Landmarks().Concat(valuation.Breaks).Where(price => price > 1e-9 * valuation.Mean && double.IsFinite(price))
                    .Distinct().Order(),
            ];
        highest = landmarks[^1];
        int parts = landmarks.Length > 2000 ? 1 : Subdivisions;
        IEnumerable<double> between = landmarks.Zip(landmarks.Skip(1)).SelectMany(cell => Grid.Even(cell.First, cell.Second, parts + 1));
        nodes = [.. between.Append(highest).Distinct().Order()];
        shares = Array.ConvertAll(nodes, valuation.Survival);
        stillWilling = new double[nodes.Length];
        for (int i = nodes.Length - 2; i >= 0 && !market.IsSimultaneous; i--)
        {
            stillWilling[i] = StepDown(i + 1, nodes[i], valuation.Survival(Math.BitIncrement(nodes[i])));
        }

        double lowest = valuation.Demand.BestPrice(0);
        double single = Math.Min(valuation.Demand.BestPrice(cost), highest);
        IEnumerable<double> quantiles = Grid.Even(0.04, 0.96, 16).Concat([1e-2, 1e-3, 1e-5])
            .Select(valuation.UpperQuantile).Where(price => price > lowest / 8);
        IEnumerable<double> breaks = valuation.Breaks.Count <= MostBreaks ? valuation.Breaks.Where(price => price > 0) : [];
        candidates =
            [.. Grid.Even(lowest / 8, single, 14).Concat(quantiles).Concat(breaks).Append(Math.BitIncrement(highest)).Distinct().Order()];
    }

    public PairOutcome IndividualOnly()
    {
        double price = Math.Max(cost, valuation.Demand.BestPrice(cost));
        double served = valuation.Survival(price);
        double utility = valuation.ExpectedExcess(price);
        return new PairOutcome
        {
            Profit = (1 + market.UntilSecond(discount)) * (price - cost) * served,
            FirstServed = served,
            SecondServed = served,
            FirstUtility = utility,
            SecondUtility = utility,
            IndividualPrice = price,
            BuysAtOnce = price,
        };
    }

    public PairOutcome SharedOnly()
    {
        (double price, double profit) =
            Highest(shared => ((2 * shared) - cost) * valuation.Survival(shared) * StillWilling(shared), candidates);
        return Describe(double.PositiveInfinity, price, profit);
    }

    /// <summary>
    /// The surface has plateaus, where nobody shares or nobody rides alone, so both prices are scanned before each peak is climbed.
    /// </summary>
    public PairOutcome Hybrid()
    {
        (double At, double Value) BestShared(double single)
        {
            double buying = valuation.Survival(single);
            double willing = StillWilling(single);
            return Highest(shared => HybridProfit(single, buying, willing, shared), [.. candidates.Where(price => price < single), single]);
        }

        (double best, double profit) =
            Highest(single => BestShared(single).Value, [.. candidates.Where(price => price >= cost / 2 || price > highest)]);
        return Describe(best, BestShared(best).At, profit);
    }

    // Rounding makes many false peaks on a plateau, so only the highest few are climbed.
    private static (double At, double Value) Highest(Func<double, double> profit, double[] prices)
    {
        double[] values = Array.ConvertAll(prices, price => profit(price));
        int last = prices.Length - 1;
        (double At, double Value) Climb(int i) =>
            Peaks.Climb(profit, prices[Math.Max(i - 1, 0)], prices[Math.Min(i + 1, last)], PriceTolerance);
        return Enumerable.Range(0, prices.Length)
            .Where(i => (i == 0 || values[i] > values[i - 1]) && (i == last || values[i] >= values[i + 1]))
            .OrderByDescending(i => values[i]).Take(MostPeaks)
            .SelectMany(i => new[] { (At: prices[i], Value: values[i]), Climb(i) })
            .MaxBy(peak => peak.Value);
    }

    private double HybridProfit(double single, double buying, double willingAtSingle, double shared)
    {
        double sharing = valuation.Survival(shared);
        double atOnce = BuysAtOnce(single, shared, sharing);
        double leaving = valuation.Survival(atOnce);
        double willingAbove = StillWilling(atOnce);

        // The discounted chance that the first waits, and is still willing to pay a price when the second comes.
        double Waits(double price, double willing) => leaving == 0 ? willing
            : willing - (Math.Pow(price / atOnce, (market.ArrivalRate + discount) / market.DecayRate) * willingAbove)
                - (leaving * InTime(atOnce, price, discount));
        double waitsForShared = Waits(shared, StillWilling(shared));
        double singles = leaving + ((1 - sharing) * Waits(single, willingAtSingle))
            + (buying * (market.UntilSecond(discount) - waitsForShared));
        return ((single - cost) * singles) + (((2 * shared) - cost) * sharing * waitsForShared);
    }

    // Proposition 1's χ, at which buying at once is as good as waiting.
    private double BuysAtOnce(double single, double shared, double sharing)
    {
        double Waiting(double value, double price) =>
            (value * InTime(value, price, discount + market.DecayRate)) - (price * InTime(value, price, discount));
        double Advantage(double value) => value - single - (sharing * Waiting(value, shared)) - ((1 - sharing) * Waiting(value, single));
        double atTop = market.IsSimultaneous || single > highest ? -1 : Advantage(highest);
        if (atTop < 0)
        {
            return double.PositiveInfinity;
        }

        return Advantage(single) is < 0 and double atPrice
            ? Roots.Find(Advantage, (single, atPrice), (highest, atTop), 1e-11 * single)
            : single;
    }

    // The discounted chance that the second comes before a valuation has decayed to a price.
    private double InTime(double value, double price, double rate) =>
        value <= price ? 0 : market.UntilSecond(rate) * (1 - Math.Pow(price / value, (market.ArrivalRate + rate) / market.DecayRate));

    // The same, averaged over all first customers. Her valuation's decay is that of one over the price.
    private double StillWilling(double price)
    {
        if (price > highest)
        {
            return 0;
        }

        if (market.IsSimultaneous)
        {
            return valuation.Survival(price);
        }

        return StepDown(Grid.Floor(nodes, Math.BitDecrement(price)) + 1, price, valuation.Survival(price));
    }

    private double StepDown(int node, double price, double share)
    {
        DecayStep step = DecayStep.Across(1 / nodes[node], 1 / price, market.ArrivalRate + discount, market.DecayRate);
        return (step.Carried * stillWilling[node]) + (market.ArrivalRate * ((step.OfLower * shares[node]) + (step.OfUpper * share)));
    }

    private PairOutcome Describe(double single, double shared, double profit)
    {
        double sharing = valuation.Survival(shared);
        double atOnce = BuysAtOnce(single, shared, sharing);
        double leaving = valuation.Survival(atOnce);
        double Beyond(double price) => leaving == 0 ? 0 : valuation.ExpectedExcess(atOnce) + ((atOnce - price) * leaving);
        double Willing(double price) => OverGap(price, atOnce, 0, valuation.Survival(price), risen => valuation.Survival(risen) - leaving);
        double Keeps(double price) =>
            OverGap(
                price,
                atOnce,
                discount + market.DecayRate,
                valuation.ExpectedExcess(price),
                risen => valuation.ExpectedExcess(risen) - Beyond(risen));
        double partnered = Willing(shared);
        return new PairOutcome
        {
            Profit = Math.Max(0, profit),
            FirstServed = leaving + double.Lerp(Willing(single), partnered, sharing),
            SecondServed = double.Lerp(valuation.Survival(single), sharing, partnered),
            FirstUtility = Beyond(single) + double.Lerp(Keeps(single), Keeps(shared), sharing),
            SecondUtility = double.Lerp(valuation.ExpectedExcess(single), valuation.ExpectedExcess(shared), partnered),
            IndividualPrice = single > highest ? null : single,
            SharedPrice = shared > highest ? null : shared,
            BuysAtOnce = atOnce,
        };
    }

    // ∫ λ·exp(−(λ + rate)·t)·f(price·exp(δt)) dt, over the gap t between the customers, while anybody who waits is still willing.
    private double OverGap(double price, double atOnce, double rate, double size, Func<double, double> function)
    {
        if (price > Math.Min(atOnce, highest) || market.IsSimultaneous)
        {
            return price > Math.Min(atOnce, highest) ? 0 : function(price);
        }

        double total = market.ArrivalRate + rate;
        double end = Math.Min(36 / total, Math.Log(Math.Min(atOnce, highest) / price) / market.DecayRate);
        double[] gaps = Grid.Even(0, end, 17);

        // The function may be a difference that is all rounding. Lifting it by the size of its terms keeps the quadrature from chasing
        // that.
        double Lifted(double gap) => size + (Math.Exp(-total * gap) * function(price * Math.Exp(market.DecayRate * gap)));
        return Math.Max(
            0,
            market.ArrivalRate * (gaps.Zip(gaps.Skip(1), (from, to) => Quadrature.Integrate(Lifted, from, to, 1e-8)).Sum() - (size * end)));
    }
}
