using Tarry.Numerics;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Tests.Matching.Evidence;

public class MatchingSimulationTests
{
    private static readonly SimulationEffort Quick = new() { MostBatches = 64 };

    [Theory]
    [InlineData("paper base market, rate 2, horizon 50")]
    [InlineData("exponential values and costs")]
    [InlineData("waiting costs exceed the spread, a loss", "askRule=trueQueue")]
    [InlineData("impatient sellers, patient buyers", "basePrices=optimized")]
    [InlineData("paper base market, rate 1, horizon 15", """valuation={"kind":"empirical","samples":[1,7,7,7,7,7,7,7,9]}""")]
    [InlineData("paper base market, rate 1, horizon 15", """sellerCost={"kind":"empirical","samples":[0,0,0,0,0,0,0,9]}""")]
    public void Run_EarnsWhatTheSolverSays(string name, params string[] changes)
    {
        SolvedScenario solved = changes.Aggregate(MatchingMarkets.Case(name), (scenario, change) => scenario.With(change)).Solved();
        Estimate profit = solved.Simulate(effort: Quick).Profit;

        Assert.Equal((double)solved.ToJson()["expectedProfit"], profit.Mean, 4 * profit.StandardError);
    }

    [Fact]
    public void Run_NobodyMindsWaiting_PostedPricesAreTheMechanism()
    {
        SolvedScenario solved = MatchingMarkets.Case("nobody minds waiting").Solved();

        Assert.Equal(Runs(solved, new(), policy: 0).Profit, Runs(solved, new(), policy: 1).Profit);
    }

    [Fact]
    public void Run_PostedPrices_LoseThoseWhoMindTheWait()
    {
        SolvedScenario solved = MatchingMarkets.BaseScenario.Solved();

        Assert.True(Runs(solved, new(), policy: 1).Waits.Count < 0.95 * Runs(solved, new(), policy: 0).Waits.Count);
    }

    [Fact]
    public void Run_BrokenOnPurpose_ShowsIt()
    {
        SolvedScenario solved = MatchingMarkets.BaseScenario.Solved();

        Assert.InRange(Runs(solved, new() { Patience = 2 }, policy: 0).Waits.Percentile(1), 1.9, 2);
        Assert.Equal(0, Runs(solved, new() { Actual = solved.Scenario.With("valuation.max=6") }, policy: 0).Takings);
    }

    private static RunOutcome Runs(SolvedScenario solved, SimulationOptions options, int policy)
    {
        (ISimulation simulation, RunOutcome outcome) = (solved.CreateSimulation(options), new RunOutcome());
        for (int run = 0; run < 100; run++)
        {
            simulation.Run(policy, new RandomSource(run), outcome, trace: null);
        }

        return outcome;
    }
}
