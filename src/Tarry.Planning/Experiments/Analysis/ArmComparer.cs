using Tarry.Logs.Trips;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>Compares one factor's arms over the part of the test that a log holds.</summary>
internal sealed class ArmComparer
{
    private readonly Experiment experiment;
    private readonly TripTally tally;
    private readonly Confidence confidence;
    private readonly double weeksMeasured;
    private readonly bool logsPay;

    public ArmComparer(
        Experiment experiment, TripTally tally, LogSummary log, FactorSchedule factor, RecordedTime recorded, Confidence confidence)
    {
        this.experiment = experiment;
        this.tally = tally;
        this.confidence = confidence;
        logsPay = log.PayoutRatio is not null;
        Baseline baseline = experiment.Baseline;
        Plot[] plots =
            [.. factor.Plots.Where(plot => factor.ByCustomer || (plot.Start < plot.End && recorded.Covers(plot.Start, plot.End)))];
        Outcomes = new ArmOutcomes(tally, log, factor, baseline, plots);

        double Forecast(DateTime start, DateTime end) => Baseline.Over(baseline.Requests, start, end);
        IEnumerable<DateTime> hours = Enumerable.Range(0, 24 * experiment.Days).Select(hour => tally.Schedule.Start.AddHours(hour));
        double measured = factor.ByCustomer
            ? hours.Where(hour => recorded.Touches(hour, hour.AddHours(1))).Sum(hour => Forecast(hour, hour.AddHours(1)))
            : plots.Sum(plot => plot.Share * Forecast(plot.Start, plot.End));
        weeksMeasured = log.SampleRate * measured / baseline.Requests.Sum();
    }

    public ArmOutcomes Outcomes { get; }

    private Factor Factor => Outcomes.Factor.Factor;

    public Comparison Compare()
    {
        PlanArm? plan = Factor.Kind == FactorKind.Plan ? experiment.Plan : null;
        bool movesPrices = Factor.Kind == FactorKind.Price || plan?.MovesPrices() == true;
        bool movesPay = Factor.Kind == FactorKind.Wage || plan?.MovesPay() == true;
        ScheduleCheck? prices = movesPrices ? ScheduleAudit.Check(Outcomes, outcomes => outcomes.Prices, confidence) : null;
        ScheduleCheck? wages = movesPay ? ScheduleAudit.Check(Outcomes, outcomes => outcomes.Wages, confidence) : null;
        Compliance[] checks =
            [.. new[] { prices, wages }.OfType<ScheduleCheck>().Select(check => check.Compliance).Except([Compliance.Unchecked])];
        Outcomes.ScheduleWasFollowed = checks.Length > 0 && !checks.Contains(Compliance.Ignored);

        // Pay that is neither logged nor borne out by the fares would only repeat the schedule.
        bool knowsPay = logsPay || !movesPay || checks.Length > 0;
        Metric[] known = [.. Enum.GetValues<Metric>().Where(outcome => knowsPay || outcome is not (Metric.Pay or Metric.Profit))];
        bool watchesProfit = Factor.Kind == FactorKind.Plan && knowsPay && Outcomes.Of(Metric.Profit) is not null;
        Metric watched = watchesProfit ? Metric.Profit : Metric.Trips;
        return new Comparison
        {
            Factor = Factor.Kind,
            Unit = Factor.Unit,
            Control = Factor.ArmName(treated: false),
            Treated = Factor.ArmName(treated: true),
            Coins = Outcomes.Plots.Where(plot => Outcomes.SumsOf(plot).Requests > 0).DistinctBy(plot => plot.Coin).Count(),
            Requests = (long)Outcomes.Plots.Sum(plot => Outcomes.SumsOf(plot).Requests),
            Effects = known
                .Select(outcome => (Outcome: outcome, Effect: EffectOn(outcome)))
                .Where(found => found.Effect is not null)
                .ToDictionary(found => found.Outcome, found => found.Effect!),
            Prices = prices,
            Wages = wages,
            Breach =
                new StopRule(experiment.Guardrails, Factor, confidence).Breach(Outcomes.Of(Metric.Requests), Outcomes.Of(Metric.Wait)),
            Watched = watched,
            Daily = Outcomes.Factor.ByCustomer ? [] : [.. Readings(watched)],
        };
    }

    private Effect? EffectOn(Metric outcome)
    {
        if (Outcomes.Of(outcome) is not { } levels || ArmOutcomes.Change(outcome, levels, confidence) is not { } change)
        {
            return null;
        }

        double scale = outcome is Metric.Wait or Metric.Unserved ? 1 : 1 / weeksMeasured;
        double Level(Linearised level) => Math.Round(scale * level.Value, 5);
        return new Effect(change.Estimate, change.Low, change.High, change.StandardError, Level(levels.Control), Level(levels.Treated));
    }

    private IEnumerable<DailyReading> Readings(Metric outcome)
    {
        int DayOf(Plot plot) => (int)Math.Ceiling((plot.End - tally.Schedule.Start).TotalDays);
        foreach (int day in Outcomes.Plots.Select(DayOf).Distinct().Order())
        {
            Confidence then = day < experiment.Days ? Confidence.Interim(experiment.Days) : confidence;
            ArmLevels? levels = Outcomes.Where(plot => DayOf(plot) <= day).Of(outcome);
            if (levels is not null && ArmOutcomes.Change(outcome, levels, then) is { } change)
            {
                yield return new DailyReading(day, change.Estimate, change.Low, change.High);
            }
        }
    }
}
