using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>What a reader of the results must know of how the test ran, and of what its log lacks.</summary>
internal static class AnalysisWarnings
{
    private const int DaysNamed = 5;

    public static IEnumerable<string> Of(
        Experiment experiment,
        TripTally tally,
        LogSummary log,
        RecordedTime recorded,
        RunningTime running,
        IEnumerable<(ArmComparer, Comparison)> compared)
    {
        foreach ((ArmComparer comparer, Comparison comparison) in compared)
        {
            foreach (string warning in OnSchedule("prices", comparison.Prices).Concat(OnSchedule("pay", comparison.Wages)))
            {
                yield return warning;
            }

            if (comparison is { Factor: FactorKind.Price, Prices.Compliance: not Compliance.Ignored } && PayFollowsFares(comparer.Outcomes))
            {
                yield return "Pay moved with the fares, which the schedule did not ask for. "
                    + "Effects on waits and trips mix customers' response with providers'.";
            }

            if (comparison.Unit != AssignmentUnit.City)
            {
                yield return "Both arms drew on the same providers, so the effects on profit, "
                    + "waits and pay are not those of one price for all.";
            }

            if (comparison.Factor == FactorKind.Wage && tally.Online is { IsEmpty: true })
            {
                yield return "The log names no providers, so their hours and the supply elasticity are not measured.";
            }
        }

        DateTime[] missing =
        [
            .. Enumerable.Range(0, experiment.Days).Select(day => tally.Schedule.Start.AddDays(day))
                .Where(day => day.AddDays(1) <= recorded.End && running.Holds(day) && !recorded.Touches(day, day.AddDays(1))),
        ];
        if (missing.Length > 0)
        {
            yield return $"The log lacks {Words.Count(missing.Length, "day")} of the test: {Some(missing.Select(DateOnly.FromDateTime))}.";
        }

        if (tally.WithoutCustomer > 0)
        {
            yield return $"{Words.Count(tally.WithoutCustomer, "request")} of {Format.Number(tally.Inside)} name no customer, "
                + "and are left out.";
        }

        if (log.PayoutRatio is null && log.Measures.ContainsKey(TripField.Fare))
        {
            yield return "The log has no pay, so pay and profit assume that providers get "
                + $"{Format.Percent(experiment.Baseline.PayoutRatio, 0)} of today's fares.";
        }
    }

    private static bool PayFollowsFares(ArmOutcomes outcomes) =>
        outcomes.ByRequests.HasBothArms && Confidence.Interim(1).Around(outcomes.Wages.Difference)?.Low > 0.3;

    private static IEnumerable<string> OnSchedule(string terms, ScheduleCheck? check)
    {
        if (check is { Compliance: Compliance.Partly or Compliance.Ignored, Delivered: { } delivered })
        {
            yield return $"The arms' {terms} differed by {Format.Percent(delivered.Estimate, 0)} of what was scheduled "
                + $"({Format.Percent(delivered.Low, 0)} to {Format.Percent(delivered.High, 0)})."
                + (check.Compliance == Compliance.Partly ? " The effects are of that difference; elasticities allow for it." : "");
        }

        if (check?.Compliance == Compliance.Unchecked)
        {
            yield return $"The log holds too little to check that the {terms} followed the schedule.";
        }

        if (check?.StrayDays.Count > 0)
        {
            yield return $"The {terms} did not follow the schedule on {Some(check.StrayDays)}. If the test began late or ended early, "
                + "give --started or --stopped.";
        }
    }

    private static string Some(IEnumerable<DateOnly> days)
    {
        string[] all = [.. days.Select(Dates.Day)];
        return all.Length <= DaysNamed ? Words.List(all) : $"{string.Join(", ", all.Take(DaysNamed))} and {all.Length - DaysNamed} more";
    }
}
