using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Markets;

public sealed class MarketStateTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Town = Samples.PlanOf(("H", "H"));

    private Client Client => service.Client;

    [Fact]
    public async Task Order_ThatNobodyServes_IsReleasedAfterADayWithoutARequest()
    {
        string market = await Client.Open(Town);
        JsonNode order = await Client.Place(market);
        (await Client.SetRules(market, """{"releaseAfterSeconds": 0}""")).Is(200);
        JsonNode patient = await Client.Place(market);
        Assert.Equal(service.Clock.Now.AddDays(1), (DateTime)order["expiresAt"]);

        await service.Restart(() => service.Clock.Now += TimeSpan.FromDays(30));

        await Shell.Until(async () => (string)(await Client.Reread(order))["status"] == "released", "the order is released");
        Assert.Equal((DateTime)order["expiresAt"], (DateTime)(await Client.Reread(order))["closedAt"]);
        await service.Restart();
        Assert.Equal((string)patient["id"], (string)(await Client.Provider(market)).Is(201)["orders"].AsArray().Single());
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task Clock_SetAheadAndCorrected_IsFollowedByPricesQuotesAndOrders()
    {
        string market = await Client.Open(Town);
        DateTime real = service.Clock.Now;
        decimal usual = (decimal)(await Client.FirstOption(market))["price"];
        service.Clock.Now = real.AddHours(740);
        JsonNode ahead = await Client.Quote(market), order = await Client.Place(market);
        Assert.NotEqual(usual, (decimal)ahead["options"][0]["price"]);

        await service.Restart(() => service.Clock.Now = real);
        JsonNode quote = await Client.Quote(market);

        Assert.Equal((usual, real), ((decimal)quote["options"][0]["price"], (DateTime)quote["quotedAt"]));
        (await Client.Accept(ahead)).IsProblem(410, "quote-expired");
        Assert.Contains("clock was set back", (string)(await Client.Market(market))["warnings"][0], StringComparison.Ordinal);
        await service.Restart(() => service.Clock.Now += TimeSpan.FromMinutes(3));
        (await Client.Accept(quote)).IsProblem(410, "quote-expired");
        Assert.Equal(real.AddDays(1), (DateTime)(await Client.Reread(order))["expiresAt"]);
        await Books.Balance(Client, market);
    }
}
