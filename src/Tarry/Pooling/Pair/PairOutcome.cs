using System.Text.Json.Nodes;

namespace Tarry.Pooling.Pair;

/// <summary>What one way of pricing gives the platform and the two customers, on average.</summary>
public sealed record PairOutcome
{
    internal PairOutcome()
    {
    }

    /// <summary>Discounted to the first customer's arrival.</summary>
    public double Profit { get; internal init; }

    /// <summary>The chance that the first customer is served.</summary>
    public double FirstServed { get; internal init; }

    /// <summary>The chance that the second customer is served.</summary>
    public double SecondServed { get; internal init; }

    /// <summary>What the first customer keeps, discounted to her arrival.</summary>
    public double FirstUtility { get; internal init; }

    /// <summary>What the second customer keeps, discounted to her own arrival.</summary>
    public double SecondUtility { get; internal init; }

    /// <summary>Profit and both utilities.</summary>
    public double TotalSurplus => Profit + FirstUtility + SecondUtility;

    /// <summary>The posted price of service alone; null where there is none.</summary>
    public double? IndividualPrice { get; internal init; }

    /// <summary>The posted price of shared service, for each of the two; null where there is none.</summary>
    public double? SharedPrice { get; internal init; }

    /// <summary>Under posted prices, the valuation from which the first customer buys at once (χ).</summary>
    internal double BuysAtOnce { get; init; } = double.PositiveInfinity;

    internal JsonObject ToJson() => new()
    {
        ["profit"] = Profit,
        ["firstServed"] = FirstServed,
        ["secondServed"] = SecondServed,
        ["firstUtility"] = FirstUtility,
        ["secondUtility"] = SecondUtility,
        ["totalSurplus"] = TotalSurplus,
        ["individualPrice"] = IndividualPrice,
        ["sharedPrice"] = SharedPrice,
    };
}
