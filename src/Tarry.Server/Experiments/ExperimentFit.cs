using Tarry.Logs.Tables;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Server.Experiments;

/// <summary>Whether an experiment can run on a plan.</summary>
internal static class ExperimentFit
{
    /// <summary>What stands in the way, as a cause and a remedy; null if nothing does.</summary>
    /// <param name="experiment">The design.</param>
    /// <param name="plan">What the market serves.</param>
    /// <param name="timeZone">Of the plan's hours, if known.</param>
    public static string? Obstacle(Experiment experiment, ServedPlan plan, string? timeZone)
    {
        if (experiment.TimeZone is { } own && timeZone is not null && LocalClock.Of(own).Name != LocalClock.Of(timeZone).Name)
        {
            return $"Its schedule is in the time zone {own}, and the plan's hours in {timeZone}. Design it with the plan's --time-zone.";
        }

        if (experiment.Plan is { } tested && !IsServed(tested, plan.Document))
        {
            return "It tests another plan than the market serves. Publish the plan that it was designed with, or design it again.";
        }

        ZoneArms[] zones = [.. experiment.Factors.SelectMany(factor => factor.Zones.Skip(1))];
        if (zones.Length > 0 && zones.All(zone => plan.FindZone(zone.Zone) is null))
        {
            return "The plan has none of its zones. Design it from the log that the plan was made from.";
        }

        double change = experiment.Factors.FirstOrDefault(factor => factor.Kind == FactorKind.Price)?.Change ?? 0;
        bool Crosses(StoredCell cell) =>
            cell.Planned.Price * (1 + change) > experiment.Guardrails.PriceCap
                || cell.Planned.Price * (1 - change) < experiment.Guardrails.PriceFloor;
        return change > 0 && plan.Document.Cells.FirstOrDefault(Crosses) is { } cell
            ? $"The plan's price of {Words.Price(cell.Planned.Price, plan.Document.Currency)} in {cell.Zone}, {cell.When}, "
                + "would cross the test's price cap or floor. Design it with a smaller change."
            : null;
    }

    private static bool IsServed(PlanArm tested, PlanDocument served) =>
        served.Cells.All(cell => cell.Today is { Price: > 0, Wage: > 0 })
        && tested.Cells.Count == served.Cells.Count
        && tested.Cells.Zip(served.Cells).All(pair =>
            pair.First.Hours.SequenceEqual(pair.Second.Hours)
            && Math.Abs(pair.First.Price - 1 - pair.Second.PriceChange) + Math.Abs(pair.First.Wage - 1 - pair.Second.WageChange) < 1e-4);
}
