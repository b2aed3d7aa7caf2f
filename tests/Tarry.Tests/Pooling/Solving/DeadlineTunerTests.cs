using System.Text.Json.Nodes;
using Tarry.Pooling;
using Tarry.Scenarios;

namespace Tarry.Tests.Pooling.Solving;

public class DeadlineTunerTests
{
    [Fact]
    public void AShortLimit_HeadlinesTheRealProfitAndBeatsAFlatPrice()
    {
        SolvedScenario solved = Examples.Load("pooling").With("longestWait", 2).Solved();
        JsonObject result = solved.ToJson();
        Assert.Equal(2.59, (double)result["sharedPostedPrice"]["profitRate"], 0.03);
        Assert.InRange((double)result["sharedPostedPrice"]["gain"], 0.02, 0.2);
        Assert.Equal(solved.Units.Money((double)result["profitRate"]), solved.Headlines()[0].Value);
        Simulated.AgreesWithTheSolver(solved, batches: 12);
    }

    [Fact]
    public void ALimitThatNeverBinds_CostsNothing()
    {
        PoolingMarket market = Markets.Ride with { Seats = 4, SupplierRate = double.PositiveInfinity };
        PoolingSolution limited = PoolingSolver.Solve(market with { LongestWait = 500 });
        Assert.Equal(1, limited.ProfitRate / limited.Averages.Profit, 2e-3);
    }

    [Fact]
    public void TunedRules_StayTruthful()
    {
        SolvedScenario solved = Examples.Load("pooling").With("longestWait", 5).With("at", null).With("seats", null).Solved();
        Assert.NotSame(((SolvedPooling)solved).Solution.WithoutLongestWait.Policy, ((SolvedPooling)solved).Solution.Policy);
        Assert.True(Simulated.PassesAShortAudit(solved));
    }
}
