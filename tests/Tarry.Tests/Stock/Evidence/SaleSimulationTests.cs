using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Tests.Distributions;
using Tarry.Tests.Reference;

namespace Tarry.Tests.Stock.Evidence;

public class SaleSimulationTests
{
    private static readonly SimulationEffort Quick = new() { Precision = 0.02 };
    private static readonly Scenario Figure1 = ReferenceCases.Scenario("stock", "Figure 1 setting, two units").With("at=[]");

    [Theory]
    [InlineData("Figure 1 setting, two units")]
    [InlineData("known rate, exponential values, no deadline")]
    [InlineData("two possible rates, three units, no deadline")]
    [InlineData("gamma prior, three units, deadline")]
    [InlineData("Table 1 market, 10 units, learning price as the text defines it")]
    [InlineData("learn then sell, three rates, gamma values")]
    public void Run_ReferenceCase_EarnsWhatTheSolverSays(string name) => AssertAgrees(ReferenceCases.Scenario("stock", name));

    [Fact]
    public void Run_PivotPayments_AddUpToTheSolversRevenueAndWelfare()
    {
        Scenario scenario = Figure1.With("goal=\"welfare\"").With("valuation.min=0.4");
        PolicyTally pivot = AssertAgrees(scenario).Policies[0];
        Assert.Equal((double)scenario.Solve()["welfare"], pivot.Profit.Mean + pivot.ConsumerSurplus.Mean, 4 * (pivot.Profit.StandardError + pivot.ConsumerSurplus.StandardError));
    }

    [Fact]
    public void Run_RisingValuations_EarnsWhatTheSolverSays() =>
        AssertAgrees(Figure1.With("""laterValuations=[{"from": 0.6, "valuation": {"kind": "uniform", "min": 0, "max": 1.5}}]"""));

    [Fact]
    public void Run_IronedValuationsWithTies_EarnsWhatTheSolverSays() => AssertAgrees(Figure1.With("valuation", Zoo.All["samples with ties"].ToJson()));

    [Fact]
    public void Run_ImpatientBuyersInAThinnerMarket_EarnLessAndNeverWaitLonger()
    {
        SolvedScenario solved = Figure1.Solved();
        SimulationResult result = solved.Simulate(new SimulationOptions { Patience = 0.1, Actual = Figure1.With("arrivals.rates=[1, 5]") }, Quick);
        Assert.True(result.Profit.Mean < 0.6 * solved.PredictedProfits()["optimal"]);
        Assert.InRange(result.Policies[0].LongWait.Value.Mean, 0, 0.1);
    }

    private static SimulationResult AssertAgrees(Scenario scenario)
    {
        SimulationResult result = scenario.Solved().Simulate(effort: Quick);
        Assert.All(result.Policies, policy => Assert.Equal(result.Predicted(policy).Value, policy.Profit.Mean, 4 * policy.Profit.StandardError));
        return result;
    }
}
