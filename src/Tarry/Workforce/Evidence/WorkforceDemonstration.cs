using Tarry.Scenarios;

namespace Tarry.Workforce.Evidence;

/// <summary>The example, with people drawn from its own distributions.</summary>
internal static class WorkforceDemonstration
{
    public static Demonstration Create()
    {
        Scenario example = Examples.Load("workforce");
        WorkforceMarket market = WorkforceModel.ReadMarket(example.Input);
        var riders = VisitorStream.Steady(
            market.DemandRate, random => Visitor.Buying(market.UnitsPerJob * market.Valuation.Sample(random), market.WaitingCost));
        return new Demonstration("demo-evening-rides", example, UnitSeconds: 90, [riders])
        {
            Fleet = cancellation => (int)Math.Ceiling(WorkforceSolver.Solve(market, cancellation).ActiveProviders),
            JobLength = market.UnitsPerJob / market.Speed,
        };
    }
}
