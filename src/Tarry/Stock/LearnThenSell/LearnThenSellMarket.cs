using Tarry.Distributions;
using Tarry.Input;
using Tarry.Scenarios;

namespace Tarry.Stock.LearnThenSell;

/// <summary>A stock without a deadline, sold at posted prices by a seller who sees only the sales. All rates share one time unit.</summary>
public sealed record LearnThenSellMarket
{
    internal const int MostUnits = 20_000;

    /// <summary>The units for sale, from 1 to 20,000.</summary>
    public required int Units { get; init => field = Require.Count(value, 1, MostUnits); }

    /// <summary>The continuous discount rate, per time unit (r in Gershkov et al.).</summary>
    public required double DiscountRate { get; init => field = Require.Positive(value); }

    /// <summary>What a unit is worth to a buyer (F).</summary>
    public required Distribution Valuation { get; init => field = Require.Given(value); }

    /// <summary>The rates at which buyers may be arriving: a mixture, or one known rate.</summary>
    public required Arrivals Arrivals
    {
        get;
        init => field = Require.Given(value) is MixtureArrivals
            ? value
            : throw new BadInputException(
                "Each possible rate needs a price schedule, so there must be few of them.",
                "Give a mixture of rates, without a curve.",
                "arrivals");
    }

    /// <summary>
    /// The price while learning. If null it is the lowest price of any schedule, so that prices never fall and nobody waits.
    /// </summary>
    public double? LearningPrice { get; init => field = value is { } price ? Require.NotNegative(price) : null; }

    internal MixtureArrivals Mixture => (MixtureArrivals)Arrivals;

    /// <summary>The same stock and buyers, for simulations.</summary>
    internal StockMarket AsStock => new() { Units = Units, DiscountRate = DiscountRate, Valuation = Valuation, Arrivals = Arrivals };

    /// <summary>The market of a scenario.</summary>
    /// <exception cref="BadInputException">The scenario has another model, or an input is missing or out of range.</exception>
    public static LearnThenSellMarket From(Scenario scenario) => scenario.Market(LearnThenSellModel.Key, LearnThenSellModel.ReadMarket);

    /// <summary>This market as a scenario, to simulate, audit or save.</summary>
    public Scenario ToScenario() => LearnThenSellModel.Write(this);
}
