using Tarry.Mechanisms;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>A market's mechanisms, and the translation between their time and the clock's.</summary>
internal sealed class MarketLanes
{
    private readonly Dictionary<string, Lane> lanes = [];

    public MarketLanes(Pricing pricing, DateTime openedAt, IEnumerable<KeyValuePair<string, Snapshot>> snapshots)
    {
        Pricing = pricing;
        OpenedAt = openedAt;
        foreach ((string name, Snapshot snapshot) in snapshots)
        {
            lanes[name] = new Lane(name, pricing.CreateMechanism(name, openedAt), snapshot);
        }

        // A deadline runs whether or not anybody has asked.
        Get(pricing.Zones is [var first, ..] ? first : "");
    }

    public Pricing Pricing { get; private set; }

    public DateTime OpenedAt { get; private set; }

    public Dictionary<string, Lane>.ValueCollection All => lanes.Values;

    public int FreeProviders => All.Sum(lane => lane.Providers.Count);

    /// <summary>When the next decision falls due; null if none will within the calendar.</summary>
    public DateTime? Due => Instant(All.Min(lane => lane.Mechanism.NextDue));

    public Lane? Find(string name) => lanes.GetValueOrDefault(name);

    public Lane Get(string name) => Find(name) ?? (lanes[name] = new Lane(name, Pricing.CreateMechanism(name, OpenedAt)));

    public (Lane Lane, long Number)? FindProvider(string provider)
    {
        foreach (Lane lane in All)
        {
            if (lane.FindProvider(provider) is { } number)
            {
                return (lane, number);
            }
        }

        return null;
    }

    /// <summary>All free providers, the longest free first.</summary>
    public List<(Lane Lane, long Number)> FreeInTurn() =>
        [.. All.SelectMany(lane => lane.Providers.Keys, (lane, number) => (lane, number)).OrderBy(free => free.number)];

    public void NoteIdle(LiveEvent report)
    {
        foreach ((string place, double idle) in report.Idle ?? new Dictionary<string, double>())
        {
            Lane lane = Get(Pricing.LaneOf(Pricing.Zone(place)));
            lane.Reports[place] = new IdleReport(idle, report.Time);
            lane.Changed = true;
        }
    }

    /// <summary>Counts an order towards its zone's drift from the plan.</summary>
    public void NoteOrder(string? zone, DateTime time)
    {
        if (Pricing.Definition.IsPlan)
        {
            Lane lane = Get(Pricing.LaneOf(zone));
            lane.Demand ??= new RecentDemand();
            lane.Demand.CountOrder(time);
            lane.Changed = true;
        }
    }

    public void Reprice(Pricing pricing)
    {
        Pricing = pricing;
        foreach (Lane lane in All)
        {
            lane.HandOver(pricing.CreateSuccessor(lane.Name, lane.Mechanism, OpenedAt));
            lane.Demand = null;
        }
    }

    /// <summary>Moves time 0, so that the mechanisms' own time runs on unbroken when the clock is set back.</summary>
    public void MoveOpening(DateTime openedAt)
    {
        OpenedAt = openedAt;
        Reprice(Pricing);
    }

    public double Time(DateTime instant) => (instant - OpenedAt).Ticks / (Pricing.UnitSeconds * TimeSpan.TicksPerSecond);

    /// <summary>The first whole microsecond that is not before a mechanism's time.</summary>
    public DateTime? Instant(double time)
    {
        double microseconds = Math.Max(0, Math.Round(time * Pricing.UnitSeconds * 1e6));
        if (!(microseconds < (DateTime.MaxValue - OpenedAt).TotalMicroseconds / 2))
        {
            return null;
        }

        DateTime instant = OpenedAt.AddTicks((long)microseconds * TimeSpan.TicksPerMicrosecond);
        return Time(instant) < time ? instant.AddTicks(TimeSpan.TicksPerMicrosecond) : instant;
    }

    public MarketEvent Event(EventKind kind, DateTime instant, long party = 0) => new(kind, Time(instant), party);

    public Dictionary<string, Snapshot> SaveChanged() =>
        All.Where(lane => lane.Changed).ToDictionary(lane => lane.Name, lane => lane.Save());
}
