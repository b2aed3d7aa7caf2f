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
    private readonly DemandFromTrips? cells;

    /// <param name="experiment">The design.</param>
    /// <param name="log">An account of the trips that <see cref="Add"/> will be given.</param>
    /// <param name="customerId">The id of a trip's customer.</param>
    /// <param name="running">Requests outside it are left out.</param>
    public Analyzer(Experiment experiment, LogSummary log, Func<int, string> customerId, RunningTime running = default)
    {
        this.running = running;
        this.experiment = experiment;
        this.log = log;
        schedule = experiment.ToSchedule();
        recorded = new RecordedTime(log, running);
        RequireFit();
        FactorSchedule? prices = schedule.Of(FactorKind.Price);
        CustomerPlots? customers = prices is { ByCustomer: true } ? new CustomerPlots(prices, customerId) : null;
        tally = new TripTally(schedule, log, experiment.Baseline, customers);
        clock = new ClockCheck(schedule, experiment.Baseline, log);
        cells = prices is null ? null : new DemandFromTrips(schedule, prices, experiment.Baseline, log, customers);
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
        CancellationToken cancellation = default)
    {
        var analyzer = new Analyzer(experiment, log.Inspect(progress, cancellation), log.CustomerId, running);
        log.Read(analyzer.Add, progress, cancellation);
        return analyzer.Finish(offers);
    }

    public void Add(ReadOnlySpan<Trip> trips)
    {
        if (running != default)
        {
            trips = Array.FindAll(trips.ToArray(), trip => running.Holds(trip.Request));
        }

        tally.Add(trips);
        clock.Add(trips);
        cells?.Add(trips);
    }

    public ExperimentResults Finish(OfferLog? offers = null)
    {
        if (tally.Inside == 0)
        {
            throw running == default
                ? NoOverlap()
                : Refusal("The log has no request from the time in which the test ran.", "Check --started and --stopped, or wait for orders.");
        }

        bool finished = recorded.End >= schedule.End;
        Confidence confidence = finished ? Confidence.Final : Confidence.Interim(experiment.Days);
        ArmComparer[] comparers = [.. schedule.Factors.Select(factor => new ArmComparer(experiment, tally, factor, recorded, confidence))];
        Comparison[] comparisons = [.. comparers.Select(comparer => comparer.Compare())];
        int prices = Array.FindIndex(comparisons, comparison => comparison.Factor == FactorKind.Price);
        int wages = Array.FindIndex(comparisons, comparison => comparison.Factor == FactorKind.Wage);
        RequireSameClock(prices < 0 ? null : comparisons[prices]);

        List<string> warnings = [.. AnalysisWarnings.Of(experiment, tally, recorded, running, comparers.Zip(comparisons))];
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
                ? SupplyFromHours.Measure(comparers[wages].Outcomes, online, comparisons[wages].Wages, experiment.Baseline.ToWeek(), confidence)
                : null,
            Warnings = warnings,
        };
        return results with { Decision = Verdicts.Of(results) };
    }

    private MeasuredDemand? Demand(ArmOutcomes outcomes, Comparison comparison, OfferLog? offers, Confidence confidence, List<string> warnings)
    {
        MeasuredDemand? demand = offers is null || comparison.WasIgnored()
            ? null
            : DemandFromOffers.Measure(offers, schedule, outcomes.Factor, experiment.Baseline, running, confidence);
        if (offers is not null && demand is null)
        {
            warnings.Add("The offers' prices do not clearly follow the schedule, so they are not used. Check that their times are on the log's clock.");
        }

        bool fromTrips = demand is null;
        demand ??= cells?.Measure(outcomes, comparison.Prices, confidence);
        if (demand is not null && !outcomes.Factor.ByCustomer && (fromTrips || offers?.WaitUnit is null))
        {
            warnings.Add(fromTrips && comparison.Effects.ContainsKey(Outcome.Wait)
                ? $"Demand is held at a constant wait by an assumed cost of waiting, {Words.Sum(experiment.Baseline.WaitingCost, log.Currency)} an hour. "
                    + "Offers with their quoted waits would measure that, and be more precise."
                : "No waits are logged, so the demand elasticity includes any effect of shorter waits at higher prices.");
        }

        // A customer keeps one price for as long as the log holds the test.
        DateTime first = new[] { log.From, schedule.Start, running.Started ?? default }.Max();
        DateTime last = new[] { log.To, schedule.End, recorded.End }.Min();
        double hours = outcomes.Factor.ByCustomer ? Math.Max(0, (last - first).TotalHours) : outcomes.Factor.Factor.BlockHours.Average();
        return demand is null ? null : demand with { Horizon = TimeSpan.FromHours(hours) };
    }

    private BadInputException Refusal(string cause, string remedy) => new(cause, remedy, file: string.Join(", ", log.Files.Select(file => file.Path)));

    private BadInputException NoOverlap() => Refusal(
        $"The log does not overlap the schedule: it runs {Dates.Span(log.From, log.To)}, and the test {Dates.Span(experiment.From, experiment.LastDay)}.",
        "Give the log of the test's days, not the history that it was designed from.");

    private void RequireFit()
    {
        if (log.To < schedule.Start || log.From >= schedule.End)
        {
            throw NoOverlap();
        }

        if (schedule.NeedsCustomers && !log.Has(TripField.Customer))
        {
            throw Refusal("The log names no customers, and customers are this test's unit.", "Name the column with --column customer=NAME.");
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
        if (!isProved && clock.Mismatch(recorded) is { } mismatch)
        {
            throw Refusal(
                mismatch,
                $"Give the log in the schedule's local time{(experiment.TimeZone is { } zone ? $", {zone}" : "")}. "
                    + "Times that end in Z or an offset are converted by --time-zone.");
        }
    }
}
