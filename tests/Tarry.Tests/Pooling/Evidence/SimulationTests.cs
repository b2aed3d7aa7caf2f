using Tarry.Numerics;
using Tarry.Pooling.Pair;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Tests.Reference;
using static Tarry.Tests.Pooling.Markets;

namespace Tarry.Tests.Pooling.Evidence;

public class SimulationTests
{
    private const int Batches = 16;

    [Theory]
    [InlineData("stream-uniform", null)]
    [InlineData("stream-uniform", "seats=2")]
    [InlineData("stream-ride-dollars-minutes", "seats=4")]
    [InlineData("stream-exponential-unlimited-small-discount", null)]
    [InlineData("stream-weibull", """valuation={"kind": "empirical", "samples": [0.2, 0.5, 0.5, 0.5, 0.7, 1.4, 1.5, 2, 2]}""")]
    [InlineData("pair-uniform-slow-dear", null)]
    [InlineData("pair-uniform-simultaneous", null)]
    [InlineData("pair-supply-gamma-dollars-minutes", null)]
    [InlineData("pair-detour-uniform", null)]
    [InlineData("pair-ironed-mixture", null)]
    public void Run_EveryPolicy_EarnsWhatTheSolverSays(string name, string? change)
    {
        SolvedScenario solved = Solve(name, change);
        ISimulation simulation = solved.CreateSimulation(new SimulationOptions());
        for (int policy = 0; policy < simulation.Policies.Count; policy++)
        {
            PolicyTally tally = Tally(simulation, policy);
            AssertAgrees(solved.PredictedProfits()[tally.Policy.Name], tally.Profit);
            Assert.InRange(tally.RelativeError, 1e-5, 0.02);
            if (policy == 0 && solved is SolvedPair { Solution.Optimal: var optimal })
            {
                AssertAgrees(optimal.FirstUtility + optimal.SecondUtility, tally.ConsumerSurplus);
                AssertAgrees((optimal.FirstServed + optimal.SecondServed) / 2, tally.ServiceRate.Value);
            }
        }
    }

    [Fact]
    public void Run_AShortMenu_LosesWhatTheSolverSays()
    {
        SolvedScenario solved = Solve("stream-uniform-unlimited-supply", "menuSize=1").Scenario.With("discountRate=0.0001").Solved();
        ISimulation simulation = solved.CreateSimulation(new SimulationOptions());
        Estimate loss = Tally(simulation, 0).GainOver(Tally(simulation, 1));
        AssertAgrees(solved.PredictedProfits()["optimal"] - solved.PredictedProfits()["menu"], loss);
        Assert.True(loss.Mean > 10 * loss.StandardError);
    }

    [Theory]
    [InlineData("stream-ride-dollars-minutes")]
    [InlineData("pair-ride-dollars-minutes")]
    public void Run_WithImpatientOrPoorerCustomers_EarnsLess(string name)
    {
        SolvedScenario solved = Solve(name, null);
        double expected = solved.PredictedProfits()["optimal"];
        PolicyTally impatient = Tally(solved.CreateSimulation(new SimulationOptions { Patience = 2 }), 0, batches: 2);
        Assert.InRange(impatient.Profit.Mean, 0, 0.9 * expected);
        Assert.InRange(impatient.LongWait.Value.Mean, 0, 2);
        Assert.InRange(Tally(solved.CreateSimulation(new SimulationOptions { Actual = solved.Scenario.With("valuation.median=14") }), 0, batches: 2)
            .Profit.Mean, 0, 0.8 * expected);
    }

    [Fact]
    public void Trace_OfTheStream_ShowsTripsLeavingAtTheThreshold()
    {
        Trace trace = Solve("stream-uniform-unlimited-supply", null).Trace(new SimulationOptions(), seed: 1);
        Assert.Contains(trace.Steps, step => step.Decisions.Count > 4);
        Assert.All(trace.Steps, step =>
        {
            Dictionary<string, double> gauges = step.After.ToDictionary(gauge => gauge.Name, gauge => gauge.Value);
            Assert.True(gauges["collectiveValue"] < gauges["threshold"]);
            Assert.True(gauges["lastTripValue"] == 0 || gauges["lastTripValue"] >= gauges["threshold"]);
        });
    }

    internal static SolvedScenario Solve(string name, string? change) =>
        (change is null ? ReferenceCases.Scenario("pooling", name) : ReferenceCases.Scenario("pooling", name).With(change)).Solved();

    private static PolicyTally Tally(ISimulation simulation, int policy, int batches = Batches)
    {
        var tally = new PolicyTally(simulation.Policies[policy], simulation.RunsPerBatch);
        for (int batch = 0; batch < batches; batch++)
        {
            (RandomSource random, RunOutcome outcome) = (new RandomSource(1, batch), new RunOutcome());
            for (int run = 0; run < simulation.RunsPerBatch; run++)
            {
                simulation.Run(policy, random.Split(), outcome, trace: null);
            }

            tally.Add(outcome);
        }

        return tally;
    }
}
