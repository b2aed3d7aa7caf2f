using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Matching;
using Tarry.Matching.Solving;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Tests.Matching.Solving;

public class PostedEquilibriumTests
{
    private static readonly Scenario Freight = Examples.Load("matching-freight").With("samples", 2);

    [Fact]
    public void InTheFreightExample_PostedPricesWinAndTheResultSaysSo()
    {
        SolvedScenario solved = Freight.Solved();
        JsonObject result = solved.ToJson();
        Assert.Equal(48_200, (double)result["posted"]["expectedProfit"], 400.0);
        Assert.True((double)result["bestPosted"]["expectedProfit"] > (double)result["posted"]["expectedProfit"]);
        Assert.Contains(solved.Warnings, warning => warning.Contains("Set basePrices to \"posted\"", StringComparison.Ordinal));
        Assert.Equal((double)result["bestPosted"]["expectedProfit"], (double)Freight.With("basePrices", "posted").Solve()["expectedProfit"]);
        Simulated.AgreesWithTheSolver(solved, batches: 16);
    }

    [Theory]
    [InlineData(Side.Buyer)]
    [InlineData(Side.Seller)]
    internal void QuotedOdds_AreWhatPeopleReallyGet(Side side)
    {
        ISimulation simulation = Freight.With("basePrices", "posted").Solved().CreateSimulation(new SimulationOptions());
        List<double> waitErrors = [];
        List<double> matchErrors = [];
        double quotedWait = 0;
        for (int run = 0; run < 1500; run++)
        {
            var trace = new Trace();
            simulation.Run(0, new RandomSource(run), new RunOutcome(), trace);
            Dictionary<long, Decision> ends = trace.Steps.SelectMany(step => step.Decisions)
                .Where(made => made.Kind is DecisionKind.Charge or DecisionKind.Pay or DecisionKind.Release).ToDictionary(made => made.Party);
            MarketEvent[] orders = [.. trace.Steps.Select(step => step.Event).Where(one => one.Option?.Side == side)];
            quotedWait += orders.Sum(order => order.Option.ExpectedWait.Value) / 1500;
            waitErrors.Add(orders.Sum(order => ends[order.Party].Time - order.Time - order.Option.ExpectedWait.Value));
            matchErrors.Add(orders.Sum(order => (ends[order.Party].Kind == DecisionKind.Release ? 0 : 1) - order.Option.ServiceProbability.Value));
        }

        Assert.All([Estimate.Of(waitErrors), Estimate.Of(matchErrors)], error => Assert.Equal(0, error.Mean, 4 * error.StandardError));
        Assert.InRange(Estimate.Of(waitErrors).StandardError / quotedWait, 0, 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(500)]
    public void WhereNobodyMindsWaiting_MatchesAreSkellams(double scale)
    {
        MatchingMarket market = MatchingMarket.From(Freight) with { BuyerWaitingCost = 0, SellerWaitingCost = 0, Horizon = 30 * scale };
        PricePair fluid = MatchingSolver.Solve(market).Fluid;
        double unmatched = fluid.Buyers - PostedPriceSearch.At(market, fluid).Prices.Matches;
        Assert.Equal(1, unmatched / (fluid.Buyers - fluid.Matches), 0.005);
    }

    [Fact]
    public void SellersWhoAllHaveOneCost_ComeJustSoOftenThatTheyAreIndifferent()
    {
        SolvedScenario solved = Examples.Load("matching").With("samples", 2).With("basePrices", "posted")
            .With("sellerCost", Distribution.Fixed(8).ToJson()).Solved();
        MatchingSolution solution = ((SolvedMatching)solved).Solution;
        Assert.Equal(solution.Posted.Bid - 8, 0.2 * solution.BestPosted.SellerOdds(30).StayPerMatch, 1e-3);
        Simulated.AgreesWithTheSolver(solved, batches: 8);
    }

    [Fact]
    public void Audit_PassesPostedPricesAndCatchesASpoiledOne()
    {
        SolvedScenario solved = Freight.With("basePrices", "posted").Solved();
        Assert.True(solved.Audit().Passed);
        Assert.False(solved.Audit(new AuditOptions { SpoilPrice = 1.05 }).Passed);
    }

    [Fact]
    public void ALopsidedMarket_IsSimulatedByFollowingOnlyThoseWhoMightOrder()
    {
        SolvedScenario solved = Freight.With("buyerRate", 20_000).With("sellerRate", 0.1).Solved();
        Assert.InRange(solved.CreateSimulation(new SimulationOptions()).RunsPerBatch, 100, 40_000);
        Simulated.AgreesWithTheSolver(solved, batches: 16);
    }
}
