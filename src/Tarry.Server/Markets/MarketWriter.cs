using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;
using Tarry.Server.Settings;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Markets;

/// <summary>What every market of a node shares.</summary>
internal sealed record NodeServices(
    ServiceOptions Options, IMarketStore Store, IDefinitionSolver Solver, ServiceMetrics Metrics, CommitSignals Signals, ILogger Log);

/// <summary>
/// Runs one market: takes a batch of commands, applies them in memory, commits what they did, and only then gives the replies.
/// After any failure it forgets what it had in memory and starts again from the store. It takes one batch at a time.
/// </summary>
internal sealed class MarketWriter(string name, NodeServices services)
{
    private const int MostConflicts = 8;
    private static readonly TimeSpan LongestWaitForSolver = TimeSpan.FromSeconds(0.5);
    private readonly PendingSolves solves = new(services.Solver);
    private readonly EarlierPricings versions = new(name, services);
    private MarketState? market;

    /// <summary>Outlives the market, so that a failed commit costs no second solve.</summary>
    private Pricing? pricing;
    private DateTime? storedDue;

    private IMarketStore Store => services.Store;

    /// <summary>Whether the market has been found or made.</summary>
    public bool Exists => pricing is not null;

    /// <summary>Whether it holds nothing that a new writer would lack.</summary>
    public bool IsEmpty => pricing is null && solves.IsEmpty;

