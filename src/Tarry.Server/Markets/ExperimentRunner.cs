using Tarry.Planning.Experiments;
using Tarry.Server.Experiments;
using Tarry.Server.Journal;
using Tarry.Server.Plans;
using Tarry.Server.Storage;

namespace Tarry.Server.Markets;

/// <summary>
/// Runs a market's experiment: starts it, arms its quotes, watches it and stops it. All that it knows is in the journal and the header.
/// </summary>
internal sealed class ExperimentRunner(MarketState market)
{
    private Running? running;

    public static Problem NoExperiment { get; } =
        Problem.Of(404, "no-experiment", "The market has had no experiment. PUT an experiment.json to start one.");

    private ExperimentStanding? Standing => market.Header.Experiment;

    /// <summary>Takes up the experiment that was running when the market was last written.</summary>
    public void Resume(StoredExperiment? stored)
    {
        if (stored?.Started.Experiment is not { } text || Standing is not { } standing)
        {
            return;
        }

        running = new Running(Experiment.Parse(text), standing);
        foreach (Entry quote in stored.WaitingQuotes)
        {
            if (TermsOf(quote) is { } terms)
            {
                running.Watch.Resume(quote.Event.Sequence, terms);
            }
        }
    }

    /// <param name="text">An experiment.json.</param>
    public Reply Start(string text)
    {
        Experiment experiment = Experiment.Parse(text);
        if (running is not null)
        {
            return running.Assigner.Experiment.ToJson() == experiment.ToJson()
                ? Describe()
                : Problem.Of(
                    409, "experiment-running", $"The market already has the experiment {running.Standing.Id}. Stop it first, with DELETE.");
        }

        if (Obstacle(experiment) is { } obstacle)
        {
            return Problem.Of(422, "experiment-does-not-fit", obstacle);
        }

        var standing = new ExperimentStanding
        {
            Id = experiment.Id,
            From = experiment.From,
            Days = experiment.Days,
            TimeZone = experiment.TimeZone ?? PlanTimeZone(),
            StartedBy = market.Header.Head + 1,
            StartedAt = market.Now,
            Version = market.Header.Version,
            Arms = [.. experiment.Factors.SelectMany(factor => new[] { factor.ArmKey(false), factor.ArmKey(true) }).Select(ArmTally.Empty)],
        };
        var started = new Running(experiment, standing);
        if (started.Assigner.IsOver(market.Now))
        {
            return Problem.Of(
                422, "experiment-over", $"Its last day, {Dates.Day(experiment.LastDay)}, has passed. Design it again with a later --from.");
        }

        running = started;
        market.Header.Experiment = standing;
        market.Ledger.Append(new() { Type = EventType.ExperimentStarted, Experiment = experiment.Id }).Experiment = text;
        return Describe() with { Status = 201 };
    }

    /// <summary>Quotes already given keep their prices until they expire.</summary>
    public Reply Stop()
    {
        Stop("It was stopped by request.");
        return Describe();
    }

    public Reply Describe() => Standing is { } standing
        ? Reply.Ok(
            MarketExperiment.Of(standing, running?.Assigner.HasBegun(market.Now) == true), ExperimentViewJson.Default.MarketExperiment)
        : NoExperiment;

    /// <summary>The request with its arm's terms, and the arm's name.</summary>
    public (QuoteRequest Request, string? Arm) Arm(QuoteRequest request, string? zone) =>
        running is not null && market.Pricing is PlanPricing pricing
            && running.Assigner.Assign(request, zone ?? "", pricing.Plan, market.Now) is var (name, terms)
            ? (request with { Terms = terms }, name)
            : (request, null);

    /// <summary>Ends an experiment whose time is up, or whose market has changed under it.</summary>
    public void Tend()
    {
        if (running is not { Standing: var standing })
        {
            return;
        }

        if (running.Assigner.IsOver(market.Now))
        {
            standing.Finished = true;
            Stop("It ran to its end.");
        }
        else if (market.Header.OpenedBy > standing.StartedBy)
        {
            Stop("The market was closed, or changed its model or currency.");
        }
        else if (market.Header.Version != standing.Version && Obstacle(running.Assigner.Experiment) is { } obstacle)
        {
            Stop($"It does not fit version {market.Header.Version}. {obstacle}");
        }

        standing.Version = market.Header.Version;
    }

    /// <summary>Counts the entries that are about to be committed, and stops the experiment if a guardrail is clearly broken.</summary>
    public void Watch(BatchLookups lookups)
    {
        if (running is not { Watch: var watch })
        {
            return;
        }

        foreach (Entry entry in market.Ledger.Entries)
        {
            switch (entry.Event)
            {
                case { Type: EventType.Quoted, Reason: null } when TermsOf(entry) is { } terms:
                    watch.Quoted(terms);
                    break;
                case { Type: EventType.Ordered } when entry.Party is { } number && TermsOf(lookups.Quote(number)) is { } terms:
                    watch.Ordered(number, terms);
                    break;
                case { Type: EventType.Served or EventType.Cancelled or EventType.Released, Order: { } id }:
                    long ended = JournalId.NumberOf(id);
                    watch.Ended(ended, entry.Event.Time - market.Ledger.Find(ended)?.PlacedAt ?? TimeSpan.Zero);
                    break;
            }
        }

        if (market.Ledger.Entries.Count > 0 && watch.Breach() is { } breach)
        {
            Stop($"It stopped itself. {breach}");
        }
    }

    // A quote of an earlier experiment may still be ordered from, and is none of this one's.
    private ArmTerms? TermsOf(Entry? quote) => quote?.Event.Sequence > Standing?.StartedBy ? quote?.Request?.Terms : null;

    private string? PlanTimeZone() => market.Pricing.Definition.TimeZone ?? (market.Pricing as PlanPricing)?.Plan.Document.TimeZone;

    private string? Obstacle(Experiment experiment) => market.Pricing is PlanPricing pricing
        ? ExperimentFit.Obstacle(experiment, pricing.Plan, PlanTimeZone())
        : "Experiments run on plans, and this market is priced from a scenario. Publish a plan.json first.";

    private void Stop(string reason)
    {
        if (running is { Standing: var standing })
        {
            standing.StoppedAt = market.Now;
            standing.Reason = reason;
            market.Ledger.Append(new() { Type = EventType.ExperimentStopped, Experiment = standing.Id, Reason = reason });
            running = null;
        }
    }

    private sealed class Running(Experiment experiment, ExperimentStanding standing)
    {
        public ExperimentStanding Standing { get; } = standing;

        public ArmAssigner Assigner { get; } = new(experiment, standing.TimeZone);

        public ArmWatch Watch { get; } = new(experiment, standing);
    }
}
