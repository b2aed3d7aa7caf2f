using Tarry.Stock.Selling;
using Tarry.Stock.Solving;

namespace Tarry.Stock;

/// <summary>The optimal mechanism for a stock. Amounts are expected values, discounted to the opening. Safe to share between threads.</summary>
public sealed class StockSolution
{
    private readonly Lazy<SaleRules> rules;

    internal StockSolution(StockMarket market, Resolution resolution, SaleYield totals, Accuracy accuracy)
    {
        (Market, Resolution, Accuracy) = (market, resolution, accuracy);
        (Revenue, ShortLivedRevenue, Welfare) = (totals.Revenue, totals.ShortLived, market.Goal == StockGoal.Welfare ? totals.Goal : null);
        rules = new Lazy<SaleRules>(() => SaleRules.Of(market, resolution));
    }

    /// <summary>The market that was solved.</summary>
    public StockMarket Market { get; }

    /// <summary>The error is that of revenue, as a share of what is maximised. An iteration is a march on one grid.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>What the buyers pay in all.</summary>
    public double Revenue { get; }

    /// <summary>The most that any mechanism earns when buyers cannot wait (Corollary 16 of Gershkov et al.).</summary>
    public double ShortLivedRevenue { get; }

    /// <summary>What the units are worth to their buyers, where that is the goal; otherwise null.</summary>
    public double? Welfare { get; }

    /// <summary>The lowest valuation that is ever served, among the first buyers. It is 0 where welfare is the goal.</summary>
    public double Reserve => Market.ScoringIn(0).Reserve;

    /// <summary>The finest that the solver used.</summary>
    internal Resolution Resolution { get; }

    /// <summary>The tables for every state, which take one more march when first asked for.</summary>
    internal SaleRules Rules => rules.Value;

    /// <summary>The cutoff and prices in one state, however unlikely. It solves the rest of the sale afresh, so keep the answer.</summary>
    /// <exception cref="BadInputException">The state lies outside the sale, or the rest of the sale is beyond the solver's limits.</exception>
    public StockPrices At(StockState state, CancellationToken cancellation = default)
    {
        state.Check(Market);
        return StateSolver.Solve(Market, state, cancellation);
    }
}
