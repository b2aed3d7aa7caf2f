using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>A market's pricings by version, since a trip is completed on the terms that quoted it. The few last wanted are kept.</summary>
internal sealed class EarlierPricings(string market, NodeServices services)
{
    private const int Kept = 4;
    private readonly OrderedDictionary<int, Task<Pricing>> byVersion = [];

    /// <summary>The version must have been committed.</summary>
    public void Note(int version, Pricing pricing)
    {
        if (!byVersion.ContainsKey(version))
        {
            Add(version, Task.FromResult(pricing));
        }
    }

    /// <summary>Starts solving a version, unless it is there.</summary>
    public async Task Want(int version)
    {
        if (!byVersion.ContainsKey(version) && await services.Store.Version(market, version) is { Definition: { } definition })
        {
            Add(version, services.Solver.Solve(definition, SolveFor.Completing));
        }
    }

    /// <summary>Null while it is being solved.</summary>
    public Pricing? Find(int version) =>
        byVersion.GetValueOrDefault(version) is { IsCompleted: true } solved ? solved.GetAwaiter().GetResult() : null;

    // One that is still being solved is never dropped, or its caller might wait for ever.
    private void Add(int version, Task<Pricing> solving)
    {
        while (byVersion.Count >= Kept && byVersion.GetAt(0).Value.IsCompleted)
        {
            byVersion.RemoveAt(0);
        }

        byVersion.Add(version, solving);
    }
}
