using System.Globalization;
using Tarry.Mechanisms;
using Tarry.Planning.Running;
using Tarry.Server.Journal;
using Tarry.Server.Plans;
using Tarry.Server.Pricings;
using Tarry.Server.Storage;

namespace Tarry.Server.Markets;

/// <summary>One market in memory, where its mechanisms meet its books. It does no I/O and reads no clock.</summary>
internal sealed class MarketState
{
    /// <summary>A restart replays fewer entries than this, or than there are people in the market.</summary>
    public const int SnapshotEvery = 2000;

    /// <summary>A clock that steps back by less is waited for. By more, it is believed.</summary>
    public static readonly TimeSpan ClockTolerance = TimeSpan.FromSeconds(10);

    private readonly Decisions decisions = new();
    private bool mustSnapshot;

    /// <summary>A market with an empty journal, for <see cref="VersionCommands.Open"/>.</summary>
    public MarketState(string name, Pricing pricing, DateTime now)
    {
        Name = name;
        Experiments = new ExperimentRunner(this);
        Ledger = new MarketLedger(name, new MarketHeader { Time = now }, []);
        Lanes = new MarketLanes(pricing, now, []);
    }

    public MarketState(string name, Pricing pricing, StoredMarket stored)
    {
        Name = name;
        Experiments = new ExperimentRunner(this);
        Ledger = new MarketLedger(name, stored.Header, stored.Waiting);
        PricingWarnings = stored.Priced.Event.Warnings ?? [];
        Lanes = Recovery.Replay(stored, pricing, Ledger);
        mustSnapshot = Ledger.Entries.Count > 0;
        Experiments.Resume(stored.Experiment);
        foreach ((long number, Order order) in Ledger.Waiting)
        {
            if (Lanes.Get(pricing.LaneOf(order.Zone)) is { Mechanism: ZoneMechanism zone } lane && !zone.IsInLine(number))
            {
                lane.Held.Add(number);
            }
        }
    }

    public string Name { get; }

    public MarketLedger Ledger { get; }

    public MarketLanes Lanes { get; set; }

    public ExperimentRunner Experiments { get; }

    public IReadOnlyList<string> PricingWarnings { get; set; } = [];

    /// <summary>Those of its pricing, and for a day that of a clock that was set back.</summary>
    public IReadOnlyList<string> Warnings => Header.ClockSetBack is { } correction && Now - correction.To < TimeSpan.FromDays(1)
        ? [.. PricingWarnings, Explain(correction)]
        : PricingWarnings;

    public Pricing Pricing => Lanes.Pricing;

    public MarketHeader Header => Ledger.Header;

    public DateTime Now => Header.Time;

    /// <summary>Null where each lane's mechanism pairs its own orders and providers.</summary>
    public PlaceDispatch? Dispatch => Pricing is PlanPricing plan && Header.DispatchesByPlace ? new PlaceDispatch(this, plan) : null;

    public DateTime? Due => Header.Closed ? null : new[] { Lanes.Due, Ledger.NextExpiry?.Time }.Min();

    /// <summary>Moves the clock, and makes every decision that has fallen due.</summary>
    public void AdvanceTo(DateTime now)
    {
        if (Now - now > ClockTolerance)
        {
            SetClockBack(now);
        }

        while (Ledger.NextExpiry is (DateTime expiry, long number) && expiry <= now)
        {
            Header.Time = expiry > Now ? expiry : Now;
            Expire(number);
        }

        Header.Time = now > Now ? now : Now;
        Experiments.Tend();
        if (!Header.Closed)
        {
            foreach (Lane lane in Lanes.All)
            {
                CatchUp(lane);
            }

            if (Pricing is PlanPricing && Dispatch is null)
            {
                FormerZones.Tend(this);
            }
        }
    }

    /// <summary>The lane of a zone, with nothing left that is due.</summary>
    public Lane LaneOf(string? zone) => CatchUp(Lanes.Get(Pricing.LaneOf(zone)));

    public MarketEvent Event(EventKind kind, long party = 0) => Lanes.Event(kind, Now, party);

