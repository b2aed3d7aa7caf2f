using Tarry.Mechanisms;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;
using Tarry.Server.Storage;

namespace Tarry.Server.Markets;

/// <summary>
/// Rebuilds a market's mechanisms from their snapshots and the entries since. A commit that serves anybody carries snapshots,
/// so those entries hold only arrivals and departures, and no service or charge is ever decided twice. Should another version's
/// solver now serve or let go somebody who is still waiting, that is a new decision, and is journalled as one.
/// </summary>
internal static class Recovery
{
    public static MarketLanes Replay(StoredMarket stored, Pricing pricing, MarketLedger ledger)
    {
        (MarketLanes lanes, List<(Lane Lane, Decision[] Decisions)> news) = Run(stored, pricing, stored.Tail, ledger);
        if (news.Count > 0)
        {
            lanes = RunWithoutTheDeparted(stored, pricing, ledger);
        }

        foreach (LiveEvent happening in stored.Tail.Select(entry => entry.Event))
        {
            if (happening.Type == EventType.Ordered)
            {
                lanes.NoteOrder(happening.Zone, happening.Time);
            }
            else if (happening.Type == EventType.SupplyReported)
            {
                lanes.NoteIdle(happening);
            }
        }

        return lanes;
    }

    /// <summary>New decisions may involve people who have since gone, so the replay is made again without them.</summary>
    private static MarketLanes RunWithoutTheDeparted(StoredMarket stored, Pricing pricing, MarketLedger ledger)
    {
        Entry[] departures =
            [.. stored.Tail.Where(entry => entry.Event.Type is EventType.Cancelled or EventType.Released or EventType.ProviderLeft)];
        HashSet<long> gone = [.. departures.Select(PartyOf)];
        DateTime start = stored.Tail[0].Event.Time;
        Entry[] reordered =
        [
            .. departures.Select(entry => entry with { Event = entry.Event with { Time = start } }),
            .. stored.Tail.Where(entry => entry.Event.Type == EventType.Quoted || !gone.Contains(PartyOf(entry))),
        ];
        (MarketLanes lanes, List<(Lane Lane, Decision[] Decisions)> news) = Run(stored, pricing, reordered, ledger);
        foreach ((Lane lane, Decision[] decisions) in news)
        {
            ledger.Settle(decisions, lane, lanes);
        }

        return lanes;
    }

    private static (MarketLanes Lanes, List<(Lane, Decision[])> News) Run(
        StoredMarket stored, Pricing pricing, IReadOnlyList<Entry> entries, MarketLedger ledger)
    {
        var lanes = new MarketLanes(pricing, stored.Header.OpenedAt, stored.Snapshots);
        bool byPlace = pricing.Definition.IsPlan && stored.Header.DispatchesByPlace;
        var decisions = new Decisions();
        List<(Lane, Decision[])> news = [];
        foreach (Entry entry in entries)
        {
            if (EventOf(entry, lanes) is not { } happening)
            {
                continue;
            }

            Lane lane = lanes.Get(pricing.LaneOf(entry.Event.Zone));
            if (entry.Event is { Type: EventType.ProviderArrived, Provider: { } provider })
            {
                lane.AddProvider(happening.Party, provider, entry.Event.Place);
            }
            else if (entry.Event.Type == EventType.ProviderLeft)
            {
                lane.RemoveProvider(happening.Party);
            }

            decisions.Clear();
            if (happening.Kind == EventKind.Ask)
            {
                pricing.Ask(lane.Mechanism, happening, entry.Request ?? QuoteRequest.Plain, change: default, decisions);
            }
            else if (happening.Kind != EventKind.ProviderArrives || !byPlace)
            {
                lane.Mechanism.Apply(happening, decisions);
            }

            lane.Changed = true;
            Decision[] fresh = [.. decisions.All.ToArray().Select(AsRelease).Where(decision => IsNew(decision, ledger))];
            if (fresh.Length > 0)
            {
                news.Add((lane, fresh));
            }
        }

        return (lanes, news);
    }

    private static long PartyOf(Entry entry) => entry.Party ?? entry.Event.Sequence;

    // The acceptance was acknowledged, so it can no longer be refused, only let go.
    private static Decision AsRelease(Decision decision) =>
        decision.Kind == DecisionKind.Refuse ? decision with { Kind = DecisionKind.Release } : decision;

    private static bool IsNew(Decision decision, MarketLedger ledger) =>
        decision.Kind == DecisionKind.Release ? ledger.Waiting.ContainsKey(decision.Party) : decision.Kind != DecisionKind.Offer;

    private static MarketEvent? EventOf(Entry entry, MarketLanes lanes)
    {
        MarketEvent Event(EventKind kind) => lanes.Event(kind, entry.Event.Time, PartyOf(entry));
        return entry switch
        {
            { Event.Type: EventType.Quoted } => Event(EventKind.Ask),
            { Event: { Type: EventType.Ordered, Option: { } id }, Terms: [var terms] } =>
                Event(EventKind.Accept) with { Option = terms.ToOption(id, entry.Event.Side) },
            { Event.Type: EventType.Cancelled or EventType.Released } => Event(EventKind.Cancel),
            { Event.Type: EventType.ProviderArrived } => Event(EventKind.ProviderArrives),
            { Event.Type: EventType.ProviderLeft } => Event(EventKind.ProviderLeaves),
            _ => null,
        };
    }
}
