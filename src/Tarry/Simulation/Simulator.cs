using Tarry.Numerics;
using Tarry.Scenarios;

namespace Tarry.Simulation;

/// <summary>How long to simulate.</summary>
internal sealed record SimulationEffort
{
    public long Seed { get; init; } = 1;

    /// <summary>Stop once the standard error is this share of profit, or of a twentieth of takings where that is more.</summary>
    public double Precision { get; init; } = 0.005;

    /// <summary>Stop here even if the precision is not reached. A batch takes roughly ten milliseconds for each policy.</summary>
    public int MostBatches { get; init; } = 8192;
}

/// <summary>Runs a simulation in independent batches, on all cores. A batch's random numbers depend on the seed and its index alone.</summary>
internal static class Simulator
{
    private const int FirstBatches = 64;
    private const int BatchesAtOnce = 64;

    public static SimulationResult Run(
        SolvedScenario solved,
        SimulationOptions? options = null,
        SimulationEffort? effort = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new SimulationOptions();
        effort ??= new SimulationEffort();
        ISimulation simulation = Create(solved, options);
        PolicyTally[] tallies = [.. simulation.Policies.Select(policy => new PolicyTally(policy, simulation.RunsPerBatch))];
        int done = 0, wanted = FirstBatches;
        double shortfall = 0;
        while (done < wanted)
        {
            int first = done;
            foreach (Outcome[] batch in Cores.Map(Math.Min(BatchesAtOnce, wanted - done), i => RunBatch(simulation, effort.Seed, first + i, cancellation), cancellation))
            {
                done++;
                for (int policy = 0; policy < tallies.Length; policy++)
                {
                    tallies[policy].Add(batch[policy]);
                }
            }

            progress?.Report((double)done / wanted);
            if (done == wanted && (shortfall = tallies[0].RelativeError / effort.Precision) > 1)
            {
                // The error falls with the root of the count. Aim a little past the target, so that the stop seldom hangs on luck.
                wanted = (int)Math.Clamp(Math.Ceiling(1.2 * done * shortfall * shortfall), done, Math.Max(done, effort.MostBatches));
            }
        }

        return new SimulationResult(solved, options, effort.Seed, simulation, (long)done * simulation.RunsPerBatch, ReachedPrecision: shortfall <= 1, tallies);
    }

    /// <summary>The first run of the model's own mechanism under this seed, event by event.</summary>
    public static Trace Trace(SolvedScenario solved, SimulationOptions options, long seed)
    {
        var trace = new Trace();
        Create(solved, options).Run(0, new RandomSource(seed).Split(), new Outcome(), trace);
        return trace;
    }

    private static ISimulation Create(SolvedScenario solved, SimulationOptions options)
    {
        Input.Require.That(
            options.Actual is null || options.Actual.Model == solved.Scenario.Model,
            "model",
            "The true world names another model.",
            "Change only the model's inputs.");
        return Scenario.InFile(solved.Scenario.File, () => solved.CreateSimulation(options));
    }

    private static Outcome[] RunBatch(ISimulation simulation, long seed, int index, CancellationToken cancellation)
    {
        var outcomes = new Outcome[simulation.Policies.Count];
        for (int policy = 0; policy < outcomes.Length; policy++)
        {
            var random = new RandomSource(seed, index);
            outcomes[policy] = new Outcome();
            for (int run = 0; run < simulation.RunsPerBatch; run++)
            {
                cancellation.ThrowIfCancellationRequested();
                simulation.Run(policy, random.Split(), outcomes[policy], trace: null);
            }
        }

        return outcomes;
    }
}