    /// <summary>Null while the market's definition is still being solved, and then nothing has been done.</summary>
    public async Task<Reply[]?> Handle(Command[] commands)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await Attempt(commands);
            }
            catch (StoreException fault)
            {
                market = null;

                // One more try gets past a connection that had died; after a conflict, the store has what was missing.
                if (attempt >= (fault.IsConflict ? MostConflicts : 2) || fault.IsTimeout)
                {
                    services.Metrics.CommitFailed();
                    services.Log.StoreFailed(fault.Message);
                    return [.. Enumerable.Repeat<Reply>(Problem.StoreDown, commands.Length)];
                }
            }
            catch (Exception fault)
            {
                market = null;
                return commands.Length > 1 ? await OneByOne(commands) : [Explain(fault)];
            }
        }
    }

    // So that only the command at fault fails.
    private async Task<Reply[]> OneByOne(Command[] commands)
    {
        List<Reply> replies = [];
        foreach (Command command in commands)
        {
            replies.Add(await Handle([command]) is [var reply] ? reply : Problem.NotReady);
        }

        return [.. replies];
    }

    private Problem Explain(Exception? fault)
    {
        Problem? problem = fault is null or OperationCanceledException
            ? Problem.Unavailable("The service is stopping.")
            : Problem.From(fault);
        if (problem is null)
        {
            services.Log.Failed(name, fault);
        }

        return problem ?? Problem.Fault;
    }

    private async Task<Reply[]?> Attempt(Command[] commands)
    {
        if (market is null && !await Load())
        {
            return null;
        }

        BatchLookups lookups = await BatchLookups.Fetch(Store, name, commands);
        await WantVersions(commands, lookups);
        long ticks = services.Options.Clock.GetUtcNow().UtcTicks;
        var now = new DateTime(ticks - (ticks % TimeSpan.TicksPerMicrosecond), DateTimeKind.Utc);
        market?.AdvanceTo(now);
        Reply[] replies = Array.ConvertAll(
            commands, command => command is IKeyed keyed ? ApplyOnce(command, keyed, lookups, now) : Apply(command, lookups, now));
        if (market is not null)
        {
            market.AdvanceTo(now);
            market.Experiments.Watch(lookups);
            await (market.TakeCommit() is { } commit ? Write(commit with { Replies = lookups.NewReplies }) : Confirm(market, lookups));
            pricing = market.Pricing;
            services.Metrics.MarketStands(name, market.Ledger.Waiting.Count, market.Lanes.FreeProviders);
        }

        solves.ForgetAbandoned();
        return replies;
    }

    private async Task WantVersions(Command[] commands, BatchLookups lookups)
    {
        if (market is null)
        {
            return;
        }

        versions.Note(market.Header.Version, market.Pricing);
        foreach (Command.Complete complete in commands.OfType<Command.Complete>().Where(done => done.IsMeasured))
        {
            // A later version is another writer's, and a failover may yet undo it.
            if (lookups.Quote(complete.Number)?.Event.Version is { } version && version <= market.Header.Version)
            {
                await versions.Want(version);
            }
        }
    }

    private async Task<bool> Load()
    {
        if (await Store.Load(name) is not { Priced.Definition: { } definition } stored)
        {
            return true;
        }

        if (pricing?.Definition != definition)
        {
            Task<Pricing> solving = solves.Get(definition, SolveFor.Loading);
            await Task.WhenAny(solving, Task.Delay(LongestWaitForSolver));
            if (!solving.IsCompleted)
            {
                return false;
            }

            pricing = await solving;
            solves.Forget(definition);
        }

        await Store.AwaitReplication();
        market = new MarketState(name, pricing, stored);
        storedDue = DateTime.MinValue;
        services.Log.Loaded(name, stored.Header.Head, stored.Tail.Count);
        return true;
    }

    private async Task Write(Commit commit)
    {
        long start = Stopwatch.GetTimestamp();
        await Store.Write(commit);
        storedDue = commit.Due;
        services.Metrics.Committed(commit, Stopwatch.GetElapsedTime(start));
        services.Signals.Raise(name);
        foreach (Entry entry in commit.Entries)
        {
            if (entry.Definition is { } definition)
            {
                solves.Forget(definition);
                services.Log.Priced(name, entry.Event.Version, entry.Event.Model);
            }
            else if (entry.Event.Type == EventType.ExperimentStopped)
            {
                services.Log.ExperimentStopped(name, entry.Event.Experiment, entry.Event.Reason);
            }
            else if (entry.Event.Type == EventType.ClockSetBack)
            {
                services.Log.ClockSetBack(name, entry.Event.Reason);
            }
        }
    }

    /// <summary>Replies that journalled nothing still must not come from a writer that has been replaced.</summary>
    private async Task Confirm(MarketState current, BatchLookups lookups)
    {
        // A head never goes back, so if the store passes these over, the check below fails.
        if (lookups.NewReplies.Count > 0)
        {
            await Store.Keep(name, current.Header.Head, lookups.NewReplies);
        }

        // A reply that was kept without an entry is not covered by the head.
        if (lookups.FoundReplies)
        {
            await Store.AwaitReplication();
        }

        if (await Store.Head(name) != current.Header.Head)
        {
            throw new StoreException("Another node has written to the market.") { IsConflict = true };
        }

        if (current.Due != storedDue)
        {
            try
            {
                await Store.Reschedule(name, current.Header.Head, current.Due);
                storedDue = current.Due;
            }
            catch (StoreException)
            {
                // The old due time only wakes the market needlessly, so a full disk need not fail a read over it.
            }
        }
    }

    private Reply ApplyOnce(Command command, IKeyed keyed, BatchLookups lookups, DateTime now)
    {
        string request = keyed.Fingerprint(name);
        if (lookups.Reply(keyed.Key) is { } kept)
        {
            return kept.Request == request ? new Reply(kept.Status, kept.Body) : Problem.KeyReused;
        }

        long? head = market?.Header.Head;
        Reply reply = Apply(command, lookups, now);

        // An answer about the market's state is final even if it changed nothing: asked again later, the command might act.
        bool isFinal = reply.Succeeded ? !reply.IsPending : reply.Is(Problem.OfferGoneName) || reply.Is(Problem.UnknownProviderName);
        if (isFinal || market?.Header.Head != head)
        {
            lookups.Keep(keyed.Key, request, reply, now);
        }

        return reply;
    }

    private Reply Apply(Command command, BatchLookups lookups, DateTime now)
    {
        if (command is Command.Price price)
        {
            return Price(price, restores: null, now);
        }

        if (market is not { } state)
        {
            return Problem.UnknownMarket(name);
        }

        var customers = new CustomerCommands(state, services.Options);
        var providers = new ProviderCommands(state, services.Options.Limits);
        var trips = new TripCommands(state);
        return command switch
        {
            Command.Accept accept => customers.Accept(accept, lookups.Quote(accept.Number), lookups.Order(accept.Number)),
            Command.Cancel cancel => customers.Cancel(cancel, lookups.Order(cancel.Number)),
            Command.Assign assign => trips.Assign(assign, lookups.Order(assign.Number)),
            Command.Complete done => trips.Complete(done, lookups.Order(done.Number), lookups.Quote(done.Number), versions),
            Command.Refund refund => trips.Refund(refund, lookups.Order(refund.Number)),
            Command.RollBack rollBack => RollBack(state, rollBack, now),
            Command.Close => new VersionCommands(state).Close(),
            Command.DescribeExperiment => state.Experiments.Describe(),
            _ when state.Header.Closed => Problem.UnknownMarket(name),
            Command.Quote quote => customers.Quote(quote.Request),
            Command.Arrive arrive => providers.Arrive(arrive),
            Command.Leave leave => providers.Leave(leave),
            Command.ReportIdle report => providers.Report(report),
            Command.Describe describe => state.Describe(describe.InFull),
            Command.SetRules rules => new VersionCommands(state).SetRules(rules.Change),
            Command.StartExperiment start => state.Experiments.Start(start.Text),
            Command.StopExperiment => state.Experiments.Stop(),
            Command.SaveState => state.SaveState(),
            _ => Reply.Done,
        };
    }

    private Reply RollBack(MarketState state, Command.RollBack command, DateTime now)
    {
        if (command.From != state.Header.Version)
        {
            return Problem.Of(409, "market-changed", $"Version {state.Header.Version} was published meanwhile. Look at it, and ask again.");
        }

        return command.Definition is { } earlier
            ? Price(new Command.Price(earlier, Confirmed: true), command.Restores, now)
            : Problem.Of(
                409, "no-earlier-version", "The market is priced as it first was, so there is no version before. Name one, or publish.");
    }

    private Reply Price(Command.Price command, int? restores, DateTime now)
    {
        if (market is { Header.Closed: false } && market.Pricing.Definition == command.Definition)
        {
            return market.Describe(inFull: true);
        }

        Task<Pricing> solving = solves.Get(command.Definition, SolveFor.Publishing);
        if (!solving.IsCompleted)
        {
            return Reply.Pending;
        }

        if (!solving.IsCompletedSuccessfully)
        {
            solves.Forget(command.Definition);
            return Explain(solving.Exception?.InnerException);
        }

        if (market is not null)
        {
            return new VersionCommands(market).Publish(solving.Result, command.Confirmed, restores);
        }

        market = VersionCommands.Open(name, solving.Result, now);
        return market.Describe(inFull: true) with { Status = 201 };
    }
}
