using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Pricing;

/// <summary>Finds what each guardrail costs: the plan is solved again without it, and with all the others.</summary>
internal static class GuardrailCosts
{
    public static IEnumerable<Guardrail> InForce(PriceList prices) =>
        Enum.GetValues<Guardrail>().Where(guardrail => Describe(guardrail, prices) is not null);

    public static GuardrailCost Of(Guardrail guardrail, PriceList prices, CancellationToken cancellation)
    {
        bool isTotal = guardrail is Guardrail.TotalTrips or Guardrail.TotalProviderHours;
        int? cells = isTotal ? null : prices.Cells.Count(cell => cell.LimitedBy.Contains(guardrail));
        bool binds = isTotal ? prices.Binds(guardrail) : cells > 0;
        WeekTotals? without = binds ? prices.Without(guardrail, cancellation) : prices.Planned;

        // The plan itself is still allowed without the limit, so a search that ends below it has found nothing better.
        without = prices.Options.WelfareWeight == 0 && without?.Profit < prices.Planned.Profit ? prices.Planned : without;
        return new GuardrailCost(guardrail, Describe(guardrail, prices) ?? "", cells, without?.Profit - prices.Planned.Profit, without);
    }

    // Null for a guardrail that is not set.
    private static string? Describe(Guardrail guardrail, PriceList prices)
    {
        GuardrailSettings rails = prices.Options.Guardrails;
        LogSummary log = prices.Basis.Log;
        static string? Percent(double share) => double.IsFinite(share) ? $"{Format.Number(100 * share, 3)}%" : null;
        return guardrail switch
        {
            Guardrail.PayChange or Guardrail.PayFloor or Guardrail.PayoutRatio or Guardrail.TotalProviderHours when !prices.Basis.IsPaidByTrip => null,
            Guardrail.PriceChange or Guardrail.PayChange => Percent(rails.LargestChange) is { } change ? $"±{change}" : null,
            Guardrail.PriceCap => Money(rails.PriceCap, log, ""),
            Guardrail.PriceFloor => Money(rails.PriceFloor, log, ""),
            Guardrail.PayFloor => PayFloors(rails, log),
            Guardrail.PayoutRatio => prices.Options.Fleet == FleetMethod.Shared ? Percent(rails.HighestPayoutRatio) : null,
            Guardrail.WaitIncrease =>
                Percent(rails.LargestWaitIncrease) is { } share ? $"{share}, or {Format.Number(rails.WaitAllowance, 3)} min if that is more" : null,
            Guardrail.LongestWait => rails.LongestWait is { } wait ? $"{Format.Number(wait, 3)} min" : null,
            _ => prices.Options.HoldTotals ? "today's total" : null,
        };
    }

    private static string? Money(double? amount, LogSummary log, string unit) => amount > 0 ? Format.Money(amount.Value, log.Currency) + unit : null;

    private static string? PayFloors(GuardrailSettings rails, LogSummary log)
    {
        string?[] rates =
        [
            Money(rails.PayFloorPerDistance, log, $" a {log.DistanceUnit ?? "unit of distance"}"),
            Money(rails.PayFloorPerMinute, log, " a minute"),
        ];
        string?[] floors = [Money(rails.PayFloorPerTrip, log, " a trip"), string.Join(" + ", rates.OfType<string>())];
        return rails.PayFloor(1, 1) is null ? null : string.Join(", and ", floors.Where(floor => !string.IsNullOrEmpty(floor)));
    }
}
