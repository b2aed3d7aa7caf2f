using Tarry.Distributions;
using Tarry.Input;
using Tarry.Scenarios;

namespace Tarry.Pooling;

/// <summary>An endless stream of customers and suppliers, in which one service can be shared (Dogan and Jacquillat, Section 5).</summary>
public sealed record PoolingMarket
{
    internal const int MostSeats = 1000;
    internal const int LargestMenu = 20;
    internal const int UsualMenuSize = 3;

    /// <summary>Customers per time unit who ask for a price, whether or not they take it (λ).</summary>
    public required double ArrivalRate { get; init => field = Require.Positive(value); }

    /// <summary>Suppliers per time unit, each good for one service (μ). Infinite, the default, means that one is always at hand.</summary>
    public double SupplierRate { get; init => field = Require.PositiveOrInfinite(value); } = double.PositiveInfinity;

    /// <summary>The rate per time unit at which everybody discounts money (r). At 0 the goal is the long-run average.</summary>
    public required double DiscountRate { get; init => field = Require.NotNegative(value); }

    /// <summary>The rate per time unit at which a waiting customer's valuation decays (δ).</summary>
    public required double DecayRate { get; init => field = Require.Positive(value); }

    /// <summary>The cost of one service, however many share it (c).</summary>
    public required double ServiceCost { get; init => field = Require.NotNegative(value); }

    /// <summary>What service at once is worth to a customer.</summary>
    public required Distribution Valuation { get; init => field = Require.Given(value); }

    /// <summary>How many can share one service, from 1 to 1,000. Null, the default, is the paper's model without a limit.</summary>
    public int? Seats { get; init => field = value is { } seats ? Require.Count(seats, 1, MostSeats) : null; }

    /// <summary>How many options with a wait a menu has at most, from 1 to 20, beside service at once (K). The default is 3.</summary>
    public int MenuSize { get; init => field = Require.Count(value, 1, LargestMenu); } = UsualMenuSize;

    /// <summary>
    /// The time by which a customer is served, or released uncharged if there is no supplier. Null, the default, is no limit.
    /// Admission, thresholds and menus are tuned to it.
    /// </summary>
    public double? LongestWait { get; init => field = value is { } wait ? Require.Positive(wait) : null; }

    /// <summary>The rate that the solver works with. Below this floor, the best rules and the profit rate no longer move.</summary>
    internal double WorkingDiscount => Math.Max(DiscountRate, 1e-10 * ArrivalRate);

    internal bool HasUnlimitedSupply => double.IsInfinity(SupplierRate);

    /// <summary>The rate of supplier arrivals that change the state: none where supply is unlimited.</summary>
    internal double SupplierEvents => HasUnlimitedSupply ? 0 : SupplierRate;

    /// <summary>The market of a scenario.</summary>
    /// <exception cref="BadInputException">The scenario has another model, or an input is missing or out of range.</exception>
    public static PoolingMarket From(Scenario scenario) => scenario.Market(PoolingModel.Key, PoolingModel.ReadMarket);

    /// <summary>This market as a scenario, to simulate, audit or save.</summary>
    public Scenario ToScenario() => PoolingModel.Write(this);

    /// <summary>What a steady profit per time unit is worth today. Without discounting it has no bound.</summary>
    internal double PresentValue(double profitRate) => profitRate == 0 ? 0 : profitRate / DiscountRate;

    /// <summary>What a simulation adds up for that profit: its present value or, without discounting, the rate itself.</summary>
    internal double AsSimulated(double profitRate) => DiscountRate > 0 ? profitRate / DiscountRate : profitRate;
}
