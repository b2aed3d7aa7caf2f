namespace Tarry.Planning.Stored;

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
    PayoutRatio,

    /// <summary>The default goal's promise of no fewer trips, over all cells of a city.</summary>
    TotalTrips,

    /// <summary>The default goal's promise of no fewer provider hours, likewise.</summary>
    TotalProviderHours,
}

/// <summary>What one guardrail costs: the plan is solved again without it, and with all the others.</summary>
/// <param name="Name">Which.</param>
/// <param name="Setting">Its value, in words.</param>
/// <param name="Cells">How many cells it holds back; null for a total.</param>
/// <param name="Cost">Profit per week; null where the search without it did not settle.</param>
/// <param name="Without">The totals without it, likewise.</param>
internal sealed record GuardrailCost(Guardrail Name, string Setting, int? Cells, double? Cost, WeekTotals? Without);

internal static class GuardrailNames
{
    public static string Label(this Guardrail guardrail) => guardrail switch
    {
        Guardrail.PriceChange => "Largest change of price",
        Guardrail.PayChange => "Largest change of pay",
        Guardrail.PriceCap => "Price cap",
        Guardrail.PriceFloor => "Price floor",
        Guardrail.PayFloor => "Pay floor",
        Guardrail.WaitIncrease => "Largest increase in waits",
        Guardrail.LongestWait => "Longest wait",
        Guardrail.PayoutRatio => "Highest payout ratio",
        Guardrail.TotalTrips => "No fewer trips",
        _ => "No fewer provider hours",
    };
}
