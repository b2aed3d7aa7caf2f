namespace Tarry.Planning.Optimizing;

/// <summary>What can hold a plan back. Plans store these by name: add to them, but never rename one.</summary>
internal enum Guardrail
{
    PriceChange,
    PayChange,
    PriceCap,
    PriceFloor,
    PayFloor,
    WaitIncrease,
    LongestWait,

    /// <summary>The default goal's promise of no fewer trips, over all cells.</summary>
    TotalTrips,

    /// <summary>The default goal's promise of no fewer provider hours, over all cells.</summary>
    TotalProviderHours,
}

internal static class GuardrailNames
{
    public static string Key(this Guardrail guardrail) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(guardrail.ToString());

    public static string Label(this Guardrail guardrail) => guardrail switch
    {
        Guardrail.PriceChange => "Largest change of price",
        Guardrail.PayChange => "Largest change of pay",
        Guardrail.PriceCap => "Price cap",
        Guardrail.PriceFloor => "Price floor",
        Guardrail.PayFloor => "Pay floor",
        Guardrail.WaitIncrease => "Largest increase in waits",
        Guardrail.LongestWait => "Longest wait",
        Guardrail.TotalTrips => "No fewer trips",
        _ => "No fewer provider hours",
    };
}
