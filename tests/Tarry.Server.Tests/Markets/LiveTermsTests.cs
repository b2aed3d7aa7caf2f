using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Markets;

public sealed class LiveTermsTests(TestService service) : IClassFixture<TestService>
{
    private const string Short = """{"zone": "H", "distance": 2}""", Long = """{"zone": "H", "distance": 10}""";

    // 12 at work, of whom 8 are idle; trips of 15 minutes; a wait of 3 minutes; room for 20% more price and 2.00 more pay.
    private static readonly string Town = Samples.PlanOf(("H", "H"), ("A", "A")).WithTariffs().WithCells(cell =>
    {
        cell["planned"] = JsonNode.Parse(
            """{"price": 15, "wage": 9, "trips": 16, "providers": 12, "utilization": 0.6, "waitMinutes": 3}""");
        cell["fleet"] = JsonNode.Parse("""{"idleProviders": 8, "netInflow": 0, "providerValue": 0, "demandElasticity": -0.5}""");
        cell["highest"] = JsonNode.Parse("""{"price": 18, "wage": 11}""");
        cell["measured"]["durationMinutes"] = 15;
    });

    private Client Client => service.Client;

    [Fact]
    public async Task Wait_FollowsTheQueueAndReports_WhileThePriceStays()
    {
        string market = await Client.Open(Town);
        Assert.Equal((11m, 180), await Offer(market));

        // A pickup takes 3 minutes × √(9 / (idle + 1)), and each trip ahead 15 minutes over 12 providers.
        await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => Client.Place(market, body: Short)));
        Assert.Equal((11m, 540 + (40 * 75)), await Offer(market));
        Assert.Equal((11m, 180), await Offer(market, """{"zone": "A", "distance": 2}"""));

        Assert.Equal("Moon", (string)(await Client.ReportIdle(market, """{"h": 35, "Moon": 2}""")).Is(200)["unknownZones"][0]);
        await service.Restart();
        Assert.Equal((11m, 90 + (5 * 75)), await Offer(market));

        service.Clock.Now += TimeSpan.FromMinutes(6);
        Assert.Equal((11m, 540 + (40 * 75)), await Offer(market));
    }

    [Fact]
    public async Task LivePrices_AsProvidersGrowScarce_RiseInSmallStepsAndStayInsideTheGuardrails()
    {
        string market = await Client.Open(Town);
        (await Client.SetRules(market, """{"livePrices": true}""")).Is(200);
        List<decimal> prices = [];
        for (int idle = 12; idle >= 0; idle--)
        {
            (await Client.ReportIdle(market, $$"""{"H": {{idle}}}""")).Is(200);
            prices.Add((await Offer(market)).Price);
        }

        await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => Client.Place(market, body: Short)));

        Assert.All(prices.Take(5), price => Assert.Equal(11m, price));
        Assert.All(prices.Skip(4).Zip(prices.Skip(5)), step => Assert.InRange(step.Second - step.First, 0.01m, 0.6m));
        Assert.InRange((await Offer(market)).Price, 13.1m, 13.2m);
        Assert.Equal(11m, (await Offer(market, """{"zone": "H", "distance": 2, "time": "2026-03-07T03:00"}""")).Price);
    }

    [Fact]
    public async Task Bonus_IsTheSameForShortAndLongTrips_AndStaysWhenTheTripDiffers()
    {
        string market = await Client.Open(Town);
        await Client.SetRules(market, """{"livePrices": true}""");
        await Client.ReportIdle(market, """{"H": 0}""");
        JsonNode[] quotes = [await Client.Quote(market, Short), await Client.Quote(market, Long)];
        decimal bonus = (decimal)quotes[0]["bonus"];
        JsonNode[] orders = [(await Client.Accept(quotes[0])).Is(201), (await Client.Accept(quotes[1])).Is(201)];

        Answer[] served = await Task.WhenAll(orders.Select(order => Client.Tell(order, "assign", """{"provider": "ann"}""")));

        Assert.InRange(bonus, 0.01m, 2m);
        Assert.Equal([6 + bonus, 26 + bonus], served.Select(answer => (decimal)answer.Is(200)["pay"]));
        Assert.Equal(43 * (double)quotes[1]["priceFactor"], (double)orders[1]["price"], 0.005);
        Assert.Contains("short just now", (string)quotes[0]["options"][0]["why"], StringComparison.Ordinal);
        Assert.Equal(11 + bonus, (decimal)(await Client.Tell(orders[1], "complete", """{"distance": 4}""")).Is(200)["pay"]);
    }

    [Fact]
    public async Task LivePrices_UnderAnOwnDispatcherThatReportsNothing_SeeNoShortageInAFewWaitingOrders()
    {
        string market = await Client.Open(Town);
        await Client.SetRules(market, """{"livePrices": true}""");
        await Client.Tell(await Client.Place(market, body: Short), "assign", """{"provider": "ann"}""");
        await Client.Place(market, body: Short);

        Assert.Equal((11m, 180), await Offer(market));
    }

    [Theory]
    [InlineData("""{"H": -1}""")]
    [InlineData("""{"H": "many"}""")]
    [InlineData("""{"Moon": 1}""")]
    [InlineData("3")]
    public async Task Report_ThatCannotBeUsed_IsRefused(string idle) =>
        (await Client.ReportIdle(await Client.Open(Town), idle)).IsProblem(422, "bad-input");

    private async Task<(decimal Price, double Seconds)> Offer(string market, string request = Short)
    {
        JsonNode option = await Client.FirstOption(market, request);
        return ((decimal)option["price"], (double)option["expectedWaitSeconds"]);
    }
}
