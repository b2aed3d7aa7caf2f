using Tarry.Distributions;
using Tarry.Input;
using Tarry.Scenarios;

namespace Tarry.Pooling.Pair;

/// <summary>One customer now and another later, who may share one service (Dogan and Jacquillat, Sections 3 and 4).</summary>
public sealed record PairMarket
{
    /// <summary>The rate per time unit at which the second customer comes (λ). Infinite means that both come together.</summary>
    public required double ArrivalRate { get; init => field = Require.PositiveOrInfinite(value); }

    /// <summary>The rate per time unit at which everybody discounts money (r). It may be 0.</summary>
    public required double DiscountRate { get; init => field = Require.NotNegative(value); }

    /// <summary>The rate per time unit at which a waiting customer's valuation decays (δ).</summary>
    public required double DecayRate { get; init => field = Require.Positive(value); }

    /// <summary>The cost of serving one customer alone (c).</summary>
    public required double ServiceCost { get; init => field = Require.NotNegative(value); }

    /// <summary>What service alone and at once is worth to a customer.</summary>
    public required Distribution Valuation { get; init => field = Require.Given(value); }

    /// <summary>
    /// The rate per time unit at which a second supplier comes (μ). Infinite, the default, means that both are there from the start.
    /// </summary>
    public double SupplierRate { get; init => field = Require.PositiveOrInfinite(value); } = double.PositiveInfinity;

    /// <summary>The share of each valuation that is left when the service is shared (γ), above 0 and at most 1, the default.</summary>
    public double SharingUtility { get; init => field = Require.Between(Require.Positive(value), 0, 1); } = 1;

    /// <summary>What a shared service costs beyond a single one, as a share of it (α), from 0, the default, to 1.</summary>
    public double SharingExtraCost { get; init => field = Require.Between(value, 0, 1); }

    internal bool AwaitsSupplier => double.IsFinite(SupplierRate);

    internal bool HasDetours => SharingUtility < 1 || SharingExtraCost > 0;

    internal bool IsSimultaneous => double.IsInfinity(ArrivalRate);

    /// <summary>The market of a scenario.</summary>
    /// <exception cref="BadInputException">The scenario has another model, or an input is missing or out of range.</exception>
    public static PairMarket From(Scenario scenario) => scenario.Market(PairModel.Key, PairModel.ReadMarket);

    /// <summary>This market as a scenario, to simulate, audit or save.</summary>
    public Scenario ToScenario() => PairModel.Write(this);

    /// <summary>The expected discount, at this rate, until the second customer comes.</summary>
    internal double UntilSecond(double rate) => 1 / (1 + (rate / ArrivalRate));
}
