using Tarry.Input;
using Tarry.Stock.Reporting;
using Tarry.Stock.Selling;
using Tarry.Stock.Solving;

namespace Tarry.Stock;

/// <summary>
/// The optimal mechanism for a stock. Amounts are expected values, discounted to the opening. Safe to share between threads.
/// </summary>
public sealed class StockSolution
{
    private readonly Lazy<SaleRules> rules;
    private readonly Lazy<PostedPriceTable> posted;
    private readonly Lazy<SimpleSale> fixedPrice;
    private readonly Lazy<SimpleSale?> auction;
    private readonly Lazy<double?> noLearning;

    internal StockSolution(StockMarket market, Resolution resolution, SaleYield totals, Accuracy accuracy)
    {
        Market = market;
        Resolution = resolution;
        Accuracy = accuracy;
        Revenue = totals.Revenue;
        ShortLivedRevenue = totals.ShortLived;
        Welfare = market.Goal == StockGoal.Welfare ? totals.Goal : null;
        rules = new Lazy<SaleRules>(() => SaleRules.Of(market, resolution));
        posted = new(() => new PostedPriceTable(market));
        fixedPrice = new(() => Bounded(new SimpleSales(market).FixedPrice()));
        auction = new(() => new SimpleSales(market).ClosingAuction() is { } sale ? Bounded(sale) : null);
        noLearning = new(FindNoLearningRevenue);
    }

    /// <summary>The market that was solved.</summary>
    public StockMarket Market { get; }

    /// <summary>The error is that of revenue, as a share of what is maximised. An iteration is a march on one grid.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>What the buyers pay in all.</summary>
    public double Revenue { get; }

    /// <summary>The most that any mechanism earns when buyers cannot wait (Corollary 16 of Gershkov et al.).</summary>
    public double ShortLivedRevenue { get; }

    /// <summary>
    /// What a seller earns who takes the prior's mean for the rate and never learns (section 4.2 of Gershkov et al.).
    /// Null where the goal is welfare, or the sale is too large for it.
    /// </summary>
    public double? NoLearningRevenue => noLearning.Value;

    /// <summary>Sentences on anything to know before acting on the result.</summary>
    public IReadOnlyList<string> Warnings => [.. StockWarnings.For(this)];

    /// <summary>What the units are worth to their buyers, where that is the goal; otherwise null.</summary>
    public double? Welfare { get; }

    /// <summary>The lowest valuation that is ever served, among the first buyers. It is 0 where welfare is the goal.</summary>
    public double Reserve => Market.ScoringIn(0).Reserve;

    /// <summary>The finest that the solver used.</summary>
    internal Resolution Resolution { get; }

    /// <summary>The tables for every state, which take one more march when first asked for.</summary>
    internal SaleRules Rules => rules.Value;

    internal SimpleSale FixedPrice => fixedPrice.Value;

    internal SimpleSale? Auction => auction.Value;

    /// <summary>Where the sale is too large to march: the largest of the scaled copies from which its figures are taken.</summary>
    internal StockSolution? SmallCopy { get; init; }

    /// <summary>The price to post for buyers who cannot wait (Corollary 16), with the newcomer counted among the arrivals.</summary>
    /// <exception cref="BadInputException">The state lies outside the sale.</exception>
    public double PostedPrice(double time, int arrivals, int unitsLeft)
    {
        Require.Between(time, 0, Market.Deadline ?? double.MaxValue, nameof(time));
        Require.Count(arrivals, 0, int.MaxValue, nameof(arrivals));
        Require.Count(unitsLeft, 1, Market.Units, nameof(unitsLeft));
        if (SmallCopy is not { } copy)
        {
            return posted.Value.Price(time, arrivals, unitsLeft);
        }

        double scale = (double)copy.Market.Units / Market.Units;
        double left = Math.Clamp(scale * unitsLeft, 1, copy.Market.Units);
        double PriceWith(double units) => copy.PostedPrice(time, (int)Math.Round(scale * arrivals), (int)units);
        return double.Lerp(PriceWith(Math.Floor(left)), PriceWith(Math.Ceiling(left)), left - Math.Floor(left));
    }

    /// <summary>The cutoff and prices in one state, however unlikely. It solves the rest of the sale afresh, so keep the answer.</summary>
    /// <exception cref="BadInputException">
    /// The state lies outside the sale, or the rest of the sale is beyond the solver's limits.
    /// </exception>
    public StockPrices At(StockState state, CancellationToken cancellation = default)
    {
        state.Check(Market);
        return StateSolver.Solve(Market, state, cancellation);
    }

    private double? FindNoLearningRevenue()
    {
        if (Market.Goal != StockGoal.Revenue)
        {
            return null;
        }

        // Without discounting nothing is sold before the deadline, whatever the seller believes.
        return Market.IsRateUnknown && Market.DiscountRate > 0 ? Bounded(StubbornSeller.Revenue(Market)) : Revenue;
    }

    private SimpleSale Bounded(SimpleSale rival) => rival with { Revenue = Bounded(rival.Revenue) ?? 0 };

    // No rival beats the best mechanism, so an excess within the error is rounding. A larger one would be a fault, and is left to show.
    private double? Bounded(double? rival) =>
        Market.Goal == StockGoal.Revenue && rival > Revenue && rival < Revenue * (1 + 1e-3 + (2 * Accuracy.EstimatedError))
            ? Revenue
            : rival;
}
