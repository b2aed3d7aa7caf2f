using Tarry.Input;
using Tarry.Scenarios;

namespace Tarry.Pooling;

/// <summary>What the two pooling scenarios have in common.</summary>
internal static class PoolingFields
{
    public const string Source = "Dogan and Jacquillat, “On-demand Service Sharing via Collective Dynamic Pricing”";
    private const int MostStates = 10_000;

    public static ModelFamily Family { get; } = new("pooling", "Pooling", "Should I offer shared rides?");

    public static Field DiscountRate { get; } =
        Field.Number(
            "discountRate",
            "Discount rate",
            "The interest rate per time unit at which money is discounted; it may be 0.",
            "per {time}") with
        {
            Minimum = 0,
        };

    public static Field DecayRate { get; } =
        Field.Number("decayRate", "Impatience", "The share of a customer's valuation that a time unit of waiting takes away.", "per {time}")
            with
        { Minimum = 0 };

    public static Field ServiceCost { get; } =
        Field.Number("serviceCost", "Cost of a trip", "The cost of one service, however many share it.", "{money}") with { Minimum = 0 };

    public static Field Valuation { get; } =
        Field.Distribution("valuation", "What customers would pay", "What service at once is worth to a customer.");

    public static Field CustomerValuation { get; } = Field.Number("valuation", "Valuation", "The arriving customer's valuation.", "{money}")
        with
    { Minimum = 0 };

    public static T[] States<T>(InputObject input, Func<InputObject, T> read)
    {
        T[] states = input.Groups("at", read);
        Require.That(states.Length <= MostStates, "at", "There are over 10,000 states.", "Ask for fewer at a time.");
        return states;
    }
}
