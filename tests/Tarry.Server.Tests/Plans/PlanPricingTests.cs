using System.Globalization;
using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Plans;

/// <summary>The plan is one that an earlier version wrote, for a town on New York's time.</summary>
public sealed class PlanPricingTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Text = File.ReadAllText(Samples.Fixture("version-1/plan.json"));
    private static readonly JsonNode Plan = JsonNode.Parse(Text);
    private static readonly DateTime TuesdayAtEight = new(2026, 3, 3, 13, 0, 0, DateTimeKind.Utc);

    private Client Client => service.Client;

    [Fact]
    public async Task Quote_ForEachCell_IsThePlannedPriceAtItsRateForTheDistance()
    {
        string market = await Publish();
        foreach (JsonNode cell in Plan["cells"].AsArray())
        {
            string time = $"2026-03-{((string)cell["days"] == "weekend" ? "07" : "04")}T{(int)cell["hours"].AsArray()[^1]:00}:59";
            string request = $$"""{"zone": "{{cell["zone"]}}", "time": "{{time}}" """;

            Assert.Equal(Cents((double)cell["planned"]["price"]), await Price(market, request + "}"));
            Assert.Equal(Cents(Rate(cell, "price", 7.5)), await Price(market, request + """, "distance": 7.5}"""));
        }
    }

    [Theory]
    [InlineData("2026-03-03T14:59:59Z", "weekday", 9)]
    [InlineData("2026-03-03T15:00:00Z", "weekday", 10)]
    [InlineData("2026-03-10T14:00:00Z", "weekday", 10)]
    [InlineData("2026-03-07T04:30:00Z", "weekday", 23)]
    [InlineData("2026-03-07T05:30:00Z", "weekend", 0)]
    public async Task Quote_ByTheClockOrForAnInstant_UsesTheLocalHourAndDay(string instant, string days, int hour)
    {
        string market = await Publish();
        decimal expected = Cents((double)Cell("Old Town", days, hour)["planned"]["price"]);

        Assert.Equal(expected, await Price(market, $$"""{"zone": "old town", "time": "{{instant}}"}"""));
        service.Clock.Now = DateTime.Parse(instant, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);
        Assert.Equal(expected, await Price(market, """{"zone": "Old Town"}"""));
    }

    [Fact]
    public async Task Quote_ForAThinUnknownOrMissingZone_IsPooledOrRefused()
    {
        string market = await Publish();

        Assert.Equal("other", (string)(await Client.Quote(market, """{"zone": "Harbour"}"""))["zone"]);
        Assert.Contains("Did you mean \"Station\"", (await Client.Ask(market, """{"zone": "Staton"}""")).IsProblem(422, "bad-input"), StringComparison.Ordinal);
        Assert.Contains("\"Old Town\"", (await Client.Ask(market)).IsProblem(422, "bad-input"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Publish_WithoutATimeZoneOrAnHour_SaysSoAndInventsNoPrice()
    {
        JsonNode plan = Plan.DeepClone();
        plan["timeZone"] = null;
        plan["cells"].AsArray().RemoveAll(cell => cell["hours"].AsArray().Any(hour => (int)hour == 13));
        service.Clock.Now = TuesdayAtEight;

        Assert.Contains("UTC", (string)(await Client.Put("zoneless", plan.ToJsonString())).Is(201)["warnings"][0], StringComparison.Ordinal);
        Assert.Contains("Tuesday at 13:00", (string)(await Client.Quote("zoneless", """{"zone": "Station"}"""))["reason"], StringComparison.Ordinal);
        (await Client.Put("zoneless/plan?timeZone=Mars", plan.ToJsonString())).IsProblem(422, "bad-input");
        Assert.Empty((await Client.Put("zoneless/plan?timeZone=America/New_York", plan.ToJsonString())).Is(200)["warnings"].AsArray());
        Assert.Single((await Client.Quote("zoneless", """{"zone": "Station"}"""))["options"].AsArray());
        (await Client.Put("zoneless/plan", Text[..^100])).IsProblem(422, "bad-input");
    }

    [Fact]
    public async Task Order_WaitingPastItsBandARestartAndItsZone_IsServedOnItsTermsByAProviderOfItsZone()
    {
        string market = await Publish();
        JsonNode order = await Client.Place(market, body: """{"zone": "Station", "distance": 3}"""), cell = Cell("Station", "weekday", 8), smaller = Plan.DeepClone();
        Assert.Equal("free", (string)(await Client.Provider(market, """{"id": "ann", "zone": "Old Town"}""")).Is(201)["status"]);
        smaller["zones"].AsArray().RemoveAll(zone => (string)zone["zone"] == "Station");
        smaller["cells"].AsArray().RemoveAll(other => (string)other["zone"] == "Station");
        service.Clock.Now += TimeSpan.FromHours(4);
        (await Client.Put(market, smaller.ToJsonString())).Is(200);
        await service.Restart();

        Assert.Equal("dispatched", (string)(await Client.Provider(market, """{"id": "ann", "zone": "Station"}""")).Is(201)["status"]);

        JsonNode served = await Client.Reread(order);
        Assert.Equal((Cents(Rate(cell, "price", 3)), Cents(Rate(cell, "wage", 3))), ((decimal)served["charge"], (decimal)served["pay"]));
        Assert.Equal(0, (int)(await Client.Market(market))["freeProviders"]);
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task SharedRide_HeldToItsDeadlineThroughARepublishing_TakesOneProviderAndKeepsDiscounting()
    {
        const string Request = """{"zone": "Station", "destination": "old town"}""";
        string market = await Publish();
        JsonNode scenario = Cell("Station", "weekday", 8)["menus"].AsArray()
            .Single(menu => (string)menu["destination"] == "Old Town")["scenario"], bare = Plan.DeepClone();
        JsonNode quote = await Client.Quote(market, Request), option = quote["options"].AsArray()[^1];
        Assert.Equal(("standard", true), ((string)quote["options"][0]["id"], (double)option["expectedWaitSeconds"] is > 60 and <= 600));
        JsonNode first = (await Client.Accept(quote, (string)option["id"])).Is(201), again = await Client.Quote(market, Request);
        JsonNode second = (await Client.Accept(again, (string)again["options"].AsArray()[^1]["id"])).Is(201);
        bare["cells"].AsArray().ToList().ForEach(cell => cell["menus"] = new JsonArray());
        (await Client.Put(market, bare.ToJsonString())).Is(200);
        await service.Restart(() => service.Clock.Now += TimeSpan.FromMinutes(15));

        Assert.Equal(2, (await Client.Provider(market, """{"zone": "Station"}""")).Is(201)["orders"].AsArray().Count);

        JsonNode[] served = [await Client.Reread(first), await Client.Reread(second)];
        Assert.All(served, order => Assert.Equal((double)order["price"] * Math.Exp(-15 * (double)scenario["decayRate"]), (double)order["charge"], 0.01));
        Assert.Equal(Cents((double)scenario["serviceCost"]), served.Sum(order => (decimal)order["pay"]));
    }

    [Fact]
    public async Task WaitAndSave_OnlyWhenAskedFor_ScalesWithDistanceAndIsDispatchedWhenItsPeriodEnds()
    {
        string market = await Publish();
        JsonNode cell = Cell("Station", "weekday", 8), scenario = cell["menus"].AsArray().Single(menu => (string)menu["kind"] == "waitAndSave")["scenario"];
        double scale = Rate(cell, "price", 12) / (double)cell["planned"]["price"];
        await Client.Provider(market, """{"zone": "Station"}""");
        Assert.Single((await Client.Quote(market, """{"zone": "Station", "demand": 6}"""))["options"].AsArray());

        JsonNode order = await Client.Place(market, "wait", """{"zone": "Station", "distance": 12, "waitAndSave": true, "demand": 6}""");
        Assert.Equal("waiting", (string)order["status"]);
        service.Clock.Now += TimeSpan.FromMinutes(11);

        await Shell.Until(async () => (string)(await Client.Reread(order))["status"] == "served", "the period ends");
        JsonNode served = await Client.Reread(order);
        (double Minutes, decimal Charge)[] promised = [(5, Cents(scale * (double)scenario["timelyValue"])), (10, Cents(scale * (double)scenario["lateValue"]))];
        Assert.Contains((Math.Round(((DateTime)served["closedAt"] - TuesdayAtEight).TotalMinutes, 4), (decimal)served["charge"]), promised);
        Assert.Equal(Cents(Rate(cell, "wage", 12)), (decimal)served["pay"]);
    }

    [Fact]
    public async Task Market_UnderRandomRequestsAndRestarts_KeepsItsBooksAndServesEverybodyInTheEnd()
    {
        string market = await Publish();
        string[] zones = ["Station", "Old Town"];
        var random = new Random(3);
        List<JsonNode> quotes = [], orders = [];
        for (int step = 0; step < 700; step++)
        {
            service.Clock.Now += TimeSpan.FromSeconds(random.NextDouble() * 25);
            string zone = zones[random.Next(2)];
            Answer answer = random.Next(10) switch
            {
                < 4 => await Client.Ask(market, $$"""{"zone": "{{zone}}", "destination": "{{zones[random.Next(2)]}}", "waitAndSave": true}"""),
                < 8 when quotes is [.., var quote] && quote["options"].AsArray() is var menu =>
                    await Client.Accept(quote, (string)menu[random.Next(menu.Count)]["id"]),
                8 when orders.Count > 0 => await Client.Cancel(orders[^random.Next(1, Math.Min(orders.Count, 4) + 1)]),
                _ => await Client.Provider(market, $$"""{"zone": "{{zone}}"}"""),
            };
            Assert.Contains(answer.Status, new[] { 200, 201, 409, 410 });
            JsonNode reply = answer.Is(answer.Status);
            (reply["options"] is not null ? quotes : reply["placedAt"] is not null ? orders : []).Add(reply);
            await (step % 300 == 299 ? service.Restart() : Task.CompletedTask);
        }

        service.Clock.Now += TimeSpan.FromMinutes(20);
        await Task.WhenAll(orders.Select(order => Client.Provider(market, $$"""{"zone": "{{order["zone"]}}"}""")));
        List<JsonNode> events = await Books.Balance(Client, market);
        Assert.Equal(0, (int)(await Client.Market(market))["waiting"]);
        Assert.Superset(new HashSet<string> { "standard", "rush", "wait", "shared-wait-1" }, Books.Field(events, "ordered", "option").ToHashSet());
    }

    private static decimal Cents(double amount) => Math.Round((decimal)amount, 2, MidpointRounding.AwayFromZero);

    private static double Rate(JsonNode cell, string name, double distance) =>
        (double)cell["rates"][name]["base"] + (distance * (double)cell["rates"][name]["perDistance"]);

    private static JsonNode Cell(string zone, string days, int hour) =>
        Plan["cells"].AsArray().Single(
            cell => (string)cell["zone"] == zone && (string)cell["days"] == days && cell["hours"].AsArray().Any(own => (int)own == hour));

    private async Task<decimal> Price(string market, string request) => (decimal)(await Client.Quote(market, request))["options"].AsArray().Single()["price"];

    private Task<string> Publish()
    {
        service.Clock.Now = TuesdayAtEight;
        return Client.Open(Text);
    }
}
