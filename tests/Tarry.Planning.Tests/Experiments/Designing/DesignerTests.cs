using Tarry.Logs.Trips;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Designing;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Tests.Experiments.Designing;

public sealed class DesignerTests
{
    [Fact]
    public void Design_SameInput_GivesTheSameFile_WhichReadsBack()
    {
        string json = TestTown.Design(TestTown.Prices() with { Wage = 0.05 }).ToJson();
        Assert.Equal(json, TestTown.Design(TestTown.Prices() with { Wage = 0.05 }).ToJson());
        Assert.Equal(json, Experiment.Parse(json).ToJson());
    }

    [Theory]
    [InlineData(14, 24)]
    [InlineData(28, 48)]
    [InlineData(42, 72)]
    [InlineData(84, 168)]
    public void Design_Pay_GetsTheLongestBlocksThatLeaveEnoughCoins(int days, int shortestHours) =>
        Assert.Equal(shortestHours, TestTown.Design(new DesignRequest(TestTown.First, days) { Wage = 0.1 }).Factors[0].BlockHours.Min());

    [Fact]
    public void Design_Cost_IsWhatTheTwoArmsLoseAtTheAssumedElasticity()
    {
        // Fares of 1 and pay of 0.7 for each trip, and trips as price to the power −0.55.
        double lost = 0.3 - (((0.4 * Math.Pow(1.1, -0.55)) + (0.2 * Math.Pow(0.9, -0.55))) / 2);
        TestCost cost = TestTown.Design(TestTown.Prices()).Power.Cost;
        double profit = new TestTown().Trips(TestTown.First.AddDays(-28), 28).Sum(trip => trip.Fare - trip.Pay).Value;
        Assert.Equal(1, cost.ProfitAtStake / profit, 0.01);
        Assert.Equal(lost / 0.3, cost.Estimate / cost.ProfitAtStake, 1e-4);
        Assert.InRange(cost.Estimate, cost.Low, cost.High);
    }

    [Fact]
    public void Design_DaysNeeded_AreTheFirstWholeWeeksThatReachTheMargin()
    {
        Power Power(int days) => TestTown.Design(TestTown.Prices(days) with { Price = 0.05 }).Power;
        int needed = Power(28).DaysNeeded.Value;
        Assert.True(Power(needed).DemandElasticity.Margin <= 0.25);
        Assert.True(Power(needed - 7).DemandElasticity.Margin > 0.25);
    }

    [Theory]
    [InlineData("guardrails.largestChange=0.05", "largest change is 5.0%")]
    [InlineData("guardrails.priceCap=12", "price cap of 12.00")]
    [InlineData("guardrails.priceFloor=10.5", "price floor of 10.50")]
    [InlineData("guardrails.payFloorPerTrip=7.5", "pay floor of 7.50")]
    public void Design_AnArmBeyondAGuardrail_IsRefused(string setting, string said)
    {
        DesignRequest request = TestTown.Prices() with { Wage = 0.1, Settings = PlanSettings.Default.With(setting).Options };
        Assert.Contains(said, Assert.Throws<BadInputException>(() => TestTown.Design(request)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Design_OneDayOfHistory_IsRefused()
    {
        TripLog log = TripLog.Of(new TestTown().Trips(TestTown.First, 1));
        Assert.Contains(
            "two whole days",
            Assert.Throws<BadInputException>(() => Designer.Design(log, TestTown.Prices())).Cause,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Design_ByZone_GivesEachItsOwnCoins()
    {
        Factor factor = TestTown.Design(TestTown.Prices() with { Unit = AssignmentUnit.Zone }).Factors[0];
        Assert.Equal(["*", "North", "South"], factor.Zones.Select(zone => zone.Zone).Order(StringComparer.Ordinal));
        Assert.InRange(factor.Zones[1].Arms.Zip(factor.Zones[2].Arms).Average(pair => pair.First == pair.Second ? 1.0 : 0), 0.35, 0.65);
    }

    [Theory]
    [InlineData("10%", 0.1)]
    [InlineData("±2.5%", 0.025)]
    [InlineData("0.1", 0.1)]
    public void ParseShare_TakesPercentsAndShares(string text, double share) =>
        Assert.Equal(share, DesignRequest.ParseShare(text, "--price"), 1e-12);

    [Fact]
    public void ParseShare_ABareTen_IsAskedAbout() =>
        Assert.Equal("Did you mean 10%?", Assert.Throws<BadInputException>(() => DesignRequest.ParseShare("10", "--price")).Remedy);
}
