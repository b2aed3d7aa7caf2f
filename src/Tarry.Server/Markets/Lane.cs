using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

/// <summary>One mechanism and its free providers. A scenario's market is one lane; a plan has a lane for each zone in use.</summary>
internal sealed class Lane
{
    private readonly Dictionary<long, string> names = [];
    private readonly Dictionary<string, long> numbers = [];

    public Lane(string name, Mechanism mechanism, Snapshot? snapshot = null)
    {
        Name = name;
        Mechanism = mechanism;
        if (snapshot is not null)
        {
            Mechanism.Restore(snapshot.Mechanism);
            foreach ((long number, string provider) in snapshot.Providers)
            {
                AddProvider(number, provider);
            }
        }
    }

    public string Name { get; }

    public Mechanism Mechanism { get; private set; }

    /// <summary>Whether it has been told anything since its last snapshot.</summary>
    public bool Changed { get; set; }

    public ShownMenu? LastMenu { get; set; }

    public IReadOnlyDictionary<long, string> Providers => names;

    /// <summary>Hands the state to a mechanism of another solution, so that open orders keep their terms.</summary>
    public void HandOver(Mechanism next)
    {
        next.Restore(JsonNode.Parse(Mechanism.Save().ToJsonString()) as JsonObject ?? []);
        (Mechanism, Changed, LastMenu) = (next, true, null);
    }

    public long? FindProvider(string provider) => numbers.TryGetValue(provider, out long number) ? number : null;

    public void AddProvider(long number, string provider) => (names[number], numbers[provider]) = (provider, number);

    public void RemoveProvider(long number)
    {
        if (names.Remove(number, out string? provider))
        {
            numbers.Remove(provider);
        }
    }

    public Snapshot Save()
    {
        Changed = false;
        return new Snapshot(Mechanism.Save(), names);
    }
}
