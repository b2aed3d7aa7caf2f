using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Planning.Markets;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Pricing;

/// <summary>What one guardrail costs: the plan is solved again without it, and with all the others.</summary>
/// <param name="Guardrail">Which.</param>
/// <param name="Setting">Its value, in words.</param>
/// <param name="Cells">How many cells it holds back; null for a total.</param>
/// <param name="Without">The totals without it; null where that search did not settle.</param>
/// <param name="Cost">Profit per week.</param>
internal sealed record GuardrailCost(Guardrail Guardrail, string Setting, int? Cells, Totals? Without, double? Cost)
{
    public static IEnumerable<Guardrail> InForce(PlanSettings settings) =>
        Enum.GetValues<Guardrail>().Where(guardrail => Describe(guardrail, settings, null) is not null);

    public static GuardrailCost Of(Guardrail guardrail, PriceList prices, CancellationToken cancellation)
    {
        int? cells = guardrail is Guardrail.TotalTrips or Guardrail.TotalProviderHours
            ? null
            : prices.Cells.Count(cell => cell.LimitedBy.Contains(guardrail));
        bool binds = guardrail switch
        {
            Guardrail.TotalTrips => prices.Optimum.Multipliers.Trips > 0,
            Guardrail.TotalProviderHours => prices.Optimum.Multipliers.Hours > 0,
            _ => cells > 0,
        };
        Totals? without = !binds ? prices.Planned
            : prices.SolveAgain(prices.Calibration.Markets, guardrail, cancellation) is { Accuracy.Converged: true } free ? free.Totals : null;
        string setting = Describe(guardrail, prices.Settings, prices.Calibration.Evidence.Log) ?? "";
        return new GuardrailCost(guardrail, setting, cells, without, without?.Profit - prices.Planned.Profit);
    }

    public JsonObject ToJson() => new()
    {
        ["name"] = Guardrail.Key(),
        ["setting"] = Setting,
        ["cells"] = Cells,
        ["cost"] = Cost,
        ["without"] = Without?.ToJson(),
    };

    // Null for a guardrail that is not set.
    private static string? Describe(Guardrail guardrail, PlanSettings settings, Logs.Trips.LogSummary? log)
    {
        GuardrailSettings rails = settings.Guardrails;
        string? Money(double? amount, string unit = "") => amount > 0 ? Format.Money(amount.Value, log?.Currency) + unit : null;
        string?[] rates = [Money(rails.PayFloorPerDistance, $" a {log?.DistanceUnit ?? "unit of distance"}"), Money(rails.PayFloorPerMinute, " a minute")];
        string perLength = string.Join(" + ", rates.OfType<string>());
        return guardrail switch
        {
            Guardrail.PriceChange or Guardrail.PayChange =>
                double.IsFinite(rails.LargestChange) ? $"±{Format.Number(100 * rails.LargestChange, 3)}%" : null,
            Guardrail.PriceCap => Money(rails.PriceCap),
            Guardrail.PriceFloor => Money(rails.PriceFloor),
            Guardrail.PayFloor => rails.PayFloor(1, 1) is null
                ? null
                : string.Join(", and ", new[] { Money(rails.PayFloorPerTrip, " a trip"), perLength }.Where(part => !string.IsNullOrEmpty(part))),
            Guardrail.WaitIncrease => double.IsFinite(rails.LargestWaitIncrease)
                ? $"{Format.Number(100 * rails.LargestWaitIncrease, 3)}%, or {Format.Number(rails.WaitAllowance, 3)} min if that is more"
                : null,
            Guardrail.LongestWait => rails.LongestWait is { } wait ? $"{Format.Number(wait, 3)} min" : null,
            _ => settings.HoldTotals ? "today's total" : null,
        };
    }
}
