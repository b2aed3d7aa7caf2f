using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Simulation;
using Tarry.Workforce;

namespace Tarry.Tests.Workforce;

public class WorkforceMechanismTests
{
    private readonly MarketDriver market = new(new WorkforceMechanism(price: 3, wage: 2, unitsPerJob: 6, expectedWait: 0.1));

    [Fact]
    public void Ask_WithALength_IsPricedByIt() => Assert.Equal((18, 30), (Quote(1).Price, Quote(2, units: 10).Price));

    [Fact]
    public void Orders_AreServedInTurn_SkippingWhoCancelled()
    {
        foreach (long customer in new long[] { 1, 2, 3 })
        {
            Assert.True(market.Accept(0, customer, Quote(customer)).IsEmpty);
        }

        Assert.Equal(DecisionKind.Release, market.Cancel(1, 2)[0].Kind);
        Assert.Equal(1, market.ProviderArrives(2, 10)[0].Party);
        Assert.Equal(3, market.ProviderArrives(2, 11)[0].Party);
        Assert.True(market.Cancel(3, 1).IsEmpty);
    }

    [Fact]
    public void Provider_WhoLeft_IsGivenNoJob()
    {
        market.ProviderArrives(0, 10);
        market.ProviderArrives(0, 11);
        market.ProviderLeaves(0, 10);
        Assert.Equal(11, market.Accept(0, 1, Quote(1))[0].Provider);
        Assert.True(market.Accept(0, 2, Quote(2)).IsEmpty);
    }

    [Fact]
    public void Restore_UnderNewPrices_KeepsTheTermsOfOpenOrders()
    {
        market.Accept(0, 1, Quote(1));
        var repriced = new WorkforceMechanism(price: 9, wage: 8, unitsPerJob: 6, expectedWait: 0.1);
        repriced.Restore(JsonNode.Parse(market.Mechanism.Save().ToJsonString()).AsObject());
        Assert.Equal([0, 18, 12], new MarketDriver(repriced).ProviderArrives(1, 10).ToArray().Select(decision => decision.Amount));
    }

    private MenuOption Quote(long customer, double? units = null) => market.Ask(0, customer, new Request { Units = units })[^1].Options.Single();
}
