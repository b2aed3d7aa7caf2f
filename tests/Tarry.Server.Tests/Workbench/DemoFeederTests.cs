using System.Text.Json.Nodes;
using Tarry.Server.Settings;
using Tarry.Server.Workbench.Demo;

namespace Tarry.Server.Tests.Workbench;

public class DemoFeederTests
{
    [Fact]
    public async Task Demo_HasEachOfTheFiveModelsServeCustomers_UnderASimulatedLabel_AndLeavesAClosedMarketClosed()
    {
        await using TestService service = await TestService.Start(new ServiceOptions { Demo = true });
        JsonNode[] markets = [];
        async Task<bool> AfterAWhile(Func<bool> holds)
        {
            service.Clock.Now += TimeSpan.FromSeconds(0.2);
            markets = [.. (await service.Client.Get("/v1/markets")).Is(200)["markets"].AsArray()];
            return holds();
        }

        await Shell.Until(() => AfterAWhile(() => markets.Count(market => (decimal)market["totals"]["takings"] > 0) == 5), "every market has takings");
        Assert.Equal(["matching", "pooling", "stock", "timing", "workforce"], markets.Select(market => (string)market["model"]).Order(StringComparer.Ordinal));
        Assert.All(markets, market => Assert.EndsWith("(simulated)", (string)market["title"], StringComparison.Ordinal));
        Assert.Empty(Directory.GetFileSystemEntries(service.Folder));

        // The sale of seats is the one market that the demo itself reopens.
        DemoMarket sale = DemoMarket.All().Single(demo => double.IsFinite(demo.People.Life));
        JsonNode Find(string name) => markets.SingleOrDefault(market => (string)market["name"] == name);
        string opened = (string)Find(sale.Name)["openedAt"];
        (await service.Client.Send("DELETE", "/v1/markets/demo-evening-rides")).Is(204);
        service.Clock.Now += TimeSpan.FromMinutes(5);
        await Shell.Until(() => AfterAWhile(() => Find(sale.Name) is { } again && (string)again["openedAt"] != opened), "the sale opens again");
        Assert.Null(Find("demo-evening-rides"));
    }
}
