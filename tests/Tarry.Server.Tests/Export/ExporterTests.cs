using System.Globalization;
using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Export;

public sealed class ExporterTests
{
    [Fact]
    public async Task Export_BesideARunningService_GivesFilesThatPlanAndFitRead()
    {
        await using TestService service = await TestService.Start();
        using var folder = new TemporaryFolder();
        Client client = service.Client;
        var random = new Random(5);
        service.Clock.Now = service.Clock.Now.Date;
        (int Quotes, int Orders) made = default;
        for (int hour = 0; hour < 72; hour++)
        {
            // Jobs of 4 units cost from 6 to 18, and are worth from 4 to 20.
            await client.Put("city", Samples.Workforce.With($"price={(1.5 + (0.5 * (hour % 7))).ToString(CultureInfo.InvariantCulture)}"));
            JsonNode[] quotes =
                await Task.WhenAll(Enumerable.Range(0, 25).Select(_ => client.Quote("city", """{"zone": "Centre", "distance": 4, "minutes": 12}""")));
            JsonNode[] taken = [.. quotes.Where(quote => 4 + (16 * random.NextDouble()) >= (double)quote["options"][0]["price"])];
            await Task.WhenAll(taken.Select(quote => client.Accept(quote)));
            service.Clock.Now += TimeSpan.FromMinutes(3);
            await Task.WhenAll(taken.Select(_ => client.Provider("city")));
            service.Clock.Now += TimeSpan.FromMinutes(57);
            made = (made.Quotes + quotes.Length, made.Orders + taken.Length);
        }

        JsonNode counts = Tool.Run("export", "--data", service.Folder, "--out", folder.Root, "--json").Json();

        Assert.Equal(made, ((int)counts["quotes"], (int)counts["orders"]));
        JsonNode plan = Tool.Run("plan", folder.PathOf("orders.csv"), "--out", folder.PathOf("plan"), "--no-menus", "--no-backtest", "--json").Json();
        Assert.Equal((made.Orders, "fare", "pay"), ((int)plan["log"]["used"], (string)plan["log"]["columns"]["fare"], (string)plan["log"]["columns"]["pay"]));
        JsonNode valuation = Tool.Run("fit", folder.PathOf("offers.csv"), "--family", "uniform", "--json").Json()["valuation"];
        Assert.Equal(4, (double)valuation["min"], 1.0);
        Assert.Equal(20, (double)valuation["max"], 1.0);
    }

    [Fact]
    public async Task Export_OfAPlanThatIsPlannedAgainAndPublished_KeepsItsTimeZoneNamesAndQuietZones()
    {
        await using TestService service = await TestService.Start();
        using var folder = new TemporaryFolder();
        Client client = service.Client;
        JsonNode served = JsonNode.Parse(Samples.PlanOf(("7", "7"), ("8", "8"), ("other", "9 10")));
        foreach (JsonNode member in served["zones"].AsArray().SelectMany(zone => zone["members"].AsArray()))
        {
            member["name"] = $"Place {member["zone"]}";
        }

        served["timeZone"] = null;
        (await client.Put("city/plan?timeZone=America/New_York", served.ToJsonString())).Is(201);
        const string QuietZone = """{"zone": "Place 8", "time": "2026-03-04T17:30", "distance": 3}""";
        const string QuietHour = """{"zone": "Place 7", "time": "2026-03-07T03:00", "distance": 3}""";
        async Task<decimal> Price(string request) => (decimal)(await client.FirstOption("city", request))["price"];
        decimal[] before = [await Price(QuietZone), await Price(QuietHour)];

        // Zone 7 alone has orders, by its id and by its name, and only from 17:00 to 18:00 in New York on three weekdays.
        for (int order = 0; order < 120; order++)
        {
            service.Clock.Now = new DateTime(2026, 3, 3 + (order / 40), 22, order % 40, 7);
            string zone = order % 2 == 0 ? "7" : "place 7";
            JsonNode placed = await client.Place("city", body: $$"""{"zone": "{{zone}}", "distance": {{2 + (order % 5)}}, "minutes": 12}""");
            service.Clock.Now += TimeSpan.FromSeconds(40);
            await client.Tell(placed, "assign", $$"""{"provider": "car-{{order % 20}}"}""");
        }

        Tool.Run("export", "--data", service.Folder, "--out", folder.Root, "--json").Json();
        JsonNode next = Tool.Run("plan", folder.PathOf("orders.csv"), "--out", folder.PathOf("next"), "--no-menus", "--no-backtest", "--json").Json();
        JsonNode market = (await client.Put("city/plan", await File.ReadAllTextAsync(folder.PathOf("next/plan.json")))).Is(200);

        JsonNode measured = next["cells"].AsArray().Single(cell => (int)cell["measured"]["rows"] > 0);
        Assert.Equal(("America/New_York", "km", 120), ((string)next["timeZone"], (string)next["distanceUnit"], (int)measured["measured"]["rows"]));
        Assert.Contains(17, measured["hours"].AsArray().Select(hour => (int)hour));
        Assert.Empty(market["warnings"].AsArray());
        Assert.Equal(before, new[] { await Price(QuietZone), await Price(QuietHour) });
        Assert.Equal("10", (string)(await client.Quote("city", """{"zone": "Place 10"}"""))["place"]);
    }

