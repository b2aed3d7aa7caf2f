using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Api;

public sealed class TripRoutesTests(TestService service) : IClassFixture<TestService>
{
    // It costs 3 + 2 × 5 + 0.5 × 20 = 23.00, and pays 1 + 1.5 × 5 + 0.25 × 20 = 13.50.
    private const string Trip = """{"zone": "H", "distance": 5, "minutes": 20}""";
    private const string Ann = """{"provider": "ann"}""";
    private static readonly string Metered = Samples.PlanOf(("H", "H")).WithTariffs();

    private Client Client => service.Client;

    [Fact]
    public async Task Assign_OutOfTurn_ServesThatOrderOnceAndLeavesTheLine()
    {
        string market = await Client.Open(Metered);
        JsonNode first = await Client.Place(market, body: Trip), second = await Client.Place(market, body: Trip);

        Answer assigned = await Client.Tell(second, "assign", Ann, key: market);
        await service.Restart();

        JsonNode served = assigned.Is(200);
        Assert.Equal(
            ("served", "ann", 23m, 13.5m),
            ((string)served["status"], (string)served["provider"], (decimal)served["charge"], (decimal)served["pay"]));
        Assert.Equal(assigned.Text, (await Client.Tell(second, "assign", Ann, key: market)).Text);
        (await Client.Tell(first, "assign", Ann, key: market)).IsProblem(422, "key-reused");
        (await Client.Tell(second, "assign", """{"provider": "bob"}""")).IsProblem(409, "already-served");
        Assert.Equal((string)first["id"], (string)(await Client.Provider(market)).Is(201)["orders"].AsArray().Single());
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task Assign_AProviderWhoIsFreeElsewhere_IsNotDispatchedAgain()
    {
        string market = await Client.Open(Samples.PlanOf(("H", "H"), ("Isle", "Isle")));
        await Client.Provider(market, """{"id": "ann", "zone": "Isle"}""");

        (await Client.Tell(await Client.Place(market, body: Trip), "assign", Ann)).Is(200);

        Assert.Equal("waiting", (string)(await Client.Place(market, body: """{"zone": "Isle"}"""))["status"]);
    }

    [Fact]
    public async Task Assign_ASharedRide_WaitsForItsReadyEventAndTakesAllRiders()
    {
        const string Request = """{"zone": "Station", "destination": "Old Town"}""";
        string market = await Client.Open(Samples.Plan);
        List<JsonNode> riders = [];
        for (int rider = 0; rider < 2; rider++)
        {
            JsonNode quote = await Client.Quote(market, Request);
            riders.Add((await Client.Accept(quote, (string)quote["options"].AsArray()[^1]["id"])).Is(201));
            if (rider == 0)
            {
                Assert.True((bool)riders[0]["held"]);
                (await Client.Tell(riders[0], "assign", Ann)).IsProblem(409, "order-held");
            }
        }

        await service.Restart(() => service.Clock.Now += TimeSpan.FromMinutes(15));
        (await Client.Tell(riders[1], "assign", Ann)).Is(200);

        Assert.Equal("ann", (string)(await Client.Tell(riders[0], "assign", Ann)).Is(200)["provider"]);
        List<JsonNode> events = await Books.Balance(Client, market);
        Assert.Contains((string)riders[0]["id"], Books.Field(events, "ready", "order"));
        Assert.Single(Books.Field(events, "paid", "provider"));
    }

    [Theory]
    [InlineData("{}", 23, 13.5)]
    [InlineData("""{"distance": 3, "minutes": 10}""", 14, 8)]
    [InlineData("""{"minutes": 16}""", 21, 12.5)]
    [InlineData("""{"distance": 9, "minutes": 40}""", 23, 24.5)]
    [InlineData("""{"distance": 0, "minutes": 1}""", 8, 5)]
    public async Task Complete_AfterANewPlanAndARestart_FollowsTheQuotesOwnTariffAndNeverChargesMore(
        string actual, decimal charge, decimal pay)
    {
        string market = await Client.Open(Metered);
        JsonNode order = await Client.Place(market, body: Trip);
        (await Client.Tell(order, "complete", actual)).IsProblem(409, "not-served");
        await Client.Tell(order, "assign", Ann);
        (await Client.Put(market, Metered.WithCells(cell => cell["rates"]["priceTariff"]["base"] = 9))).Is(200);
        await service.Restart();

        Answer answer = await Client.Tell(order, "complete", actual, key: market);

        JsonNode completed = answer.Is(200);
        Assert.Equal(("completed", charge, pay), ((string)completed["status"], (decimal)completed["charge"], (decimal)completed["pay"]));
        Assert.Equal(answer.Text, (await Client.Tell(order, "complete", actual, key: market)).Text);
        (await Client.Tell(order, "complete", actual)).IsProblem(409, "already-completed");
        JsonNode totals = (await Client.Market(market))["totals"];
        Assert.Equal((charge, pay, 1), ((decimal)totals["takings"], (decimal)totals["pay"], (int)totals["completed"]));
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task Trip_InAWorkforceMarketThatHasClosed_IsStillCompletedByItsSize()
    {
        string market = await Client.Open(Samples.Workforce);
        JsonNode order = await Client.Place(market);
        await Client.Tell(order, "assign", Ann);
        await Client.Send("DELETE", $"/v1/markets/{market}");

        (await Client.Tell(order, "complete", """{"units": 4000}""")).IsProblem(422, "bad-input");
        JsonNode completed = (await Client.Tell(order, "complete", """{"units": 3}""")).Is(200);

        Assert.Equal((7.5m, 4.5m), ((decimal)completed["charge"], (decimal)completed["pay"]));
    }

    [Fact]
    public async Task Refund_InPartsAndAroundCompletion_NeverExceedsTheCharge()
    {
        string market = await Client.Open(Metered);
        JsonNode order = await Client.Place(market, body: Trip);
        (await Client.Tell(order, "refund")).IsProblem(409, "not-served");
        await Client.Tell(order, "assign", Ann);

        Answer[] repeats =
            await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Client.Tell(order, "refund", """{"amount": 10.1}""", key: market)));
        Assert.All(repeats, repeat => Assert.Equal(10.1m, (decimal)repeat.Is(200)["refunded"]));
        (await Client.Tell(order, "refund", """{"amount": 12.91}""")).IsProblem(409, "refund-too-large");
        (await Client.Tell(order, "refund", """{"amount": 0.005}""")).IsProblem(422, "bad-input");
        (await Client.Tell(order, "refund", """{"amount": -1}""")).IsProblem(422, "bad-input");
        (await Client.Send("POST", $"/v1/orders/{order["id"]}/refund")).IsProblem(400, "bad-key");
        Assert.Equal(14m, (decimal)(await Client.Tell(order, "complete", """{"distance": 3, "minutes": 10}""")).Is(200)["charge"]);
        Assert.Equal(14m, (decimal)(await Client.Tell(order, "refund")).Is(200)["refunded"]);
        (await Client.Tell(order, "refund")).IsProblem(409, "refund-too-large");

        JsonNode totals = (await Client.Market(market))["totals"];
        Assert.Equal((0m, 14m, -8m), ((decimal)totals["takings"], (decimal)totals["refunded"], (decimal)totals["margin"]));
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task Assign_WhereTheModelDecidesOrTheOrderHasEnded_IsRefused()
    {
        JsonNode pooled = await Client.Place(await Client.Open(Samples.Pooling));
        JsonNode cancelled = await Client.Place(await Client.Open(Samples.Workforce));
        await Client.Cancel(cancelled);

        (await Client.Tell(pooled, "assign", Ann)).IsProblem(409, "not-assignable");
        (await Client.Tell(cancelled, "assign", Ann)).IsProblem(409, "order-ended");
        (await Client.Tell(cancelled, "assign", "{}")).IsProblem(422, "bad-input");
    }

    [Fact]
    public async Task Distance_BeyondTheBoundOrZero_IsRefusedOrCostsTheMinimum()
    {
        JsonNode plan = JsonNode.Parse(Metered);
        plan["longestDistance"] = 30;
        JsonNode withAnOutlier = JsonNode.Parse(Samples.Plan);
        withAnOutlier["cells"][0]["measured"]["distance"] = 700;
        string market = await Client.Open(plan.ToJsonString());
        string earlier = await Client.Open(withAnOutlier.ToJsonString());

        Assert.Equal(60, (double)(await Client.Market(market))["longestDistance"]);
        Assert.Equal(243m, (decimal)(await Client.FirstOption(market, """{"distance": 60}"""))["price"]);
        Assert.Contains("60", (await Client.Ask(market, """{"distance": 60.1}""")).IsProblem(422, "bad-input"), StringComparison.Ordinal);
        (await Client.Ask(market, """{"distance": 3, "minutes": 86400}""")).IsProblem(422, "bad-input");
        (await Client.Ask(earlier, """{"zone": "Station", "distance": 9760}""")).IsProblem(422, "bad-input");
        Assert.Equal(8m, (decimal)(await Client.FirstOption(market, """{"distance": 0}"""))["price"]);

        JsonNode order = await Client.Place(market, body: Trip);
        await Client.Tell(order, "assign", Ann);
        (await Client.Tell(order, "complete", """{"distance": 1e9}""")).IsProblem(422, "bad-input");
    }

    [Fact]
    public async Task Key_QuotedOrBare_IsTheSameKey()
    {
        string market = await Client.Open(Samples.Workforce);
        JsonNode quote = await Client.Quote(market);

        Answer first = await Client.Accept(quote, key: $"\"{market}\"");

        Assert.Equal((201, first.Text), (first.Status, (await Client.Accept(quote, key: market)).Text));

        // As schema 1 stored it.
        service.Sql($"UPDATE tarry_replies SET key = '\"{market}\"' WHERE key = '{market}'");
        Assert.Equal(first.Text, (await Client.Accept(quote, key: $"\"{market}\"")).Text);
    }
}
