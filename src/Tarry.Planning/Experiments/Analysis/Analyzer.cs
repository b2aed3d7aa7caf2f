using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>From an experiment and the log of its days to results. Arms come from the schedule, so any platform's log will do.</summary>
internal sealed class Analyzer
{
    private readonly Experiment experiment;
    private readonly Schedule schedule;
    private readonly LogSummary log;
    private readonly RunningTime running;
    private readonly RecordedTime recorded;
    private readonly TripTally tally;
    private readonly ClockCheck clock;

    private Analyzer(Experiment experiment, TripLog trips, RunningTime running, IProgress<double>? progress, CancellationToken cancellation)
    {
        this.experiment = experiment;
        this.running = running;
        schedule = experiment.ToSchedule();
        List<(TripTally Tally, ClockCheck Clock)> attempts = [];
        Action<ReadOnlySpan<Trip>> Begin(TripKeys keys)
        {
            var sums = new TripTally(schedule, keys, experiment.Baseline, running);
            var shifts = new ClockCheck(schedule, experiment.Baseline, keys);
            attempts.Add((sums, shifts));
            return batch =>
            {
                sums.Add(batch);
                shifts.Add(batch);
            };
        }

        log = trips.InspectAndRead(Begin, progress, cancellation);
        (tally, clock) = attempts[^1];
        recorded = new RecordedTime(log, running);
    }

    /// <summary>The options with which a log of this experiment is to be opened.</summary>
    public static TripLogOptions OptionsFor(Experiment experiment, TripLogOptions options) => options with
    {
        Table = options.Table with { TimeZone = options.Table.TimeZone ?? experiment.TimeZone },
        ReadCustomers = experiment.Factors.Any(factor => factor.Unit == AssignmentUnit.Customer),
    };

    /// <summary>Likewise for its offers. A customer who asks twice wants two trips.</summary>
    public static OfferLogOptions OfferOptionsFor(Experiment experiment) => new()
    {
        Repeats = Repeats.Separate,
        KeepsCustomerNames = experiment.Factors.Any(factor => factor.Unit == AssignmentUnit.Customer),
    };

    /// <exception cref="BadInputException">The log is not of this experiment's days, zones or clock.</exception>
    public static ExperimentResults Analyze(
        Experiment experiment,
        TripLog log,
        OfferLog? offers = null,
        RunningTime running = default,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) => new Analyzer(experiment, log, running, progress, cancellation).Finish(offers);

    private ExperimentResults Finish(OfferLog? offers)
    {
        RequireFit();
        if (tally.Inside == 0)
        {
            throw running == default
                ? NoOverlap()
                : Refusal(
                    "The log has no request from the time in which the test ran.", "Check --started and --stopped, or wait for orders.");
        }

        bool finished = recorded.End >= schedule.End;
        Confidence confidence = finished ? Confidence.Final : Confidence.Interim(experiment.Days);
        ArmComparer[] comparers =
            [.. schedule.Factors.Select(factor => new ArmComparer(experiment, tally, log, factor, recorded, confidence))];
        Comparison[] comparisons = [.. comparers.Select(comparer => comparer.Compare())];
        int prices = Array.FindIndex(comparisons, comparison => comparison.Factor == FactorKind.Price);
        int wages = Array.FindIndex(comparisons, comparison => comparison.Factor == FactorKind.Wage);
        RequireSameClock(prices < 0 ? null : comparisons[prices]);

        List<string> warnings = [.. AnalysisWarnings.Of(experiment, tally, log, recorded, running, comparers.Zip(comparisons))];
        if (prices < 0 && offers is not null)
        {
            warnings.Add("The offers are not used: they measure demand, and this test does not vary prices on their own.");
        }

        var results = new ExperimentResults
        {
            Experiment = experiment.Id,
            From = experiment.From,
            Days = experiment.Days,
            DaysRead = Math.Clamp((recorded.End - schedule.Start).Days, 0, experiment.Days),
            Finished = finished,
            StoppedEarly = running.Stopped < schedule.End,
            Currency = log.Currency ?? experiment.Currency,
            Decision = new Verdict(Course.GoOn, "", []),
            Comparisons = comparisons,
            DemandElasticity = prices < 0 ? null : Demand(comparers[prices].Outcomes, comparisons[prices], offers, confidence, warnings),
            SupplyElasticity = wages >= 0 && tally.Online is { } online
                ? SupplyFromHours.Measure(
                    comparers[wages].Outcomes, online, comparisons[wages].Wages, experiment.Baseline.ToWeek(), confidence)
                : null,
            Warnings = warnings,
        };
        return results with { Decision = Verdicts.Of(results) };
    }