    /// <summary>The decisions are valid until the next call, and are still to be settled.</summary>
    public ReadOnlySpan<Decision> Tell(Lane lane, scoped in MarketEvent happening)
    {
        decisions.Clear();
        lane.Mechanism.Apply(happening, decisions);
        return decisions.All;
    }

    /// <summary>Likewise for the customer whose quote will be the next entry.</summary>
    public ReadOnlySpan<Decision> Ask(Lane lane, QuoteRequest request, TermsChange change)
    {
        decisions.Clear();
        Pricing.Ask(lane.Mechanism, Event(EventKind.Ask, Header.Head + 1), request, change, decisions);
        return decisions.All;
    }

    public void Settle(ReadOnlySpan<Decision> made, Lane lane, Withdrawal withdrawal = default)
    {
        lane.Changed = true;
        Ledger.Settle(made, lane, Lanes, withdrawal);
        if (lane.Held.Count > 0)
        {
            NoteReady(lane);
        }
    }

    /// <summary>Books an order that its mechanism has taken, and finds it a provider if one is within reach.</summary>
    public Order Open(Lane lane, LiveEvent quote, QuotedOption option, OptionTerms terms, ReadOnlySpan<Decision> made)
    {
        Order order = Ledger.Open(quote, option, terms);
        Lanes.NoteOrder(order.Zone, Now);
        Settle(made, lane);
        if (order.Status == OrderStatus.Waiting && lane.Mechanism is ZoneMechanism zone)
        {
            if (zone.IsInLine(quote.Sequence))
            {
                Dispatch?.FindProvider(lane, quote.Sequence);
            }
            else
            {
                order.Held = true;
                lane.Held.Add(quote.Sequence);
            }
        }

        return order;
    }

    /// <summary>Serves the trip of an order that is in line, by a provider whom its mechanism does not know.</summary>
    public void Assign(Lane lane, long order, long number, string provider)
    {
        decisions.Clear();
        lane.AddProvider(number, provider);
        ((IAssignable)lane.Mechanism).Assign(Lanes.Time(Now), order, number, decisions);
        lane.Changed = true;
        Ledger.Settle(decisions.All, lane, Lanes);
    }

    public bool IsAwaitedAt(string place) => Ledger.Waiting.Values.Any(order => (order.Place ?? order.Zone) == place);

    /// <summary>Asks a waiting order's mechanism to let it go. What falls due at this very moment comes first, and may serve it.</summary>
    public void LetGo(Withdrawal withdrawal)
    {
        // A writer that has been replaced may not know the order, and finds that out when it comes to commit.
        if (!Ledger.Waiting.TryGetValue(withdrawal.Party, out Order? order))
        {
            return;
        }

        Lane lane = LaneOf(order.Zone);
        if (Ledger.Waiting.ContainsKey(withdrawal.Party))
        {
            Settle(Tell(lane, Event(EventKind.Cancel, withdrawal.Party)), lane, withdrawal);
        }
    }

    /// <summary>A provider becomes free, and may be dispatched at once.</summary>
    public void Admit(string provider, string? zone, string? place = null)
    {
        Lane lane = LaneOf(zone);
        Ledger.Append(new() { Type = EventType.ProviderArrived, Provider = provider, Zone = zone, Place = place });
        long number = Header.Head;
        lane.AddProvider(number, provider, place);
        lane.Changed = true;
        Header.Dispatcher = Dispatcher.Tarry;
        if (Dispatch is { } dispatch)
        {
            dispatch.FindTrip(lane, number);
        }
        else
        {
            Settle(Tell(lane, Event(EventKind.ProviderArrives, number)), lane);
        }
    }

    /// <summary>A free provider leaves a lane in which nothing is due. There is a reason if that was the market's doing.</summary>
    public void Withdraw(Lane lane, long number, string? reason = null)
    {
        string? zone = lane.Name.Length > 0 ? lane.Name : null;
        Entry left = Ledger.Append(new()
        {
            Type = EventType.ProviderLeft,
            Provider = lane.Providers[number],
            Zone = zone,
            Reason = reason,
        });
        left.Party = number;
        lane.RemoveProvider(number);
        Settle(Tell(lane, Event(EventKind.ProviderLeaves, number)), lane);
    }

