using Tarry.Input;
using Tarry.Matching.Reporting;
using Tarry.Matching.Selling;
using Tarry.Matching.Solving;
using Tarry.Output;

namespace Tarry.Matching;

/// <summary>The waiting-adjusted prices of a matching market, and what they earn. It may be shared between threads.</summary>
public sealed class MatchingSolution
{
    private readonly Lazy<PostedEquilibrium> posted;

    internal MatchingSolution(MatchingMarket market, PricePair fluid, PricePair optimized)
    {
        Market = market;
        Fluid = fluid;
        Optimized = optimized;
        posted = new(() => PostedPriceSearch.Best(market, fluid));
        Prices = market.BasePrices switch
        {
            BasePrices.Fluid => fluid,
            BasePrices.Optimized => optimized,
            _ => Posted,
        };
        BuyerOrders = Prices.Buyers / market.Horizon;
        SellerOrders = Prices.Sellers / market.Horizon;
        BuyerOdds = new MatchOddsTable(BuyerOrders, SellerOrders, market.Horizon, seesNobody: true);
        SellerOdds = new MatchOddsTable(SellerOrders, BuyerOrders, market.Horizon, seesNobody: false);
        Accuracy = IsPosted ? PostedAccuracy() : SummedAccuracy();
    }

    /// <summary>The market that this solves.</summary>
    public MatchingMarket Market { get; }

    /// <summary>The error is that of the expected profit. It is summed in one step.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>The paper's base prices, p* and w*, at which both sides bring μ* orders.</summary>
    public PricePair Fluid { get; }

    /// <summary>The base prices with the highest expected profit. They bring no orders where every pair of prices loses money.</summary>
    public PricePair Optimized { get; }

    /// <summary>The best plain posted prices, for people who bear their own waits and know their true odds.</summary>
    public PricePair Posted => BestPosted.Prices;

    /// <summary>Sentences on anything to know before acting on the result.</summary>
    public IReadOnlyList<string> Warnings => [.. new MatchingWarnings(this, Units.Unnamed).All(minimumAsk: double.NegativeInfinity)];

    /// <summary>Those of the three that the market asks for.</summary>
    public PricePair Prices { get; }

    /// <summary>Over the horizon, at <see cref="Prices"/>, under either ask rule.</summary>
    public double ExpectedProfit => Prices.ExpectedProfit;

    /// <summary>What the fluid prices would earn if nobody arrived at random (J̄*).</summary>
    public double FluidProfit => Fluid.Trades ? (Fluid.Ask - Fluid.Bid) * Fluid.Buyers : 0;

    /// <summary>
    /// Theorem 2: expected profit is at least this share of <see cref="FluidProfit"/>. It is negative in thin markets, and null without
    /// trade.
    /// </summary>
    public double? Guarantee => Fluid.Trades
        ? 1 - ((1 + (2.0 / 3 * (Market.BuyerWaitingCost + Market.SellerWaitingCost) * Market.Horizon / (Fluid.Ask - Fluid.Bid)))
            / Math.Sqrt(Fluid.Buyers))
        : null;

    internal bool IsPosted => Market.BasePrices == BasePrices.Posted;

    internal PostedEquilibrium BestPosted => posted.Value;

    /// <summary>The fluid prices, posted as they are.</summary>
    internal PostedEquilibrium FluidPosted => field ??= PostedPriceSearch.At(Market, Fluid);

    /// <summary>Whether ironing a virtual value or cost bears on the result.</summary>
    internal bool IsIroned => Market.Valuation.Demand.IsIronedAbove(Market.SellerCost.Min)
        || Market.SellerCost.Supply.Ironed.Any(range => range.Level < Market.Valuation.Max);

    /// <summary>Per time unit.</summary>
    internal double BuyerOrders { get; }

    /// <inheritdoc cref="BuyerOrders"/>
    internal double SellerOrders { get; }

