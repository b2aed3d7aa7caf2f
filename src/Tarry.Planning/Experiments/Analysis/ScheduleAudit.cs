using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>Checks fares or pay, for trips of like length, against the schedule.</summary>
internal static class ScheduleAudit
{
    // Fees that no multiplier touches, and surge that leans against it, take a little off the difference.
    private const double LeastFollowed = 0.8, MostFollowed = 1.25, MostIgnored = 0.3, MostOnStrayDay = 0.6;

    /// <summary>The least share of the scheduled difference that an elasticity may be divided by.</summary>
    private const double LeastDivisor = 0.2;

    public static ScheduleCheck Check(ArmOutcomes outcomes, Func<ArmOutcomes, ArmLevels> terms, Confidence confidence)
    {
        if (!outcomes.ByRequests.HasBothArms || confidence.Around(terms(outcomes).Difference) is not { } delivered)
        {
            return new ScheduleCheck(Compliance.Unchecked, []);
        }

        Compliance compliance = delivered switch
        {
            { High: >= LeastFollowed, Low: <= MostFollowed } => delivered.Low > 0 ? Compliance.Followed : Compliance.Unchecked,
            { Estimate: < MostIgnored } or { Low: <= 0 } => Compliance.Ignored,
            _ => Compliance.Partly,
        };
        return new ScheduleCheck(compliance, compliance == Compliance.Ignored ? [] : StrayDays(outcomes, terms), delivered);
    }

    /// <summary>An amount over the log ratio of the arms' terms: as delivered where that is clear, else as scheduled.</summary>
    public static Linearised PerLogRatio(Linearised amount, Factor factor, ScheduleCheck? check, ArmLevels terms) =>
        1 / factor.LogRatio * (check?.Delivered?.Low > LeastDivisor ? amount / terms.Difference : amount);

    private static DateOnly[] StrayDays(ArmOutcomes outcomes, Func<ArmOutcomes, ArmLevels> terms)
    {
        if (Contrast.LevelDaysFor(outcomes.Factor.Factor) > 1)
        {
            return [];
        }

        DateTime[] days = [.. outcomes.Plots.Select(plot => plot.Start.Date).Distinct().Order()];
        bool Strays(DateTime day) => outcomes.Where(plot => plot.Start.Date == day) is { ByRequests.HasBothArms: true } ofDay
            && Confidence.Interim(days.Length).Around(terms(ofDay).Difference)?.High < MostOnStrayDay;
        return [.. days.Where(Strays).Select(DateOnly.FromDateTime)];
    }
}
