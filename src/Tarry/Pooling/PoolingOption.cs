using System.Text.Json.Nodes;

namespace Tarry.Pooling;

/// <summary>One line of a pooling menu. Served after a wait w, its taker pays Price × exp(−decayRate × w); never served, nothing.</summary>
public sealed record PoolingOption
{
    internal PoolingOption()
    {
    }

    /// <summary>The charge if served at once, which is the most that can be charged.</summary>
    public double Price { get; internal init; }

    /// <summary>
    /// The share of a valuation that survives decay and discounting, on average (β or b*). The option is worth this × (valuation −
    /// price).
    /// </summary>
    public double DiscountFactor { get; internal init; } = 1;

    /// <summary>The average payment, discounted to the customer's arrival (p).</summary>
    public double ExpectedPayment => Price * DiscountFactor;

    /// <summary>The average charge if served, not discounted.</summary>
    public double ExpectedCharge => Price * (1 - ExpectedDiscount);

    /// <summary>The share of the price that waiting takes off, on average, if served.</summary>
    public double ExpectedDiscount { get; internal init; }

    /// <summary>The average time until served or released, in time units. It may be infinite.</summary>
    public double ExpectedWait { get; internal init; }

    /// <summary>The wait that nine in ten do not exceed, in time units. It may be infinite.</summary>
    public double LongWait { get; internal init; }

    /// <summary>The chance of being served at all.</summary>
    public double ServiceProbability { get; internal init; } = 1;

    /// <summary>The chance of being served together with somebody else.</summary>
    public double SharingProbability { get; internal init; }

    /// <summary>Whether service is at once.</summary>
    public bool IsImmediate { get; internal init; }

    /// <summary>The lowest valuation that the option is meant for.</summary>
    internal double FromValuation { get; init; }

    /// <summary>The virtual value that its taker adds to the collective value.</summary>
    internal double Credit { get; init; }

    /// <summary>The wait by which its taker is served or released.</summary>
    internal double Deadline { get; init; } = double.PositiveInfinity;

    internal JsonObject ToJson() => new()
    {
        ["price"] = Price,
        ["expectedCharge"] = ExpectedCharge,
        ["expectedDiscount"] = ExpectedDiscount,
        ["expectedWait"] = ExpectedWait,
        ["longWait"] = LongWait,
        ["serviceProbability"] = ServiceProbability,
        ["sharingProbability"] = SharingProbability,
        ["discountFactor"] = DiscountFactor,
        ["expectedPayment"] = ExpectedPayment,
        ["fromValuation"] = FromValuation,
    };
}
