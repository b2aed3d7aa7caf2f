using Tarry.Output;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments;

/// <summary>
/// Says whether an arm has clearly broken a guardrail: the whole interval must lie beyond it. The live service asks this too.
/// </summary>
internal sealed class StopRule(ExperimentGuardrails limits, Factor factor, Confidence confidence)
{
    /// <summary>A sentence, or null while both guardrails may still hold.</summary>
    /// <param name="orders">Counts or shares.</param>
    /// <param name="waits">Means, in minutes.</param>
    public string? Breach(ArmLevels? orders, ArmLevels? waits) =>
        Breach(orders, waits, treated: true)
            ?? (factor.Kind == FactorKind.Plan ? null : Breach(orders?.Swapped, waits?.Swapped, treated: false));

    private string? Breach(ArmLevels? orders, ArmLevels? waits, bool treated)
    {
        string arms = $"under {factor.ArmName(treated)} than under {factor.ArmName(!treated)}";
        if (orders is { Control.Value: > 0 }
            && confidence.Around(orders.Treated - ((1 - limits.LargestOrderDrop) * orders.Control)) is { High: < 0 })
        {
            double drop = Math.Min(1, 1 - (orders.Treated.Value / orders.Control.Value));
            return $"Orders are {Format.Percent(drop, 0)} lower {arms}, and the guardrail is {Format.Percent(limits.LargestOrderDrop, 0)}.";
        }

        if (waits is not null && limits.LargestWaitIncrease is { } increase
            && confidence.Around(waits.Treated - ((1 + increase) * waits.Control)) is { Low: > 0 }
            && confidence.Around(waits.Difference)?.Low > limits.WaitAllowance)
        {
            return $"Waits are {Format.Number(waits.Difference.Value, 2)} minutes longer {arms}, "
                + $"and the guardrail is {Format.Percent(increase, 0)}.";
        }

        return null;
    }
}
