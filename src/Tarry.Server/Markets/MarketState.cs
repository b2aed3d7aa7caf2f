using Tarry.Mechanisms;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;
using Tarry.Server.Storage;

namespace Tarry.Server.Markets;

/// <summary>One market in memory, where its mechanisms meet its books. It does no I/O and reads no clock.</summary>
internal sealed class MarketState
{
    /// <summary>A restart replays fewer entries than this, or than there are people in the market.</summary>
    public const int SnapshotEvery = 2000;

    private const string Closing = "The market has closed.";
    private readonly Decisions decisions = new();
    private bool mustSnapshot;

    /// <summary>A new market, whose first entry is its pricing.</summary>
    public MarketState(string name, Pricing pricing, DateTime now)
    {
        Name = name;
        Ledger = new MarketLedger(name, new MarketHeader { Time = now }, []);
        Lanes = Reopen(pricing);
    }

    public MarketState(string name, Pricing pricing, StoredMarket stored)
    {
        Name = name;
        Ledger = new MarketLedger(name, stored.Header, stored.Waiting);
        Warnings = stored.Priced.Event.Warnings ?? [];
        Lanes = Recovery.Replay(stored, pricing, Ledger);
        mustSnapshot = Ledger.Entries.Count > 0;
    }

    public string Name { get; }

    public MarketLedger Ledger { get; }

    public MarketLanes Lanes { get; private set; }

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public Pricing Pricing => Lanes.Pricing;

    public MarketHeader Header => Ledger.Header;

    public DateTime Now => Header.Time;

    public DateTime? Due => Header.Closed ? null : Lanes.Due;

    /// <summary>Moves the clock, and makes every decision that has fallen due.</summary>
    public void AdvanceTo(DateTime now)
    {
        Header.Time = now > Now ? now : Now;
        if (!Header.Closed)
        {
            foreach (Lane lane in Lanes.All)
            {
                CatchUp(lane);
            }

            FormerZones.Tend(this);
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
    public ReadOnlySpan<Decision> Ask(Lane lane, QuoteRequest request)
    {
        decisions.Clear();
        Pricing.Ask(lane.Mechanism, Event(EventKind.Ask, Header.Head + 1), request, decisions);
        return decisions.All;
    }

    public void Settle(ReadOnlySpan<Decision> made, Lane lane, long cancelling = 0)
    {
        lane.Changed = true;
        Ledger.Settle(made, lane, Lanes, cancelling);
    }

    /// <summary>A provider becomes free, and may be dispatched at once.</summary>
    public void Admit(string provider, string? zone)
    {
        Lane lane = LaneOf(zone);
        long number = Ledger.Append(new() { Type = EventType.ProviderArrived, Provider = provider, Zone = zone }).Event.Sequence;
        lane.AddProvider(number, provider);
        Settle(Tell(lane, Event(EventKind.ProviderArrives, number)), lane);
    }

    /// <summary>A free provider leaves a lane in which nothing is due. There is a reason if that was the market's doing.</summary>
    public void Withdraw(Lane lane, long number, string? reason = null)
    {
        string? zone = lane.Name.Length > 0 ? lane.Name : null;
        Ledger.Append(new() { Type = EventType.ProviderLeft, Provider = lane.Providers[number], Zone = zone, Reason = reason }).Party = number;
        lane.RemoveProvider(number);
        Settle(Tell(lane, Event(EventKind.ProviderLeaves, number)), lane);
    }

    /// <summary>Puts a new version in place. Only one of the same model and units can take over a running market's state.</summary>
    public Reply Price(Pricing pricing)
    {
        bool closed = Header.Closed;
        if (!closed && (pricing.Model, pricing.Units.Currency, pricing.UnitSeconds) == (Pricing.Model, Pricing.Units.Currency, Pricing.UnitSeconds))
        {
            NoteVersion(pricing);
            Lanes.Reprice(pricing);
        }
        else if (Ledger.Waiting.Count == 0)
        {
            DismissProviders();
            Lanes = Reopen(pricing);
        }
        else
        {
            return Problem.Of(
                409,
                "orders-waiting",
                $"Its waiting orders ({Ledger.Waiting.Count}) cannot move to another model, currency or time unit. "
                + "Let them finish, close the market, or use another name.");
        }

        AdvanceTo(Now);
        return Describe(inFull: true) with { Status = closed ? 201 : 200 };
    }

    /// <summary>Lets everybody go. The history stays, and a new pricing opens the market again.</summary>
    public Reply Close()
    {
        if (!Header.Closed)
        {
            foreach (long number in Ledger.Waiting.Keys.Order().ToList())
            {
                Ledger.Release(number, Closing);
            }

            DismissProviders();
            Header.OpenedBy = Ledger.Append(new() { Type = EventType.Closed }).Event.Sequence;
            Header.Closed = mustSnapshot = true;
            Lanes = new MarketLanes(Pricing, Now, []);
        }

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

        (Header.SnapshotBy, mustSnapshot) = (Header.Head, false);
        return commit with { Snapshots = Lanes.SaveChanged() };
    }

    private Lane CatchUp(Lane lane)
    {
        if (lane.Mechanism.NextDue <= Lanes.Time(Now))
        {
            Settle(Tell(lane, Event(EventKind.TimePasses)), lane);
        }

        return lane;
    }

    private MarketLanes Reopen(Pricing pricing)
    {
        NoteVersion(pricing);
        (Header.OpenedBy, Header.OpenedAt, Header.Closed) = (Header.Head, Now, false);
        Ledger.UseCurrency(pricing.Units.Currency);
        return new MarketLanes(pricing, Now, []);
    }

    private void NoteVersion(Pricing pricing)
    {
        (string currency, string timeUnit) = pricing.Units;
        Entry entry = Ledger.Append(
            new() { Type = EventType.Priced, Version = ++Header.Version, Model = pricing.Model, Currency = currency, TimeUnit = timeUnit });
        Warnings = entry.Event.Warnings = pricing.Warnings;
        (entry.Definition, Header.PricedBy, mustSnapshot) = (pricing.Definition, Header.Head, true);
    }

    private void DismissProviders()
    {
        foreach ((long number, string provider) in Lanes.All.SelectMany(lane => lane.Providers).OrderBy(free => free.Key))
        {
            Ledger.Append(new() { Type = EventType.ProviderLeft, Provider = provider, Reason = Closing }).Party = number;
        }
    }
}
