using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Tests.Reference;
using Tarry.Workforce;

namespace Tarry.Tests.Workforce.Evidence;

public class WorkforceSimulationTests
{
    private static readonly Scenario Small = ReferenceCases.Scenario("workforce", "free ratio in full, demand 10");

    [Theory]
    [InlineData("free ratio in full, demand 10")]
    [InlineData("Didi peak, waiting cost 80")]
    [InlineData("weibull values, gamma wages, ratio 0.7")]
    [InlineData("two customer segments: the premium peak wins")]
    public void Simulation_ReferenceCase_BearsOutTheSolver(string name)
    {
        var solved = (SolvedWorkforce)ReferenceCases.Scenario("workforce", name).Solved();
        PolicyTally found = solved.Simulate().Policies[0];
        Near(solved.Solution.Profit, found.Profit);
        Near(solved.Solution.ExpectedWait.Value, found.MeanWait.Value);
        Near(solved.Solution.ConsumerSurplus, found.ConsumerSurplus);
        Near(solved.Solution.ProviderSurplus, found.ProviderSurplus);
        Assert.InRange(found.Profit.StandardError, 0, 0.01 * found.Profit.Mean);
    }

    [Fact]
    public void Simulation_FewWhoOrderOrTiedValuations_StillAgrees() => Assert.All(
        ["demandRate=100000", """valuation={"kind": "empirical", "samples": [0, 1, 1, 1, 1]}"""],
        change =>
        {
            SimulationResult result = Small.With(change).Solved().Simulate();
            Near(result.Predictions["optimal"], result.Profit);
        });

    [Fact]
    public void Simulation_CustomersWhoNeverWait_AreLostAsErlangBSays()
    {
        var solved = (SolvedWorkforce)Small.Solved();
        double lost = Tarry.Numerics.Erlang.Blocking(solved.Solution.ActiveProviders, solved.Solution.RequestRate);
        Near(solved.Solution.Profit * (1 - lost), solved.Simulate(new SimulationOptions { Patience = 0 }).Profit);
    }

    [Fact]
    public void Simulation_HalfTheDemand_HalvesProfit()
    {
        SimulationResult result = Small.Solved().Simulate(new SimulationOptions { Actual = Small.With("demandRate=5") });
        Near(result.Predictions["optimal"] / 2, result.Profit);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1.05, false)]
    [InlineData(0.9, false)]
    public void Audit_PassesTheRightPriceOnly(double spoil, bool passes) => Assert.Equal(passes, Small.Solved().Audit(new AuditOptions { SpoilPrice = spoil }).Passed);

    private static void Near(double expected, Estimate found) => Assert.Equal(expected, found.Mean, 4 * found.StandardError);
}
