using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Designing;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Stored;
using Tarry.Server.Export;
using Tarry.Server.Journal;

namespace Tarry.Server.Tests.Experiments;

/// <summary>The market "test" runs the experiment, and "plain" serves the same plan without one.</summary>
public sealed class LiveExperimentTests : IAsyncLifetime
{
    private const string Route =
        "/v1/markets/test/experiment", FullKey = "the-full-key-of-this-test", QuoteKey = "the-quoting-key-of-this-test";
    private TestService service;

    private Client Client => service.Client;

    public async ValueTask InitializeAsync()
    {
        service = await TestService.Start(new() { ApiKeys = [FullKey], QuoteKeys = [QuoteKey] });
        await Designs.Publish(Client, "test");
        await Designs.Publish(Client, "plain");
    }

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Theory]
    [InlineData("*")]
    [InlineData("Old Town")]
    public async Task Quotes_FollowTheScheduleByTheLocalClock_ThroughARestartAndAChangeOfClocks(string zone)
    {
        AssignmentUnit unit = zone == "*" ? AssignmentUnit.City : AssignmentUnit.Zone;
        Experiment experiment = await Start(Designs.Prices with { Wage = 0.05, Unit = unit });
        using var schedule = new StringWriter();
        ScheduleCsv.Write(experiment.ToSchedule(), schedule);
        string[][] rows = [.. schedule.ToString().Split('\n').Select(line => line.Split(',')).Where(row => row[0] == zone)];
        TimeZoneInfo newYork = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");
        foreach ((int number, string[] row) in rows.Skip(6).Where((_, place) => place % 7 == 0).Index())
        {
            service.Clock.Now = TimeZoneInfo.ConvertTimeToUtc(DateTime.Parse(row[2], CultureInfo.InvariantCulture).AddMinutes(-1), newYork);
            if (number == 5)
            {
                await service.Restart();
            }

            (JsonNode tested, JsonNode plain) = (await Served("test"), await Served("plain"));
            Assert.Equal(double.Parse(row[3], CultureInfo.InvariantCulture), (double)tested["price"] / (double)plain["price"], 0.002);
            Assert.Equal(double.Parse(row[4], CultureInfo.InvariantCulture), (double)tested["pay"] / (double)plain["pay"], 0.002);
        }

        service.Clock.Now = new DateTime(2026, 3, 17, 4, 0, 0, DateTimeKind.Utc);
        Assert.Equal(1, await Multiplier());
        Assert.Equal("finished", (string)(await Client.Get(Route)).Is(200)["state"]);
    }

    [Fact]
    public async Task Arm_IsJournalledAndExported_ButNeverShownToTheQuotingKey()
    {
        Experiment experiment = await Start(Designs.Prices with { Unit = AssignmentUnit.Customer });
        string arm = experiment.Factors[0].ArmKey(experiment.ToSchedule().Factors[0].OfCustomer("ann").Treated);
        using var quoting = new Client(service.Url, QuoteKey);
        JsonNode quote = await quoting.Quote("test", Designs.TripOf("ann"));
        JsonNode order = (await quoting.Accept(quote)).Is(201);

        Assert.DoesNotMatch("price-|arm|xperiment|ultiplier", $"{quote} {order} {await quoting.Reread(order)}");
        (string, string)[] telling = [("GET", Route), ("PUT", Route), ("DELETE", Route), ("GET", "/v1/markets/test/events")];
        foreach ((string method, string path) in telling)
        {
            (await quoting.Send(method, path)).IsProblem(403, "quoting-key");
        }

        Assert.Equal(arm, (string)(await Client.Events("test")).Single(happened => (string)happened["type"] == "quoted")["arm"]);
        using Exporter exporter = Exporter.Open(service.Folder, postgres: null, ["test"], timeZone: null);
        using StringWriter orders = new(), offers = new();
        exporter.WriteOrders(orders, MarketSide.Buyer);
        exporter.WriteOffers(offers);
        Assert.Contains($",ann,{arm}", orders.ToString(), StringComparison.Ordinal);
        Assert.Contains($",ann,{arm},{(arm == "price-high" ? "1.1" : "0.9")},1", offers.ToString(), StringComparison.Ordinal);
        Assert.Equal(1, await Multiplier());
    }

    [Fact]
    public async Task Quote_ForALaterTime_DoesNotGiveTheScheduleAway()
    {
        await Start(Designs.Prices);
        double now = await Multiplier();
        for (int hour = 0; hour < 24; hour += 2)
        {
            Assert.Equal(now, await Multiplier($$"""{"zone": "Old Town", "distance": 4, "time": "2026-03-05T{{hour:00}}:30"}"""), 0.002);
        }
    }

    [Fact]
    public async Task Delete_StopsItAtOnce_ForGood_AndEarlierQuotesKeepTheirPrice()
    {
        (await Client.Get(Route)).IsProblem(404, "no-experiment");
        Experiment experiment = await Start(Designs.Prices);
        (await Client.Send("PUT", Route, experiment.ToJson())).Is(200);
        (await Client.Send("PUT", Route, Designs.Of(Designs.Prices with { Price = 0.05 }).ToJson())).IsProblem(409, "experiment-running");
        JsonNode quote = await Client.Quote("test", Designs.Trip);

        Assert.Equal("stopped", (string)(await Client.Send("DELETE", Route)).Is(200)["state"]);
        Assert.Equal(1, await Multiplier());
        Assert.Equal((double)quote["options"][0]["price"], (double)(await Client.Accept(quote)).Is(201)["price"]);
        await service.Restart();
        Assert.Equal(1, await Multiplier());
        (await Client.Send("DELETE", Route)).Is(200);
    }

    [Fact]
    public async Task Put_BeforeItsFirstDay_ChangesNothingUntilThen()
    {
        await Start(Designs.Prices with { From = new DateOnly(2026, 3, 4) });
        Assert.Equal(("scheduled", 1), ((string)(await Client.Get(Route)).Is(200)["state"], await Multiplier()));
        service.Clock.Now = new DateTime(2026, 3, 4, 5, 0, 0, DateTimeKind.Utc);
        Assert.Equal(0.1, Math.Abs(await Multiplier() - 1), 0.002);
    }

    [Fact]
    public async Task Put_WhatCannotRun_IsRefusedWithTheCause()
    {
        async Task<string> Refused(Experiment experiment, string name, string route = Route) =>
            (await Client.Send("PUT", route, experiment.ToJson())).IsProblem(422, name);
        Experiment usual = Designs.Of(Designs.Prices);
        await Refused(Designs.Of(Designs.Prices with { From = new DateOnly(2026, 2, 1) }), "experiment-over");
        Assert.Contains(
            "Europe/Berlin",
            await Refused(Designs.Of(Designs.Prices, "Europe/Berlin"), "experiment-does-not-fit"),
            StringComparison.Ordinal);
        Assert.Contains(
            "price cap",
            await Refused(usual with { Guardrails = usual.Guardrails with { PriceCap = 5 } }, "experiment-does-not-fit"),
            StringComparison.Ordinal);
        Assert.Contains(
            "scenario",
            await Refused(usual, "experiment-does-not-fit", Designs.PathOf(await Client.Open(Samples.Workforce))),
            StringComparison.Ordinal);
        Assert.Contains("format", (await Client.Send("PUT", Route, Designs.Plan)).IsProblem(422, "bad-input"), StringComparison.Ordinal);
        (await Client.Send("PUT", Route, "{")).IsProblem(400, "bad-json");
    }

    [Fact]
    public async Task PlanAgainstToday_QuotesTodaysTermsInOneArm_AndStopsWhenAnotherPlanIsPublished()
    {
        PlanDocument plan = PlanFile.Parse(Designs.Plan);
        var request = new DesignRequest(new DateOnly(2026, 3, 3), 14) { Plan = PlanArm.Of(plan) };
        await Start(request);
        StoredCell cell = plan.Cells.Single(cell => cell is { Zone: "Old Town", IsWeekend: false } && cell.Hours.Contains(8));
        double first = await Designs.Price(Client, "test", """{"zone": "Old Town"}""");
        service.Clock.Now += TimeSpan.FromDays(7) - TimeSpan.FromHours(1);
        double weekLater = await Designs.Price(Client, "test", """{"zone": "Old Town"}""");
        Assert.NotEqual(first, weekLater);
        Assert.Equal(
            new[] { cell.Today.Price, cell.Planned.Price }.Select(price => Math.Round(price, 2)).Order(),
            new[] { first, weekLater }.Order());

        JsonNode other = JsonNode.Parse(Designs.Plan);
        other["cells"][0]["planned"]["price"] = 1.05 * (double)other["cells"][0]["planned"]["price"];
        (await Client.Send("PUT", "/v1/markets/test/plan", other.ToJsonString())).Is(200);
        Assert.Contains("another plan", (string)(await Client.Get(Route)).Is(200)["reason"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.1, 2, "Orders are")]
    [InlineData(0.7, 12, "Waits are")]
    [InlineData(0.65, 2, null)]
    public async Task Guardrail_ClearlyBrokenByTheDearerArm_StopsIt(double ordering, int waitMinutes, string? said)
    {
        await Start(Designs.Prices);
        var random = new Random(1);
        for (int block = 0; block < 24; block++)
        {
            bool isDear = await Multiplier() > 1;
            JsonNode[] quotes = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Client.Quote("test", Designs.Trip)));
            JsonNode[] taken = [.. quotes.Where(_ => random.NextDouble() < (isDear ? ordering : 0.8))];
            await Task.WhenAll(taken.Select(quote => Client.Accept(quote)));

            // Orders that wait through a restart keep their arms.
            await (block == 3 ? service.Restart() : Task.CompletedTask);
            var waited = TimeSpan.FromMinutes((isDear ? waitMinutes : 2) + random.NextDouble());
            service.Clock.Now += waited;
            await Task.WhenAll(taken.Select(_ => Client.Provider("test", """{"zone": "Old Town"}""")));
            service.Clock.Now += TimeSpan.FromHours(2) - waited;
        }

        JsonNode test = (await Client.Get(Route)).Is(200);
        Assert.Equal(said is null ? "running" : "stopped", (string)test["state"]);
        Assert.Equal(said is not null, await Multiplier() == 1);
        Assert.Contains(said ?? "", (string)test["reason"] ?? "", StringComparison.Ordinal);
        Assert.InRange((double)test["arms"][1]["meanWaitSeconds"] / 60, waitMinutes, waitMinutes + 1);
    }

    private async Task<Experiment> Start(DesignRequest request)
    {
        Experiment experiment = Designs.Of(request);
        (await Client.Send("PUT", Route, experiment.ToJson())).Is(201);
        return experiment;
    }

    private async Task<double> Multiplier(string trip = Designs.Trip) =>
        await Designs.Price(Client, "test", trip) / await Designs.Price(Client, "plain", trip);

    private async Task<JsonNode> Served(string market)
    {
        await Client.Provider(market, """{"zone": "Old Town"}""");
        return await Client.Reread(await Client.Place(market, body: Designs.Trip));
    }
}
