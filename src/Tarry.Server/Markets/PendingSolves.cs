using Tarry.Server.Journal;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>The definitions that one market is having solved. It never waits for them: it goes on quoting, and is asked again.</summary>
internal sealed class PendingSolves(IDefinitionSolver solver)
{
    private const long KeptMilliseconds = 60_000;
    private readonly Dictionary<Definition, (Task<Pricing> Solving, long Asked)> asked = [];

    public bool IsEmpty => asked.Count == 0;

    /// <summary>Starts solving, unless that has begun. Each solution is kept for a minute after it was last asked for.</summary>
    public Task<Pricing> Get(Definition definition, SolveFor purpose)
    {
        Task<Pricing> solving = asked.TryGetValue(definition, out var earlier) ? earlier.Solving : solver.Solve(definition, purpose);
        asked[definition] = (solving, Environment.TickCount64);
        return solving;
    }

    public void Forget(Definition definition) => asked.Remove(definition);

    public void ForgetAbandoned()
    {
        foreach ((Definition definition, (Task<Pricing> solving, long time)) in asked)
        {
            if (solving.IsCompleted && Environment.TickCount64 - time > KeptMilliseconds)
            {
                asked.Remove(definition);
            }
        }
    }
}
