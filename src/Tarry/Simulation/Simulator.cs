using Tarry.Numerics;

namespace Tarry.Simulation;

/// <summary>How long to simulate.</summary>
internal sealed record SimulationEffort
{
    public const double UsualPrecision = 0.005;

    public long Seed { get; init; } = 1;

    /// <summary>Stop once the standard error is this share of profit, or of a twentieth of takings where that is more.</summary>
    public double Precision { get; init; } = UsualPrecision;

    /// <summary>Stop here even if the precision is not reached. A batch takes roughly ten milliseconds for each policy.</summary>
    public int MostBatches { get; init; } = 8192;
}

/// <summary>What each policy did, the model's own first.</summary>
internal sealed record SimulatedRuns(IReadOnlyList<PolicyTally> Policies, long Runs, bool ReachedPrecision);

/// <summary>
/// Runs a simulation in independent batches, on all cores. A batch's random numbers depend on the seed and its index alone.
/// </summary>
internal static class Simulator
{
    private const int FirstBatches = 64;
    private const int BatchesAtOnce = 64;

    // A run is passed over for its timeline only while it is this short, and only so often.
    private const int QuietSteps = 200;
    private const int MostQuietRuns = 200;

    public static SimulatedRuns Run(
        ISimulation simulation, SimulationEffort effort, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        PolicyTally[] tallies = [.. simulation.Policies.Select(policy => new PolicyTally(policy, simulation.RunsPerBatch))];
        int done = 0;
        int wanted = FirstBatches;
        double shortfall = 0;
        while (done < wanted)
        {
            int first = done;
            int count = Math.Min(BatchesAtOnce, wanted - done);
            RunOutcome[] RunAll(int i) =>
                [.. tallies.Select((_, policy) => RunBatch(simulation, policy, effort.Seed, first + i, cancellation))];
            foreach (RunOutcome[] batch in Cores.Map(count, RunAll, cancellation))
            {
                for (int policy = 0; policy < tallies.Length; policy++)
                {
                    tallies[policy].Add(batch[policy]);
                }
            }

            done += count;
            progress?.Report((double)done / wanted);
            shortfall = tallies[0].RelativeError / effort.Precision;
            if (done == wanted && shortfall > 1)
            {
                // The error falls with the root of the count. Aim a little past the target, so that the stop seldom hangs on luck.
                wanted = (int)Math.Clamp(Math.Ceiling(1.2 * done * shortfall * shortfall), done, Math.Max(done, effort.MostBatches));
            }
        }

        return new SimulatedRuns(tallies, (long)done * simulation.RunsPerBatch, ReachedPrecision: shortfall <= 1);
    }

    /// <summary>
    /// One run of the model's own mechanism, event by event: the first under this seed in which somebody is served after a wait.
    /// </summary>
    public static Trace Trace(ISimulation simulation, long seed)
    {
        var random = new RandomSource(seed);
        for (int tried = 1; ; tried++)
        {
            var trace = new Trace();
            simulation.Run(0, random.Split(), new RunOutcome(), trace);
            if (trace.IsEventful || trace.Steps.Count > QuietSteps || tried == MostQuietRuns)
            {
                return trace;
            }
        }
    }

    /// <summary>Every policy gets the same random numbers for one seed and index.</summary>
    public static RunOutcome RunBatch(ISimulation simulation, int policy, long seed, int index, CancellationToken cancellation)
    {
        var random = new RandomSource(seed, index);
        var outcome = new RunOutcome();
        for (int run = 0; run < simulation.RunsPerBatch; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            simulation.Run(policy, random.Split(), outcome, trace: null);
        }

        return outcome;
    }
}
