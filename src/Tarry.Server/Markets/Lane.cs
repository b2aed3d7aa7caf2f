using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

/// <summary>
/// One mechanism and its free providers. A scenario's market is one lane; a plan has a lane for each zone in use.
/// A place is one of the log's own zones: the lane's, unless the lane is a pool of several.
/// </summary>
internal sealed class Lane
{
    private readonly Dictionary<long, string> names = [];
    private readonly Dictionary<string, long> numbers = [];

    /// <summary>Only for those whose place is not the lane's name.</summary>
    private readonly Dictionary<long, string> places = [];
    private readonly Dictionary<string, SortedSet<long>> freeByPlace = [];

    public Lane(string name, Mechanism mechanism, Snapshot? snapshot = null)
    {
        Name = name;
        Mechanism = mechanism;
        if (snapshot is not null)
        {
            Mechanism.Restore(snapshot.Mechanism);
            Demand = snapshot.Demand;
            Reports = snapshot.Reports ?? [];
            foreach ((long number, string provider) in snapshot.Providers)
            {
                AddProvider(number, provider, snapshot.Places?.GetValueOrDefault(number));
            }
        }
    }

    public string Name { get; }

    public Mechanism Mechanism { get; private set; }

    /// <summary>Whether it has been told anything since its last snapshot.</summary>
    public bool Changed { get; set; }

    public ShownMenu? LastMenu { get; set; }

    /// <summary>Null until a plan's zone has an order under the current version.</summary>
    public RecentDemand? Demand { get; set; }

    /// <summary>The caller's last count of idle providers, by place.</summary>
    public Dictionary<string, IdleReport> Reports { get; } = [];

    /// <summary>The waiting orders that a menu holds back from the line for providers.</summary>
    public SortedSet<long> Held { get; } = [];

    public IReadOnlyDictionary<long, string> Providers => names;

    /// <summary>Hands the state to a mechanism of another solution, so that open orders keep their terms.</summary>
    public void HandOver(Mechanism next)
    {
        next.Restore(JsonNode.Parse(Mechanism.Save().ToJsonString()) as JsonObject ?? []);
        Mechanism = next;
        Changed = true;
        LastMenu = null;
    }

    public long? FindProvider(string provider) => numbers.TryGetValue(provider, out long number) ? number : null;

    public string PlaceOf(long provider) => places.GetValueOrDefault(provider, Name);

    public long? LongestFreeAt(string place) => freeByPlace.GetValueOrDefault(place) is { Count: > 0 } free ? free.Min : null;

    public void AddProvider(long number, string provider, string? place = null)
    {
        names[number] = provider;
        numbers[provider] = number;
        if (place is not null)
        {
            places[number] = place;
        }

        if (!freeByPlace.TryGetValue(place ?? Name, out SortedSet<long>? free))
        {
            freeByPlace[place ?? Name] = free = [];
        }

        free.Add(number);
    }

    public void RemoveProvider(long number)
    {
        if (names.Remove(number, out string? provider))
        {
            freeByPlace[PlaceOf(number)].Remove(number);
            numbers.Remove(provider);
            places.Remove(number);
        }
    }

    /// <summary>The sum of the reports that still hold; null if none does.</summary>
    public double? ReportedIdle(DateTime now)
    {
        double? sum = null;
        foreach (IdleReport report in Reports.Values)
        {
            if (report.HoldsAt(now))
            {
                sum = (sum ?? 0) + report.Idle;
            }
        }

        return sum;
    }

    public Snapshot Save()
    {
        Changed = false;
        return new Snapshot(Mechanism.Save(), names, places.Count > 0 ? places : null, Demand, Reports.Count > 0 ? Reports : null);
    }
}
