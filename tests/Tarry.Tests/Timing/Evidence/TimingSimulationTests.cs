using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Tests.Reference;

namespace Tarry.Tests.Timing.Evidence;

public class TimingSimulationTests
{
    private static readonly SimulationEffort Quick = new() { Precision = 0.02 };

    [Theory]
    [InlineData("region 2b in full")]
    [InlineData("patient platform, discount factor 0.99; surge uses the late value")]
    [InlineData("small swings: backlog walks through many levels")]
    [InlineData("rush customers alone exceed capacity")]
    public void Run_ReferenceCase_EarnsWhatTheSolverSays(string name) => Check(ReferenceCases.Scenario("timing", name));

    [Fact]
    public void Run_FiveLevelsInRealUnits_EarnsWhatTheSolverSays() => Check(Examples.Load("timing-levels"));

    [Fact]
    public void Run_CustomersWhoWillNotWaitAPeriod_AreNeverServedLate()
    {
        SolvedScenario solved = Examples.Load("timing").Solved();
        RunOutcome patient = OneRun(solved, new()), hasty = OneRun(solved, new() { Patience = 0.5 });

        Assert.InRange(patient.Waits.Percentile(1), 1, 2);
        Assert.InRange(hasty.Waits.Percentile(1), 0, 0.5);
        Assert.True(hasty.Profit < patient.Profit);
    }

    [Fact]
    public void Run_LateServiceIsWorthLessThanAssumed_NobodyPaysForIt()
    {
        SolvedScenario solved = Examples.Load("timing").Solved();

        Assert.InRange(OneRun(solved, new() { Actual = solved.Scenario.With("lateValue=5") }).Waits.Percentile(1), 0, 1);
    }

    private static RunOutcome OneRun(SolvedScenario solved, SimulationOptions options)
    {
        var outcome = new RunOutcome();
        solved.CreateSimulation(options).Run(0, new Tarry.Numerics.RandomSource(1), outcome, trace: null);
        return outcome;
    }

    private static void Check(Scenario scenario)
    {
        var solved = (Tarry.Timing.SolvedTiming)scenario.Solved();
        SimulationResult result = solved.Simulate(effort: Quick);
        Assert.All(result.Policies.Zip([solved.Solution.Optimal, solved.Solution.Surge]), pair =>
        {
            (Estimate profit, Estimate surplus) = (pair.First.Profit, pair.First.ConsumerSurplus);
            Assert.Equal(pair.Second.Profit, profit.Mean, 4 * profit.StandardError);
            Assert.Equal(pair.Second.ConsumerSurplus, surplus.Mean, (4 * surplus.StandardError) + 1e-9);
        });
    }
}
