using Tarry.Input;
using Tarry.Stock.Selling;
using Tarry.Stock.Solving;

namespace Tarry.Stock;

/// <summary>What the seller does with a buyer who has just arrived.</summary>
public enum StockAnswer
{
    /// <summary>She could never be served.</summary>
    Refuse,

    /// <summary>She waits, and is served if the cutoff falls to her or she wins at the deadline.</summary>
    Hold,

    /// <summary>She is served at once.</summary>
    Accept,
}

/// <summary>The terms for one buyer.</summary>
public sealed record StockOffer
{
    internal StockOffer()
    {
    }

    /// <summary>Accept now, hold or refuse.</summary>
    public StockAnswer Answer { get; internal init; }

    /// <summary>What she pays if and when she is served, and so the bid that she should name; null if she is refused.</summary>
    public double? Payment { get; internal init; }

    /// <summary>
    /// The expected discount factor at her service, counting 0 if there is none (q). Her chance of a unit is at least this.
    /// </summary>
    public double DiscountFactor { get; internal init; }

    /// <summary>The lowest valuation that gets these terms, which is how the seller reads her bid; null if she is refused.</summary>
    public double? Valuation { get; internal init; }
}

/// <summary>The cutoff and the personalised prices in one state of a sale.</summary>
public sealed class StockPrices
{
    private readonly PriceCurve curve;
    private readonly Scoring scoring;

    internal StockPrices(double cutoff, double expectedRate, PriceCurve curve, Scoring scoring) =>
        (Cutoff, ExpectedRate, this.curve, this.scoring) = (cutoff, expectedRate, curve, scoring);

    /// <summary>The valuation from which a buyer is served at once. Without discounting it is infinite until the deadline.</summary>
    public double Cutoff { get; }

    /// <summary>The arrival rate that the seller now expects, per time unit.</summary>
    public double ExpectedRate { get; }

    /// <summary>What every buyer above the cutoff pays; null if the waiting buyers take every unit.</summary>
    public double? BuyNowPrice => curve.BuyNow?.Price;

    /// <summary>The terms for a buyer of this valuation (Theorem 6 of Gershkov et al., or Proposition 4 for welfare).</summary>
    public StockOffer ForValuation(double valuation)
    {
        Require.NotNegative(valuation, nameof(valuation));
        BidTerms? terms = valuation < scoring.Reserve ? null : curve.ForScore(Math.Max(0, scoring.Of(valuation)));
        return Describe(terms is { } found && found.Price > valuation ? found with { Price = valuation } : terms);
    }

    /// <summary>
    /// The terms for a named price (Definition 14). A bid that no valuation would make is rounded down to one that some would.
    /// </summary>
    public StockOffer ForBid(double bid) => Describe(curve.ForBid(Require.NotNegative(bid, nameof(bid))));

    private StockOffer Describe(BidTerms? terms) => terms is { } found
        ? new StockOffer
        {
            Answer = found.IsNow ? StockAnswer.Accept : StockAnswer.Hold,
            Payment = found.Price,
            DiscountFactor = found.DiscountFactor,
            Valuation = scoring.Valuation(found.Score),
        }
        : new StockOffer();
}
