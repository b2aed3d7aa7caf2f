using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Tests.Matching.Evidence;

public class MatchingAuditTests
{
    [Fact]
    public void Run_ThePapersAskRule_FindsTheBuyerWhoWatchesTheLastSellerGo()
    {
        SolvedScenario solved = MatchingMarkets.BaseScenario.Solved();
        AuditResult result = solved.Audit();
        Deviation known = solved.CreateAudit(new()).Deviations
            .Single(deviation => deviation.Description == "a buyer of value 6.429 who sees one seller at time 25 waits for the next event");
        Estimate gain = Auditor.Run("matching", new AuditPlan([known], Tolerance: 0)).Largest.Gain;

        Assert.False(result.Passed);
        Assert.Contains("who sees one seller", result.Largest.Deviation.Description, StringComparison.Ordinal);
        Assert.Equal(0.25, gain.Mean, 0.005 + (4 * gain.StandardError));
    }

    [Fact]
    public void Run_TrueQueue_Passes()
    {
        Assert.True(MatchingMarkets.BaseScenario.With("askRule=trueQueue").Solved().Audit().Passed);
        Assert.True(Examples.Load("matching-freight").With("samples=2").Solved().Audit().Passed);
    }

    [Theory]
    [InlineData(1.02)]
    [InlineData(0.97)]
    public void Run_TrueQueueWithASpoiledPrice_Fails(double spoil) =>
        Assert.False(MatchingMarkets.BaseScenario.With("askRule=trueQueue").Solved().Audit(new AuditOptions { SpoilPrice = spoil }).Passed);
}
