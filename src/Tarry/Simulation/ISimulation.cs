using Tarry.Numerics;

namespace Tarry.Simulation;

/// <summary>A model's world: people who arrive, choose in their own interest, wait and pay.</summary>
internal interface ISimulation
{
    /// <summary>The model's own mechanism, then its benchmarks.</summary>
    IReadOnlyList<Policy> Policies { get; }

    /// <summary>What the amounts of one run are, such as "per hour" or "discounted to time 0".</summary>
    string Basis { get; }

    /// <summary>A sentence or two on what one run is, and how a continuum or an endless horizon is made finite.</summary>
    string Method { get; }

    /// <summary>How many runs take roughly ten milliseconds, and at least 1. It must follow from the inputs, never from a clock.</summary>
    int RunsPerBatch { get; }

    /// <summary>
    /// Adds one independent run to the outcome. Every policy is given the same random numbers, and should spend them
    /// on the same people. Called from several threads at once.
    /// </summary>
    void Run(int policy, RandomSource random, RunOutcome outcome, Trace? trace);
}

/// <summary>A way to price.</summary>
/// <param name="Name">Its JSON name, as in the solver's result.</param>
/// <param name="Label">Its name for people.</param>
internal sealed record Policy(string Name, string Label);