    /// <summary>For a change that a replay of the entries would not bring about: the next commit carries snapshots.</summary>
    public void RequireSnapshot() => mustSnapshot = true;

    public Reply SaveState()
    {
        Ledger.Append(new() { Type = EventType.StateSaved });
        mustSnapshot = true;
        return Reply.Done;
    }

    public Reply Describe(bool inFull) => Reply.Ok(MarketSummary.Of(this, inFull), ViewJson.Default.Market);

    /// <summary>All that has happened since the last commit; null if nothing has.</summary>
    public Commit? TakeCommit()
    {
        if (Ledger.Entries.Count == 0)
        {
            return null;
        }

        // Snapshots grow with the crowd, so they are spaced out with it and cost each entry the same.
        long unseen = Header.Head - Header.SnapshotBy;
        bool snapshot = mustSnapshot
            || Ledger.Entries.Any(entry => entry.Event.Type is EventType.Served or EventType.Paid)
            || (unseen >= SnapshotEvery && unseen >= Ledger.Waiting.Count + Lanes.FreeProviders);
        Commit commit = Ledger.Take() with { Due = Due };
        if (!snapshot)
        {
            return commit;
        }

        Header.SnapshotBy = Header.Head;
        mustSnapshot = false;
        return commit with { Snapshots = Lanes.SaveChanged() };
    }

    private Lane CatchUp(Lane lane)
    {
        // Menus let their orders go one moment at a time, so that a free provider takes each trip when it is ready.
        while (lane.Held.Count > 0 && Lanes.Instant(lane.Mechanism.NextDue) is { } due && due <= Now)
        {
            DateTime now = Now;
            Header.Time = due > Ledger.LastEntry ? due : Ledger.LastEntry;
            Settle(Tell(lane, Event(EventKind.TimePasses)), lane);
            Header.Time = now;
        }

        if (lane.Mechanism.NextDue <= Lanes.Time(Now))
        {
            Settle(Tell(lane, Event(EventKind.TimePasses)), lane);
        }

        return lane;
    }

    /// <summary>
    /// Those whom a menu has just let into the line are dispatched, or else announced as ready for the caller's dispatcher.
    /// </summary>
    private void NoteReady(Lane lane)
    {
        var zone = (ZoneMechanism)lane.Mechanism;
        lane.Held.RemoveWhere(number => !Ledger.Waiting.ContainsKey(number));
        foreach (long number in lane.Held.Where(zone.IsInLine).ToList())
        {
            lane.Held.Remove(number);
            if (Ledger.Waiting.ContainsKey(number))
            {
                Dispatch?.FindProvider(lane, number);
            }

            if (Ledger.Waiting.ContainsKey(number))
            {
                Ledger.Ready(number);
            }
        }
    }

    private static string Explain(ClockCorrection correction) => string.Create(
        CultureInfo.InvariantCulture,
        $"The clock was set back from {correction.From:u} to {correction.To:u}. "
        + $"Prices follow it, and quotes made ahead of it have expired. Check the machines' time.");

    /// <summary>What fell due by the wrong clock has been decided, and stays so.</summary>
    private void SetClockBack(DateTime now)
    {
        var correction = new ClockCorrection(Header.Head + 1, Now, now);
        Header.OpenedAt -= Now - now;
        Header.ClockSetBack = correction;
        Header.PlanSince = Header.PlanSince is null ? null : now;
        Lanes.MoveOpening(Header.OpenedAt);
        Ledger.SetClockBack(now);
        Ledger.Append(new() { Type = EventType.ClockSetBack, Reason = Explain(correction) });
        mustSnapshot = true;
    }

    private void Expire(long number)
    {
        Ledger.ForgetExpiry(number);
        LetGo(new Withdrawal(number, "Nobody could serve the order in time."));
    }
}
