using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Tests;

/// <summary>Short simulations, held against what a solver says.</summary>
internal static class Simulated
{
    /// <summary>An audit with a quarter of the usual samples.</summary>
    public static bool PassesAShortAudit(SolvedScenario solved)
    {
        AuditPlan plan = solved.CreateAudit(new AuditOptions());
        return Auditor.Run(solved.Scenario.Model.Name, plan with { Samples = plan.Samples / 4 }).Passed;
    }

    /// <summary>Every policy's profit and every headline gain must lie within four standard errors, and the solver's own error.</summary>
    public static void AgreesWithTheSolver(SolvedScenario solved, int batches, double solverError = 1e-3)
    {
        ISimulation simulation = solved.CreateSimulation(new SimulationOptions());
        IReadOnlyDictionary<string, double> predicted = solved.PredictedProfits();
        Advantage[] gains = [.. solved.Headlines().Select(headline => headline.Advantage).OfType<Advantage>()];
        double allowance = (solverError * predicted.Values.Max(Math.Abs)) + 1e-12;
        double sampled = gains.Select(gain => gain.StandardError).DefaultIfEmpty().Max();
        Dictionary<string, PolicyTally> tallies = [];
        foreach ((int index, Policy policy) in simulation.Policies.Index())
        {
            var tally = new PolicyTally(policy, simulation.RunsPerBatch);
            for (int batch = 0; batch < batches; batch++)
            {
                tally.Add(Simulator.RunBatch(simulation, index, seed: 7, batch, CancellationToken.None));
            }

            Agrees(policy.Name, predicted[policy.Name], tally.Profit, sampled);
            tallies[policy.Name] = tally;
        }

        foreach (Advantage gain in gains)
        {
            Agrees($"{gain.Policy} over {gain.Rival}", gain.Amount, tallies[gain.Policy].GainOver(tallies[gain.Rival]), gain.StandardError);
        }

        void Agrees(string what, double expected, Estimate found, double ownError) => Assert.True(
            Math.Abs(found.Mean - expected) <= (4 * double.Hypot(found.StandardError, ownError)) + allowance,
            $"{what}: the solver says {expected}, the simulation {found.Mean} ± {found.StandardError}, in {solved.Scenario.ToJson().ToJsonString()}");
    }
}
