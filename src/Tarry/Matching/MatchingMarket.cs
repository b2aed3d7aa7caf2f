using Tarry.Distributions;
using Tarry.Input;
using Tarry.Scenarios;

namespace Tarry.Matching;

/// <summary>
/// Buyers and sellers who arrive at random until a horizon, mind waiting, and trade through one intermediary (Chen and Hu).
/// </summary>
public sealed record MatchingMarket
{
    /// <summary>Buyers per time unit, whether or not they accept the ask (λd).</summary>
    public required double BuyerRate { get; init => field = Require.Positive(value); }

    /// <summary>Sellers per time unit, whether or not they accept the bid (λs).</summary>
    public required double SellerRate { get; init => field = Require.Positive(value); }

    /// <summary>When the unmatched are released, in time units (T).</summary>
    public required double Horizon { get; init => field = Require.Positive(value); }

    /// <summary>What a match is worth to buyers (F).</summary>
    public required Distribution Valuation { get; init => field = Require.Given(value); }

    /// <summary>What a match costs sellers (G).</summary>
    public required Distribution SellerCost { get; init => field = Require.Given(value); }

    /// <summary>What waiting costs a buyer, in money per time unit (b).</summary>
    public required double BuyerWaitingCost { get; init => field = Require.NotNegative(value); }

    /// <summary>What waiting costs a seller, in money per time unit (h).</summary>
    public required double SellerWaitingCost { get; init => field = Require.NotNegative(value); }

    /// <summary>What the ask takes into account when no seller is waiting; the paper's rule unless given.</summary>
    public AskRule AskRule { get; init => field = Known(value, "askRule"); }

    /// <summary>The prices that waiting is compensated from; the paper's fluid ones unless given.</summary>
    public BasePrices BasePrices { get; init => field = Known(value, "basePrices"); }

    private static T Known<T>(T value, string key)
        where T : struct, Enum
    {
        Require.That(Enum.IsDefined(value), key, $"{value} is not known here.", $"Use one of: {string.Join(", ", Enum.GetNames<T>())}.");
        return value;
    }

    /// <summary>The market of a scenario.</summary>
    /// <exception cref="BadInputException">The scenario has another model, or an input is missing or out of range.</exception>
    public static MatchingMarket From(Scenario scenario) => scenario.Market(MatchingModel.Key, MatchingModel.ReadMarket);

    /// <summary>This market as a scenario, to simulate, audit or save.</summary>
    public Scenario ToScenario() => MatchingModel.Write(this);
}

/// <summary>How a buyer who finds no seller is compensated for her wait. Both rules earn the same.</summary>
public enum AskRule
{
    /// <summary>
    /// For the average queue of buyers at that time, as in the paper. A buyer who watches the sellers can gain by stalling.
    /// </summary>
    AverageQueue,

    /// <summary>For the buyers who really are ahead of her. Nobody gains by stalling.</summary>
    TrueQueue,
}

/// <summary>The ask and bid before compensation for waiting.</summary>
public enum BasePrices
{
    /// <summary>Those that would be best if nobody arrived at random (Proposition 1).</summary>
    Fluid,

    /// <summary>Those with the highest expected profit, net of waiting.</summary>
    Optimized,

    /// <summary>
    /// The best prices with no compensation at all. People are told their odds, and stay away if the wait is not worth it.
    /// </summary>
    Posted,
}
