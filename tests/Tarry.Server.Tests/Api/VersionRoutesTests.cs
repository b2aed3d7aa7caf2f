using System.Text.Json.Nodes;
using Tarry.Server.Journal;
using Tarry.Server.Settings;

namespace Tarry.Server.Tests.Api;

public sealed class VersionRoutesTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Town = Samples.PlanOf(("H", "H"));

    private Client Client => service.Client;

    [Theory]
    [InlineData(100)]
    [InlineData(0.01)]
    public async Task Plan_ThatMovesPricesFar_NeedsConfirmingAndCanBeTakenBack(double factor)
    {
        string market = await Client.Open(Town), slip = Town.WithPricesTimes(factor);
        decimal usual = await Price(market);

        (await Client.Put(market + "/plan", slip)).IsProblem(409, "needs-confirming");
        (await Client.Put(market, slip)).IsProblem(409, "needs-confirming");
        Assert.Equal(usual, await Price(market));
        (await Client.Put(market + "/plan?confirm=true", slip)).Is(200);

        Assert.Equal(slip, (await Client.Get($"/v1/markets/{market}/plan")).Text);
        Assert.Equal(Town, (await Client.Get($"/v1/markets/{market}/plan?version=1")).Text);
        (await Client.Get($"/v1/markets/{market}/plan?version=3")).IsProblem(404, "unknown-version");
        Assert.Equal(3, (int)(await RollBack(market)).Is(200)["version"]);
        Assert.Equal(usual, await Price(market));
    }

    [Fact]
    public async Task Plan_WithOneRateMistyped_NeedsConfirmingByTheMarketsOwnFactor()
    {
        string market = await Client.Open(Town);
        JsonNode slip = JsonNode.Parse(Town);
        slip["cells"][2]["rates"]["price"]["perDistance"] = 250;

        (await Client.Put(market, slip.ToJsonString())).IsProblem(409, "needs-confirming");
        (await Client.Put(market, Town.WithPricesTimes(1.5))).Is(200);
        (await Client.SetRules(market, """{"confirmFactor": 1.2}""")).Is(200);
        (await Client.Put(market, Town)).IsProblem(409, "needs-confirming");
    }

    [Fact]
    public async Task RollBack_RetriedRepeatedAndByName_StepsBackOnceEachTime()
    {
        string market = await Client.Open(Samples.Workforce);
        await Client.Put(market, Samples.Workforce.With("price=3"));
        await Client.Put(market, Samples.Workforce.With("price=4"));

        Answer first = await RollBack(market, key: market);
        Assert.Equal((first.Text, 12m), ((await RollBack(market, key: market)).Text, await Price(market)));
        await RollBack(market);
        Assert.Equal(10m, await Price(market));
        (await RollBack(market)).IsProblem(409, "no-earlier-version");
        await RollBack(market, """{"version": 3}""");
        Assert.Equal(16m, await Price(market));

        JsonNode page = (await Client.Get($"/v1/markets/{market}/versions?limit=4")).Is(200);
        Assert.Equal(
            [(6, 3), (5, 1), (4, 2), (3, null)],
            page["versions"].AsArray().Select(version => ((int)version["version"], (int?)version["restores"])));
        Assert.Equal(2, (await Client.Get($"/v1/markets/{market}/versions?before={page["next"]}")).Is(200)["versions"].AsArray().Count);
        (await Client.Get($"/v1/markets/{market}/plan")).IsProblem(404, "not-a-plan");
    }

    [Fact]
    public async Task Restart_WithAnUnchangedFile_UndoesNothingThatWasDoneSince()
    {
        static ServiceOptions Serving(string plan) =>
            new() { Publish = new("city", new Definition(IsPlan: true, plan)) { Rules = new(LivePrices: true) } };
        await using TestService own = await TestService.Start(Serving(Town));
        (await own.Client.Put("city", Town.WithPricesTimes(2))).Is(200);
        Assert.True((bool)(await own.Client.Market("city"))["rules"]["livePrices"]);
        await own.Client.SetRules("city", """{"livePrices": false}""");

        await own.Restart();
        JsonNode market = await own.Client.Market("city");
        Assert.Equal((2, false), ((int)market["version"], (bool)market["rules"]["livePrices"]));

        // As in a data folder of schema 1, which did not note the file.
        await own.Client.Send("DELETE", "/v1/markets/city");
        await own.Restart(() => own.Sql("DELETE FROM tarry_notes WHERE name = 'file:city'"));
        (await own.Client.Ask("city")).IsProblem(404, "unknown-market");

        own.Options = Serving(Town.WithPricesTimes(1.1));
        await own.Restart();
        Assert.Equal(3, (int)(await own.Client.Market("city"))["version"]);
    }

    [Fact]
    public async Task Drift_OverTheLastDay_SetsOrdersBesideThePlansForecast()
    {
        string market = await Client.Open(Samples.PlanOf(("H", "H"), ("A", "A")).WithCells(cell =>
        {
            cell["planned"]["trips"] = 2;
            cell["measured"]["cancelled"] = 0;
            cell["measured"]["unserved"] = 0;
        }));
        for (int hour = 0; hour < 30; hour++)
        {
            await Client.Place(market, body: """{"zone": "H"}""");
            service.Clock.Now += TimeSpan.FromHours(1);
        }

        await service.Restart();
        JsonNode state = await Client.Market(market), drift = state["drift"];

        // The window is 23 whole hours and the part of this one, in which nobody has ordered yet.
        double hours = 23 + (service.Clock.Now.TimeOfDay.TotalHours % 1);
        Assert.Equal((23, 4 * hours), ((int)drift["orders"], (double)drift["forecast"]));
        Assert.Equal(23 / (4 * hours), (double)drift["ratio"], 1e-4);
        Assert.Equal(
            [(23, 2 * hours), (0, 2 * hours)], state["zones"].AsArray().Select(zone => ((int)zone["orders"], (double)zone["forecast"])));
    }

    private async Task<decimal> Price(string market) => (decimal)(await Client.FirstOption(market))["price"];

    private Task<Answer> RollBack(string market, string body = null, string key = null) =>
        Client.Send("POST", $"/v1/markets/{market}/rollback", body, key is null ? [] : [("Idempotency-Key", key)]);
}
