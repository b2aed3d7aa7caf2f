using System.Globalization;
using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Api;

public sealed class MarketRoutesTests(TestService service) : IClassFixture<TestService>
{
    private Client Client => service.Client;

    [Theory]
    [InlineData(null, "10.00")]
    [InlineData("", "10.00")]
    [InlineData("{ }", "10.00")]
    [InlineData("""{"units": 2.002}""", "5.01")]
    [InlineData("""{"distance": 1.001, "zone": 7}""", "2.50")]
    public async Task Quote_AnyPlainBody_GivesAnExplainedPriceInCents(string? body, string price)
    {
        JsonNode quote = await Client.Quote(await Client.Open(Samples.Workforce), body);

        JsonNode option = Assert.Single(quote["options"].AsArray());
        Assert.Equal((price, 1, service.Clock.Now.AddMinutes(2)), (option["price"].ToJsonString(), (int)quote["version"], (DateTime)quote["expiresAt"]));
        Assert.Equal((double)option["expectedWait"] * 3600, (double)option["expectedWaitSeconds"], 0.05);
        Assert.Contains("$2.50 each", (string)option["why"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{", 400, "bad-json")]
    [InlineData("[]", 400, "bad-json")]
    [InlineData("""{"units": 1e999}""", 400, "bad-json")]
    [InlineData("""{"distnce": 3}""", 422, "bad-input")]
    [InlineData("""{"units": -1}""", 422, "bad-input")]
    [InlineData("""{"units": "3"}""", 422, "bad-input")]
    [InlineData("""{"units": 1, "distance": 1}""", 422, "bad-input")]
    [InlineData("""{"bid": 1e300}""", 422, "bad-input")]
    [InlineData("""{"side": "both"}""", 422, "bad-input")]
    [InlineData("""{"zone": "a\u0000"}""", 422, "bad-input")]
    [InlineData("""{"time": "noon"}""", 422, "bad-input")]
    public async Task Quote_BadBody_IsRefusedAndIsNoArrival(string body, int status, string problem)
    {
        string market = await Client.Open(Samples.Workforce);

        (await Client.Ask(market, body)).IsProblem(status, problem);

        Assert.Single(await Client.Events(market));
    }

    [Fact]
    public async Task Quote_PriceBeyondMoney_OffersNothing()
    {
        JsonNode quote = await Client.Quote(await Client.Open(Samples.Workforce.With("price=1e6")), """{"units": 1e11}""");

        Assert.Equal((0, "The price is too large to be paid."), (quote["options"].AsArray().Count, (string)quote["reason"]));
    }

    [Fact]
    public async Task Order_SameKey_GivesTheSameReplyEvenOnceServedAndExpired()
    {
        string market = await Client.Open(Samples.Workforce), key = Guid.NewGuid().ToString();
        JsonNode quote = await Client.Quote(market);

        Answer[] answers = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Client.Accept(quote, key: key)));
        (await Client.Provider(market)).Is(201);
        service.Clock.Now += TimeSpan.FromHours(1);
        Answer later = await Client.Accept(quote, key: key);

        Assert.Equal("waiting", (string)later.Is(201)["status"]);
        Assert.All(answers, answer => Assert.Equal((201, later.Text), (answer.Status, answer.Text)));
        Assert.Equal("served", (string)(await Client.Get(later.Headers.Location.OriginalString)).Is(200)["status"]);
        Assert.Single(Books.Field(await Client.Events(market), "ordered", "order"));
    }

    [Fact]
    public async Task Order_SameKeyInManyMarketsAtOnce_IsAcceptedOnce()
    {
        string key = Guid.NewGuid().ToString();
        JsonNode[] quotes = await Task.WhenAll(Enumerable.Range(0, 8).Select(async _ => await Client.Quote(await Client.Open(Samples.Workforce))));

        Answer[] answers = await Task.WhenAll(quotes.Select(quote => Client.Accept(quote, key: key)));

        Assert.Single(answers, answer => answer.Status == 201);
        Assert.All(answers.Where(answer => answer.Status != 201), answer => answer.IsProblem(422, "key-reused"));
        JsonNode[] states = await Task.WhenAll(quotes.Select(quote => Client.Market((string)quote["market"])));
        Assert.Equal(1, states.Sum(state => (int)state["waiting"]));
    }

    [Fact]
    public async Task Order_EachMisuse_HasItsOwnProblem()
    {
        string market = await Client.Open(Samples.Workforce), key = Guid.NewGuid().ToString();
        (JsonNode quote, JsonNode other) = (await Client.Quote(market), await Client.Quote(market));
        JsonNode order = (await Client.Accept(quote, key: key)).Is(201);
        JsonNode guessed = new JsonObject { ["id"] = ((string)other["id"])[..^16] + new string('0', 16) };

        (await Client.Accept(quote)).IsProblem(409, "quote-taken");
        (await Client.Accept(other, key: key)).IsProblem(422, "key-reused");
        (await Client.Accept(quote, "other", key)).IsProblem(422, "key-reused");
        (await Client.Accept(new JsonObject { ["id"] = "nonsense" }, "standard", key)).IsProblem(422, "key-reused");
        (await Client.Accept(guessed, "standard")).IsProblem(404, "unknown-quote");
        (await Client.Accept(order, "standard")).IsProblem(404, "unknown-quote");
        Assert.Contains("Did you mean \"standard\"", (await Client.Accept(other, "standrd")).IsProblem(422, "unknown-option"), StringComparison.Ordinal);
        (await Client.Accept(other, key: new string('k', 256))).IsProblem(400, "bad-key");
        (await Client.Send("POST", "/v1/orders", $$"""{"quote": "{{other["id"]}}", "option": "standard"}""")).IsProblem(400, "bad-key");
        (await Client.Get($"/v1/orders/{((string)order["id"])[..^16]}{new string('0', 16)}")).IsProblem(404, "unknown-order");
        (await Client.Send("DELETE", $"/v1/orders/{((string)order["id"])[..^16]}{new string('0', 16)}")).IsProblem(404, "unknown-order");
        (await Client.Ask("nowhere")).IsProblem(404, "unknown-market");
    }

    [Fact]
    public async Task Order_AtAndAfterExpiry_IsAcceptedAndThenNot()
    {
        string market = await Client.Open(Samples.Workforce);
        (JsonNode first, JsonNode second) = (await Client.Quote(market), await Client.Quote(market));

        service.Clock.Now = (DateTime)first["expiresAt"];
        (await Client.Accept(first)).Is(201);
        service.Clock.Now += TimeSpan.FromMilliseconds(1);
        (await Client.Accept(second)).IsProblem(410, "quote-expired");
    }

    [Fact]
    public async Task Order_RefusedOnce_IsRefusedAgainUnderItsKeyButNotUnderANewOne()
    {
        string market = await Client.Open(Scenarios.Examples.Text("pooling")), key = Guid.NewGuid().ToString();
        JsonNode provider = (await Client.Provider(market)).Is(201), quote = await Client.Quote(market);
        (await Client.Send("DELETE", $"/v1/markets/{market}/providers/{provider["id"]}")).Is(200);
        (await Client.Accept(quote, "now", key)).IsProblem(409, "offer-gone");

        (await Client.Provider(market)).Is(201);

        (await Client.Accept(quote, "now", key)).IsProblem(409, "offer-gone");
        Assert.Equal("served", (string)(await Client.Accept(quote, "now")).Is(201)["status"]);
    }

    [Fact]
    public async Task Providers_ComeAndGo_AndServeInTurnThoseWhoHaveNotCancelled()
    {
        string market = await Client.Open(Samples.Workforce);
        Assert.Equal("free", (string)(await Client.Provider(market, """{"id": "ann o'b"}""")).Is(201)["status"]);
        Assert.Equal("free", (string)(await Client.Provider(market, """{"id": "ann o'b"}""")).Is(200)["status"]);
        (await Client.Send("DELETE", $"/v1/markets/{market}/providers/ann%20o'b")).Is(200);
        (JsonNode first, JsonNode second) = (await Client.Place(market), await Client.Place(market));
        Assert.Equal((await Client.Cancel(first)).Text, (await Client.Cancel(first)).Text);
        service.Clock.Now += TimeSpan.FromSeconds(90);

        JsonNode provider = (await Client.Provider(market, """{"id": 17}""")).Is(201);

        Assert.Equal(("dispatched", (string)second["id"]), ((string)provider["status"], (string)provider["orders"].AsArray().Single()));
        JsonNode served = await Client.Reread(second);
        Assert.Equal(
            ("served", "17", 10.00m, 6.00m), ((string)served["status"], (string)served["provider"], (decimal)served["charge"], (decimal)served["pay"]));
        Assert.Equal("cancelled", (string)(await Client.Reread(first))["status"]);
        (await Client.Cancel(second)).IsProblem(409, "already-served");
        (await Client.Send("DELETE", $"/v1/markets/{market}/providers/17")).IsProblem(404, "unknown-provider");
        Assert.Equal(90, (double)(await Client.Market(market))["totals"]["meanWaitSeconds"]);
        Assert.Equal("unneeded", (string)(await Client.Provider(await Client.Open(Samples.LastUnit))).Is(200)["status"]);
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task Pooling_RidersWhoWait_PayLessByTheStatedRuleAndShareThePay()
    {
        string market = await Client.Open(Samples.Pooling);
        List<JsonNode> orders = [];
        for (int rider = 0; rider < 9; rider++)
        {
            orders.Add(await Client.Place(market, "wait-1"));
            service.Clock.Now += TimeSpan.FromSeconds(10);
        }

        Assert.Equal(9, (await Client.Provider(market)).Is(201)["orders"].AsArray().Count);

        JsonNode[] served = await Task.WhenAll(orders.Select(Client.Reread));
        Assert.All(served, order =>
        {
            double minutes = ((DateTime)order["closedAt"] - (DateTime)order["placedAt"]).TotalMinutes;
            Assert.Equal((double)order["price"] * Math.Exp(-0.03 * minutes), (double)order["charge"], 0.01);
        });
        Assert.Equal(11.00m, served.Sum(order => (decimal)order["pay"]));
    }

    [Fact]
    public async Task Matching_SellerAndBuyer_MeetThroughTheSameRoutes()
    {
        string market = await Client.Open(Samples.Matching);

        (JsonNode seller, JsonNode buyer) = (await Client.Place(market, body: """{"side": "seller"}"""), await Client.Place(market));

        seller = await Client.Reread(seller);
        Assert.Equal(("seller", "served", (decimal)seller["price"]), ((string)seller["side"], (string)seller["status"], (decimal)seller["pay"]));
        Assert.Equal(((string)seller["id"], (decimal)seller["pay"]), ((string)buyer["provider"], (decimal)buyer["pay"]));
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task Stock_BidBetweenCents_IsNeverRoundedUp()
    {
        string market = await Client.Open(Samples.LastUnit);
        decimal held = (decimal)(await Client.Quote(market))["options"][1]["price"] + 0.009m;

        JsonNode quote = await Client.Quote(market, $$"""{"bid": {{held.ToString(CultureInfo.InvariantCulture)}}}""");

        Assert.InRange((decimal)quote["options"][0]["price"], held - 0.01m, held);
    }

    [Fact]
    public async Task Put_NewPrices_LeaveOpenOrdersAndQuotesOnTheirTerms()
    {
        string market = await Client.Open(Samples.Workforce);
        (JsonNode order, JsonNode quote) = (await Client.Place(market), await Client.Quote(market));

        Assert.Equal(1, (int)(await Client.Put(market, "// The same.\n" + Samples.Workforce)).Is(200)["version"]);
        Assert.Equal(2, (int)(await Client.Put(market, Samples.Workforce.With("price=3", "wage=2"))).Is(200)["version"]);

        JsonNode[] orders = [order, (await Client.Accept(quote)).Is(201), await Client.Place(market)];
        await Task.WhenAll(orders.Select(_ => Client.Provider(market)));
        Assert.Equal(
            [(1, 10m, 6m), (1, 10m, 6m), (2, 12m, 8m)],
            (await Task.WhenAll(orders.Select(Client.Reread))).Select(served => ((int)served["version"], (decimal)served["charge"], (decimal)served["pay"])));
    }

    [Fact]
    public async Task Put_AnotherModel_MustWaitUntilNoOrderDoes()
    {
        string market = await Client.Open(Samples.Workforce);
        (JsonNode order, JsonNode quote) = (await Client.Place(market), await Client.Quote(market));
        (await Client.Put(market, Samples.LastUnit)).IsProblem(409, "orders-waiting");
        (await Client.Put(market, Samples.Workforce.With("currency=EUR"))).IsProblem(409, "orders-waiting");

        await Client.Cancel(order);

        Assert.Equal("stock", (string)(await Client.Put(market, Samples.LastUnit)).Is(200)["model"]);
        (await Client.Accept(quote)).IsProblem(409, "offer-gone");
    }

    [Theory]
    [InlineData("speed=-1", "speed")]
    [InlineData("timeUnit=period", "timeUnit")]
    [InlineData("providers=1e12", "providers")]
    public async Task Put_BadScenario_NamesThePlaceAndChangesNothing(string change, string place)
    {
        string market = await Client.Open(Samples.Workforce);

        Assert.Equal(place, (string)(await Client.Put(market, Samples.Workforce.With(change))).Is(422)["place"]);
        (await Client.Put("never-made", Samples.Workforce.With(change))).IsProblem(422, "bad-input");

        Assert.Equal(1, (int)(await Client.Quote(market))["version"]);
        (await Client.Get("/v1/markets/never-made")).IsProblem(404, "unknown-market");
    }

    [Theory]
    [InlineData("a%20b")]
    [InlineData("%3Cscript%3E")]
    [InlineData("-dash")]
    public async Task Put_NameThatIsNotPlain_IsRefused(string name) => (await Client.Put(name, Samples.Workforce)).IsProblem(422, "bad-name");

    [Fact]
    public async Task Delete_AMarket_ReleasesItsOrdersAndKeepsItsHistory()
    {
        string market = await Client.Open(Samples.Workforce);
        (JsonNode order, JsonNode quote) = (await Client.Place(market), await Client.Quote(market));

        (await Client.Send("DELETE", $"/v1/markets/{market}")).Is(204);

        Assert.Equal("released", (string)(await Client.Reread(order))["status"]);
        (await Client.Ask(market)).IsProblem(404, "unknown-market");
        (await Client.Accept(quote)).IsProblem(409, "offer-gone");
        Assert.DoesNotContain(market, (await Client.Get("/v1/markets?limit=1000")).Text, StringComparison.Ordinal);
        Assert.Equal(2, (int)(await Client.Put(market, Samples.Workforce)).Is(201)["version"]);
        Assert.Equal("free", (string)(await Client.Provider(market)).Is(201)["status"]);
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task List_InPages_ShowsEachMarketOnceWithItsRecentOrders()
    {
        string[] markets = [await Client.Open(Samples.Workforce), await Client.Open(Samples.Pooling), await Client.Open(Samples.Workforce)];
        JsonNode order = await Client.Place(markets[1]);

        List<JsonNode> listed = [];
        for (string after = ""; after is not null;)
        {
            JsonNode page = (await Client.Get($"/v1/markets?limit=2&after={after}")).Is(200);
            listed.AddRange(page["markets"].AsArray());
            after = (string)page["next"];
        }

        Assert.All(markets, market => Assert.Single(listed, state => (string)state["name"] == market));
        JsonNode pooling = listed.Single(state => (string)state["name"] == markets[1]);
        Assert.True(JsonNode.DeepEquals(order, pooling["recentOrders"].AsArray().Single()));
        Assert.True((double)pooling["gauges"].AsArray().Single(gauge => (string)gauge["name"] == "collectiveValue")["value"] > 0);
    }

    [Fact]
    public async Task Clock_SetBackByAFewSeconds_DoesNotTakeAMarketWithIt()
    {
        string market = await Client.Open(Samples.Workforce);
        JsonNode quote = await Client.Quote(market);

        service.Clock.Now -= TimeSpan.FromSeconds(5);

        Assert.Equal((DateTime)quote["quotedAt"], (DateTime)(await Client.Accept(quote)).Is(201)["placedAt"]);
    }
}
