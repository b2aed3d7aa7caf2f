using Tarry.Scenarios;

namespace Tarry.Matching.Evidence;

/// <summary>The example, with people drawn from its own distributions.</summary>
internal static class MatchingDemonstration
{
    public static Demonstration Create()
    {
        Scenario example = Examples.Load("matching");
        MatchingMarket market = MatchingModel.ReadMarket(example.Input);
        var buyers = VisitorStream.Steady(
            market.BuyerRate, random => Visitor.Buying(market.Valuation.Sample(random), market.BuyerWaitingCost));
        var sellers = VisitorStream.Steady(
            market.SellerRate, random => Visitor.Selling(market.SellerCost.Sample(random), market.SellerWaitingCost));
        return new Demonstration("demo-two-sided", example, UnitSeconds: 2, [buyers, sellers]);
    }
}