    [Fact]
    public async Task Export_OfEveryKindOfOrderAndQuote_PutsEachInItsPlaceAsText()
    {
        await using TestService service = await TestService.Start();
        using var folder = new TemporaryFolder();
        Client client = service.Client;
        await Task.WhenAll(client.Put("a", Samples.Workforce), client.Put("b", Samples.LastUnit), client.Put("c", Samples.Matching));
        await client.Provider("a", """{"id": "=cmd()"}""");
        JsonNode served = await client.Place("a", body: """{"zone": "+1, \"x\""}""");
        await client.Cancel(await client.Place("a"));
        await client.Place("a");
        JsonNode tooLate = await client.Quote("b");
        await client.Quote("b", """{"bid": 99}""");
        await client.Place("b");
        await client.Accept(tooLate);
        await client.Place("c", body: """{"side": "seller"}""");
        await service.Stop();

        JsonNode counts = Tool.Run("export", "--data", service.Folder, "--out", folder.Root, "--time-zone", "Asia/Kolkata", "--json").Json();

        Assert.Equal((4, 1, 5, 2), ((int)counts["orders"], (int)counts["sellerOrders"], (int)counts["quotes"], (int)counts["quotesLeftOut"]));
        string[] orders = await File.ReadAllLinesAsync(folder.PathOf("orders.csv"));
        const string Time = "2026-03-03T19:00:00.000+05:30";
        Assert.Equal($""""{served["id"]},a,1,{Time},{Time},"'+1, ""x""",,,,standard,10.00,10.00,6.00,USD,served,'=cmd()"""", orders[1]);
        Assert.Equal(["served", "cancelled", "waiting", "served"], orders.Skip(1).Select(row => row.Split(',')[^2]));
        Assert.EndsWith(",1", (await File.ReadAllLinesAsync(folder.PathOf("offers.csv"))).First(row => row.StartsWith((string)tooLate["id"], StringComparison.Ordinal)));
        Assert.Equal(4, (int)Tool.Run("inspect", folder.PathOf("orders.csv"), "--json").Json()["rows"]);
        Assert.Equal(2, Tool.Run("export", "--data", service.Folder, "--out", folder.Root, "--market", "d").ExitCode);
        Assert.Equal(2, Tool.Run("export", "--data", folder.Root, "--out", folder.Root).ExitCode);
        Assert.Equal(orders, await File.ReadAllLinesAsync(folder.PathOf("orders.csv")));
    }
}