    /// <summary>Of a buyer who sees no seller.</summary>
    internal MatchOddsTable BuyerOdds { get; }

    internal MatchOddsTable SellerOdds { get; }

    /// <summary>
    /// What a buyer who orders at this time pays if matched. It is not clamped, and so can be below the bid or 0. Null without trade.
    /// </summary>
    /// <param name="time">From 0 to the horizon.</param>
    /// <param name="waitingSellers">Sellers who have ordered and are not yet matched.</param>
    /// <param name="waitingBuyers">The same of buyers. Only <see cref="AskRule.TrueQueue"/> uses it.</param>
    public double? Ask(double time, int waitingSellers, int waitingBuyers = 0)
    {
        RequireState(Market, time, waitingSellers, waitingBuyers);
        if (!Prices.Trades)
        {
            return null;
        }

        bool isAdjusted = !IsPosted && Market.BuyerWaitingCost > 0;
        return Prices.Ask - (isAdjusted ? Market.BuyerWaitingCost * OddsOfBuyer(time, waitingSellers, waitingBuyers).StayPerMatch : 0);
    }

    /// <summary>What a seller who orders at this time is paid if matched. Sellers see no queue. Null without trade.</summary>
    public double? Bid(double time)
    {
        RequireState(Market, time, 0, 0);
        if (!Prices.Trades || IsPosted)
        {
            return Prices.Trades ? Prices.Bid : null;
        }

        MatchOdds odds = MatchOdds.OnAverage(SellerOrders, BuyerOrders, time, Market.Horizon - time, seesNobody: false);
        return Prices.Bid + (Market.SellerWaitingCost * odds.StayPerMatch);
    }

    internal static void RequireState(MatchingMarket market, double time, int waitingSellers, int waitingBuyers)
    {
        const int LongestQueue = 100_000_000;
        Require.Between(time, 0, market.Horizon, nameof(time));
        Require.Count(waitingSellers, 0, LongestQueue, nameof(waitingSellers));
        Require.Count(waitingBuyers, 0, LongestQueue, nameof(waitingBuyers));
        Require.That(
            waitingSellers == 0 || waitingBuyers == 0,
            nameof(waitingBuyers),
            "Buyers and sellers never both wait.",
            "Set one of the two to 0.");
    }

    /// <summary>The same market at another pair of base prices.</summary>
    internal MatchingSolution With(BasePrices prices) => new(Market with { BasePrices = prices }, Fluid, Optimized);

    private Accuracy PostedAccuracy()
    {
        double error = PostedPriceSearch.Error(Market, Prices);
        return new Accuracy(error < 0.02, error, iterations: 1);
    }

    // Rounding and the inversion of the distributions are the only errors. A volume a hair's breadth lower shows their size.
    private Accuracy SummedAccuracy()
    {
        const double Nudged = 1 - 1e-12;
        double moved = Math.Abs(PricePair.For(Market, Prices.Buyers * Nudged, Prices.Sellers * Nudged).ExpectedProfit - ExpectedProfit);
        double error = moved > 0 ? moved / Math.Max(Math.Abs(ExpectedProfit), Prices.Compensation) : 0;
        return new Accuracy(double.IsFinite(ExpectedProfit) && error < 1e-4, error, iterations: 1);
    }

    private MatchOdds OddsOfBuyer(double time, int waitingSellers, int waitingBuyers)
    {
        if (waitingSellers > 0)
        {
            return MatchOdds.AtOnce;
        }

        if (Market.AskRule == AskRule.AverageQueue)
        {
            return MatchOdds.OnAverage(BuyerOrders, SellerOrders, time, Market.Horizon - time, seesNobody: true);
        }

        bool isHopeless = time == Market.Horizon && waitingBuyers > 0;
        return isHopeless
            ? new MatchOdds(Chance: 0, Stay: double.Epsilon)
            : MatchOdds.Behind(waitingBuyers, SellerOrders, Market.Horizon - time);
    }
}
