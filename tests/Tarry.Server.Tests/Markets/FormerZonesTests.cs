using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Markets;

public sealed class FormerZonesTests(TestService service) : IClassFixture<TestService>
{
    private Client Client => service.Client;

    [Fact]
    public async Task Quote_InAnUnknownZone_ListsThePooledZonesToo()
    {
        string market = await OpenByPool(Samples.PlanOf(("H", "H"), ("other", "Abbey Bridge")));

        var reply = await Client.Ask(market, """{"zone": "Nowhere"}""");

        Assert.Contains("Bridge", reply.IsProblem(422, "bad-input"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task FreeProvider_WhoseZoneIsPooled_MovesAndServesThePool()
    {
        string market = await OpenByPool(Samples.PlanOf(("H", "H"), ("other", "A B")));
        await Client.Provider(market, """{"id": "ann", "zone": "H"}""");
        (await Client.Put(market, Samples.PlanOf(("other", "A B H")))).Is(200);
        await service.Restart();

        Assert.Equal("ann", (string)(await Client.Place(market, body: """{"zone": "H"}"""))["provider"]);
        Assert.Equal(["H", "other"], Books.Field(await Books.Balance(Client, market), "providerArrived", "zone"));
    }

    [Fact]
    public async Task FreeProvider_WhosePoolIsSplit_LeavesWithAReason()
    {
        string market = await OpenByPool(Samples.PlanOf(("other", "A B")));
        await Client.Provider(market, """{"id": "ann", "zone": "A"}""");

        Assert.Equal(0, (int)(await Client.Put(market, Samples.PlanOf(("A", "A"), ("B", "B")))).Is(200)["freeProviders"]);
        Assert.Contains("no longer", Books.Field(await Books.Balance(Client, market), "providerLeft", "reason").Single(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Orders_InAPoolThatIsGone_AreServedByFreeAndArrivingProvidersOfItsGroundAlone()
    {
        const string InC = """{"zone": "C"}""";
        string market = await OpenByPool(Samples.PlanOf(("H", "H"), ("other-1", "A B"), ("other-2", "C D")));
        JsonNode first = await Client.Place(market, body: InC), second = await Client.Place(market, body: InC), late = await Client.Quote(market, InC);
        await Client.Provider(market, """{"id": "ann", "zone": "A"}""");
        (await Client.Put(market, Samples.PlanOf(("H", "H"), ("other", "A B C D")))).Is(200);
        Assert.Equal("ann", (string)(await Client.Reread(first))["provider"]);
        (await Client.Put(market, Samples.PlanOf(("H", "H"), ("other", "A B C D E")))).Is(200);
        await service.Restart();

        Assert.Equal("free", (string)(await Client.Provider(market, """{"zone": "H"}""")).Is(201)["status"]);
        Assert.Equal((string)second["id"], (string)(await Client.Provider(market, InC)).Is(201)["orders"][0]);
        await Client.Provider(market, """{"id": "bob", "zone": "D"}""");
        Assert.Equal("bob", (string)(await Client.Reread((await Client.Accept(late)).Is(201)))["provider"]);
        await Books.Balance(Client, market);
    }

    private async Task<string> OpenByPool(string plan)
    {
        string market = await Client.Open(plan);
        (await Client.SetRules(market, """{"dispatchByPool": true}""")).Is(200);
        return market;
    }
}
