using System.Text.Json.Nodes;
using Tarry.Scenarios;

namespace Tarry.Tests.Workforce;

public class WorkforceModelTests
{
    private static readonly Scenario Rides = Examples.Load("workforce");

    [Fact]
    public void DidisDay_OneRatioCostsWhatTheManualSays()
    {
        Scenario scenario = Examples.Load("didi-day");
        JsonNode day = scenario.Solve()["day"];
        double Total(string ratio) => scenario.ToJson()["periods"].AsArray().Sum(period =>
            (double)scenario.With("periods=null").With($"payoutRatio={ratio}").With("demandRate", period["demandRate"].DeepClone()).With("speed", period["speed"].DeepClone()).Solve()["profit"]);
        Assert.Equal(Total("null"), (double)day["freeProfit"], 1e-6);
        Assert.Equal(Total("0.8"), (double)day["fixedProfit"], 1e-6);
        Assert.Equal(0.346, 1 - (Total("0.8") / Total("null")), 0.0005);
        Assert.Equal((0.64, 0.04), ((double)day["bestRatio"], Math.Round(1 - (Total("0.64") / Total("null")), 3)));
    }

    [Fact]
    public void OwnPrice_IsAnsweredBesideTheBest()
    {
        JsonObject result = Rides.With("price=4").With("payoutRatio=0.7").Solve();
        Assert.Equal(2.8, (double)result["wage"], 1e-12);
        Assert.InRange((double)result["profit"], 1, (double)result["optimal"]["profit"]);
    }

    [Fact]
    public void FreeWaiting_HasNoWaitToShowAndSaysSo()
    {
        JsonObject result = Rides.With("waitingCost=0").Solve();
        Assert.Null(result["expectedWait"]);
        Assert.Contains("waitingCost", (string)result["warnings"][0]);
    }

    [Theory]
    [InlineData("price=4", "wage")]
    [InlineData("wage=2", "price")]
    [InlineData("providers=1000001", "providers")]
    [InlineData("providers=2.5", "providers")]
    [InlineData("payoutRatio=80", "payoutRatio")]
    [InlineData("speed=0", "speed")]
    [InlineData("valuation.sigma=-1", "valuation.sigma")]
    [InlineData("""periods=[{"name": "a", "speed": -1}]""", "periods.0.speed")]
    public void BadInput_NamesItsKey(string change, string key) => Assert.Equal(key, Assert.Throws<BadInputException>(() => Rides.With(change).Solve()).Place);
}