    private MeasuredDemand? Demand(
        ArmOutcomes outcomes, Comparison comparison, OfferLog? offers, Confidence confidence, List<string> warnings)
    {
        MeasuredDemand? demand = offers is null || comparison.WasIgnored()
            ? null
            : DemandFromOffers.Measure(offers, schedule, outcomes.Factor, experiment.Baseline, running, confidence);
        if (offers is not null && demand is null)
        {
            warnings.Add(comparison.Coins < 2
                ? "The offers are not used yet, since the log does not cover a whole block in each arm."
                : "The offers' prices do not clearly follow the schedule, so they are not used.");
        }

        if (offers is not null && DemandFromOffers.UnevenSplit(offers, outcomes.Factor, running) is { } uneven)
        {
            warnings.Add(uneven);
        }

        bool fromTrips = demand is null;
        demand ??= new DemandFromTrips(tally, outcomes.Factor, experiment.Baseline, log).Measure(outcomes, comparison.Prices, confidence);
        if (demand is not null && !outcomes.Factor.ByCustomer && (fromTrips || offers?.WaitUnit is null))
        {
            warnings.Add(fromTrips && comparison.Effects.ContainsKey(Metric.Wait)
                ? "Demand is held at a constant wait by an assumed cost of waiting, "
                    + $"{Words.Sum(experiment.Baseline.WaitingCost, log.Currency)} an hour. "
                    + "Offers with their quoted waits would measure that, and be more precise."
                : "No waits are logged, so the demand elasticity includes any effect of shorter waits at higher prices.");
        }

        // A customer keeps one price for as long as the log holds the test.
        DateTime first = new[] { log.From, schedule.Start, running.Started ?? default }.Max();
        DateTime last = new[] { log.To, schedule.End, recorded.End }.Min();
        double hours = outcomes.Factor.ByCustomer ? Math.Max(0, (last - first).TotalHours) : outcomes.Factor.Factor.BlockHours.Average();
        return demand is null ? null : demand with { Horizon = TimeSpan.FromHours(hours) };
    }

    private BadInputException Refusal(string cause, string remedy) =>
        new(cause, remedy, file: string.Join(", ", log.Files.Select(file => file.Path)));

    private BadInputException NoOverlap() => Refusal(
        $"The log does not overlap the schedule: it runs {Dates.Span(log.From, log.To)}, "
            + $"and the test {Dates.Span(experiment.From, experiment.LastDay)}.",
        "Give the log of the test's days, not the history that it was designed from.");

    private void RequireFit()
    {
        if (log.To < schedule.Start || log.From >= schedule.End)
        {
            throw NoOverlap();
        }

        if (schedule.NeedsCustomers && !log.Has(TripField.Customer))
        {
            throw Refusal(
                "The log names no customers, and customers are this test's unit.", "Name the column with --column customer=NAME.");
        }

        string[] own = [.. schedule.OwnZones];
        bool Knows(Zone zone) => schedule.PlanWeek(zone.Key) is not null || schedule.Factors.Any(factor => factor.RowOf(zone.Key) > 0);
        if (own.Length > 0 && !log.Zones.Any(Knows))
        {
            throw Refusal(
                $"The log has none of the schedule's zones, such as {Format.Quoted(own[0])}.",
                "Read zones as the history's were read, with --column zone=NAME.");
        }
    }

    // Prices that follow short blocks prove the clock right, whatever the rhythm says.
    private void RequireSameClock(Comparison? prices)
    {
        bool isProved = prices is { Unit: not AssignmentUnit.Customer, Prices.Compliance: Compliance.Followed }
            && schedule.Of(FactorKind.Price)?.Factor.BlockHours[0] <= 4;
        if (!isProved && (clock.PriceMismatch() ?? clock.RhythmMismatch(recorded)) is { } mismatch)
        {
            throw Refusal(
                mismatch,
                "Name the zone that its times are in with --log-time-zone, and the schedule's with --time-zone.");
        }
    }
}
