using Tarry.Matching.Solving;

namespace Tarry.Matching;

/// <summary>A base ask and bid, and what they are expected to bring over the horizon once waiting is compensated.</summary>
public sealed record PricePair
{
    private PricePair()
    {
    }

    /// <summary>Buyers who value a match at this or more order; one who finds a seller waiting pays it (p).</summary>
    public double Ask { get; private init; }

    /// <summary>Sellers whose cost is this or less order (w).</summary>
    public double Bid { get; private init; }

    /// <summary>Buyers who order, over the horizon.</summary>
    public double Buyers { get; private init; }

    /// <summary>Sellers who order, over the horizon.</summary>
    public double Sellers { get; private init; }

    /// <summary>Matches over the horizon.</summary>
    public double Matches { get; private init; }

    /// <summary>What discounts and premiums for waiting cost over the horizon.</summary>
    public double Compensation { get; private init; }

    /// <summary>The spread on each match, less the compensation. It can be negative.</summary>
    public double ExpectedProfit => Trades ? ((Ask - Bid) * Matches) - Compensation : 0;

    internal bool Trades => Buyers > 0 && Sellers > 0;

    /// <summary>The prices that bring so many orders a side.</summary>
    internal static PricePair For(MatchingMarket market, double buyers, double sellers)
    {
        if (buyers <= 0 || sellers <= 0)
        {
            return new PricePair { Ask = market.Valuation.Max, Bid = market.SellerCost.Min };
        }

        double more = Math.Max(buyers, sellers);
        double fewer = Math.Min(buyers, sellers);
        var imbalance = new Imbalance(more, fewer);

        // By Dynkin's formula the long side's total wait is E f(I) at the horizon, for the f whose drift is the length of its queue.
        // The steps of that f follow from more × step(i) − fewer × step(i − 1) = i.
        double step = 0;
        double height = 0;
        double longWait = 0;
        double leftOver = 0;
        for (int length = 1; length < imbalance.OwnQueue.Length; length++)
        {
            longWait += imbalance.OwnQueue[length] * height;
            leftOver += imbalance.OwnQueue[length] * length;
            step = (length + (fewer * step)) / more;
            height += step;
        }

        double shortWait = Math.Max(longWait - ((more - fewer) / 2), 0);
        (double buyersWait, double sellersWait) = buyers >= sellers ? (longWait, shortWait) : (shortWait, longWait);
        return new PricePair
        {
            Ask = AskFor(market, buyers),
            Bid = BidFor(market, sellers),
            Buyers = buyers,
            Sellers = sellers,

            // In a very thin market the difference would be all rounding, and a match needs one order a side.
            Matches = more < 1e-7 ? more * fewer : Math.Max(more - leftOver, 0),
            Compensation = market.Horizon * ((market.BuyerWaitingCost * buyersWait) + (market.SellerWaitingCost * sellersWait)),
        };
    }

    /// <summary>Prices with no compensation, and the orders and matches that they bring.</summary>
    internal static PricePair Posted(double ask, double bid, double buyers, double sellers, double matches) =>
        new() { Ask = ask, Bid = bid, Buyers = buyers, Sellers = sellers, Matches = matches };

    internal static double AskFor(MatchingMarket market, double buyers) =>
        market.Valuation.UpperQuantile(buyers / (market.BuyerRate * market.Horizon));

    internal static double BidFor(MatchingMarket market, double sellers) =>
        market.SellerCost.Quantile(sellers / (market.SellerRate * market.Horizon));
}
