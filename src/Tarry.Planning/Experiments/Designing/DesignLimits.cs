using Tarry.Output;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Settings;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Experiments.Designing;

/// <summary>Holds a design to the plan's guardrails: it is refused if any arm would break one in any cell.</summary>
internal static class DesignLimits
{
    // A plan that sits on a guardrail is stored rounded, and its cells' averages differ a little from this log's.
    private const double Slack = 1e-3;

    /// <summary>Orders may fall as far as an elasticity of this size would take them, which is beyond any published for a market.</summary>
    private const double SteepestDemand = 2.5, LeastOrderDrop = 0.15;

    public static ExperimentGuardrails StopRules(DesignRequest request)
    {
        GuardrailSettings limits = request.Settings.Guardrails;
        double price = request.Price ?? 0;
        double expected = 1 - Math.Pow((1 - price) / (1 + price), SteepestDemand);

        // The plan's guardrail is against today, which lies midway between a lower and a higher arm.
        int steps = request.Plan is null ? 2 : 1;
        double waits = Math.Round(Math.Pow(1 + limits.LargestWaitIncrease, steps) - 1, 2);
        return new ExperimentGuardrails
        {
            LargestOrderDrop = request.LargestOrderDrop ?? Math.Round(Math.Max(LeastOrderDrop, expected), 2),
            LargestWaitIncrease = double.IsFinite(waits) ? waits : null,
            WaitAllowance = limits.WaitAllowance,
            PriceCap = limits.PriceCap is { } cap && double.IsFinite(cap) ? cap : null,
            PriceFloor = limits.PriceFloor,
        };
    }

    public static void CheckChanges(DesignRequest request)
    {
        IReadOnlyList<PlanChange> cells = request.Plan?.Cells ?? [];
        CheckChange(request.Price, [.. cells.Select(cell => cell.Price)], "--price", request);
        CheckChange(request.Wage, [.. cells.Select(cell => cell.Wage)], "--wage", request);
    }

    public static void CheckCells(DesignRequest request, Schedule schedule, IEnumerable<UsualCell> cells, string? currency)
    {
        GuardrailSettings limits = request.Settings.Guardrails;
        foreach (UsualCell cell in cells)
        {
            int day = Enumerable.Range(0, 7)
                .FirstOrDefault(day => request.Settings.Cells.Weekend.Contains((DayOfWeek)((day + 1) % 7)) == cell.Weekend);
            ArmMultipliers plan = schedule.PlanWeek(cell.Zone.Key)?[(24 * day) + cell.Hours[0]] ?? ArmMultipliers.None;
            void Require(double? change, double? room, string flag, string what, double? limit)
            {
                if (change > room + Slack && room is { } left)
                {
                    string place = $"{cell.Zone.Label} from {cell.Hours[0]}:00 {(cell.Weekend ? "at weekends" : "on weekdays")}";
                    throw new BadInputException(
                        $"In {place}, the average trip would cross the {what} of {Words.Price(limit ?? 0, currency)}.",
                        left >= 0.01
                            ? $"That cell has room for {Format.Percent(Math.Floor(100 * left) / 100, 0)}; use less, or move the guardrail."
                            : "That cell has no room; move the guardrail.",
                        flag);
                }
            }

            double? payFloor = limits.PayFloor(cell.Distance, cell.Minutes);
            Require(request.Price, (limits.PriceCap / (cell.Price * Math.Max(1, plan.Price))) - 1, "--price", "price cap", limits.PriceCap);
            Require(
                request.Price,
                1 - (limits.PriceFloor / (cell.Price * Math.Min(1, plan.Price))),
                "--price",
                "price floor",
                limits.PriceFloor);
            Require(request.Wage, 1 - (payFloor / (cell.Wage * Math.Min(1, plan.Wage))), "--wage", "pay floor", payFloor);
        }
    }

    // A plan alone was held to its own guardrails when it was made.
    private static void CheckChange(double? change, double[] planned, string flag, DesignRequest request)
    {
        if (change is not { } share)
        {
            return;
        }

        double largest = request.Settings.Guardrails.LargestChange;
        double reach = Math.Max((planned.Append(1).Max() * (1 + share)) - 1, 1 - (planned.Append(1).Min() * (1 - share)));
        Input.Require.That(
            reach <= largest + Slack,
            flag,
            $"{(planned.Length > 0 ? "With the plan's own changes, it" : "It")} moves terms by {Format.Percent(reach)}, "
                + $"and the guardrail on the largest change is {Format.Percent(largest)}.",
            "Use less, or raise --largest-change.");
    }
}
