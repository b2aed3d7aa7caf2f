using Tarry.Input;
using Tarry.Matching.Selling;

namespace Tarry.Matching;

/// <summary>The waiting-adjusted prices of a matching market, and what they earn. It may be shared between threads.</summary>
public sealed class MatchingSolution
{
    internal MatchingSolution(MatchingMarket market, PricePair fluid, PricePair optimized)
    {
        (Market, Fluid, Optimized) = (market, fluid, optimized);
        Prices = market.BasePrices == BasePrices.Fluid ? fluid : optimized;
        (BuyerOrders, SellerOrders) = (Prices.Buyers / market.Horizon, Prices.Sellers / market.Horizon);
        BuyerOdds = new MatchOddsTable(BuyerOrders, SellerOrders, market.Horizon, seesNobody: true);
        SellerOdds = new MatchOddsTable(SellerOrders, BuyerOrders, market.Horizon, seesNobody: false);

        // Rounding and the inversion of the distributions are the only errors. A volume a hair's breadth lower shows their size.
        const double Nudge = 1e-12;
        double moved = Math.Abs(PricePair.For(market, Prices.Buyers * (1 - Nudge), Prices.Sellers * (1 - Nudge)).ExpectedProfit - ExpectedProfit);
        double error = moved > 0 ? moved / Math.Max(Math.Abs(ExpectedProfit), Prices.Compensation) : 0;
        Accuracy = new Accuracy(double.IsFinite(ExpectedProfit) && error < 1e-4, error, iterations: 1);
    }

    /// <summary>The market that this solves.</summary>
    public MatchingMarket Market { get; }

    /// <summary>The error is that of the expected profit. It is summed in one step.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>The paper's base prices, p* and w*, at which both sides bring μ* orders.</summary>
    public PricePair Fluid { get; }

    /// <summary>The base prices with the highest expected profit. They bring no orders where every pair of prices loses money.</summary>
    public PricePair Optimized { get; }

    /// <summary>Those of the two that the market asks for.</summary>
    public PricePair Prices { get; }

    /// <summary>Over the horizon, at <see cref="Prices"/>, under either ask rule.</summary>
    public double ExpectedProfit => Prices.ExpectedProfit;

    /// <summary>What the fluid prices would earn if nobody arrived at random (J̄*).</summary>
    public double FluidProfit => Fluid.Trades ? (Fluid.Ask - Fluid.Bid) * Fluid.Buyers : 0;

    /// <summary>Theorem 2: expected profit is at least this share of <see cref="FluidProfit"/>. It is negative in thin markets, and null without trade.</summary>
    public double? Guarantee => Fluid.Trades
        ? 1 - ((1 + (2.0 / 3 * (Market.BuyerWaitingCost + Market.SellerWaitingCost) * Market.Horizon / (Fluid.Ask - Fluid.Bid))) / Math.Sqrt(Fluid.Buyers))
        : null;

    /// <summary>Per time unit.</summary>
    internal double BuyerOrders { get; }

    /// <inheritdoc cref="BuyerOrders"/>
    internal double SellerOrders { get; }

    /// <summary>Of a buyer who sees no seller.</summary>
    internal MatchOddsTable BuyerOdds { get; }

    internal MatchOddsTable SellerOdds { get; }

    /// <summary>What a buyer who orders at this time pays if matched. It is not clamped, and so can be below the bid or 0. Null without trade.</summary>
    /// <param name="time">From 0 to the horizon.</param>
    /// <param name="waitingSellers">Sellers who have ordered and are not yet matched.</param>
    /// <param name="waitingBuyers">The same of buyers. Only <see cref="AskRule.TrueQueue"/> uses it.</param>
    public double? Ask(double time, int waitingSellers, int waitingBuyers = 0)
    {
        RequireState(Market, time, waitingSellers, waitingBuyers);
        return !Prices.Trades ? null
            : Market.BuyerWaitingCost == 0 ? Prices.Ask
            : Prices.Ask - (Market.BuyerWaitingCost * OddsOfBuyer(time, waitingSellers, waitingBuyers).StayPerMatch);
    }

    /// <summary>What a seller who orders at this time is paid if matched. Sellers see no queue. Null without trade.</summary>
    public double? Bid(double time)
    {
        RequireState(Market, time, 0, 0);
        return Prices.Trades
            ? Prices.Bid + (Market.SellerWaitingCost * MatchOdds.OnAverage(SellerOrders, BuyerOrders, time, Market.Horizon - time, seesNobody: false).StayPerMatch)
            : null;
    }

    internal static void RequireState(MatchingMarket market, double time, int waitingSellers, int waitingBuyers)
    {
        const int LongestQueue = 100_000_000;
        Require.Between(time, 0, market.Horizon, nameof(time));
        Require.Count(waitingSellers, 0, LongestQueue, nameof(waitingSellers));
        Require.Count(waitingBuyers, 0, LongestQueue, nameof(waitingBuyers));
        Require.That(waitingSellers == 0 || waitingBuyers == 0, nameof(waitingBuyers), "Buyers and sellers never both wait.", "Set one of the two to 0.");
    }

    private MatchOdds OddsOfBuyer(double time, int waitingSellers, int waitingBuyers) =>
        waitingSellers > 0 ? MatchOdds.AtOnce
        : Market.AskRule == AskRule.AverageQueue ? MatchOdds.OnAverage(BuyerOrders, SellerOrders, time, Market.Horizon - time, seesNobody: true)
        : time == Market.Horizon && waitingBuyers > 0 ? new MatchOdds(Chance: 0, Stay: double.Epsilon)
        : MatchOdds.Behind(waitingBuyers, SellerOrders, Market.Horizon - time);
}
