using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Markets;

public sealed class FormerZonesTests(TestService service) : IClassFixture<TestService>
{
    private Client Client => service.Client;

    [Fact]
    public async Task Quote_InAnUnknownZone_ListsThePooledZonesToo()
    {
        string market = await Client.Open(Plan(("H", "H"), ("other", "Abbey Bridge")));

        var reply = await Client.Ask(market, """{"zone": "Nowhere"}""");

        Assert.Contains("Bridge", reply.IsProblem(422, "bad-input"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task FreeProvider_WhoseZoneIsPooled_MovesAndServesThePool()
    {
        string market = await Client.Open(Plan(("H", "H"), ("other", "A B")));
        await Client.Provider(market, """{"id": "ann", "zone": "H"}""");
        (await Client.Put(market, Plan(("other", "A B H")))).Is(200);
        await service.Restart();

        Assert.Equal("ann", (string)(await Client.Place(market, body: """{"zone": "H"}"""))["provider"]);
        Assert.Equal(["H", "other"], Books.Field(await Books.Balance(Client, market), "providerArrived", "zone"));
    }

    [Fact]
    public async Task FreeProvider_WhosePoolIsSplit_LeavesWithAReason()
    {
        string market = await Client.Open(Plan(("other", "A B")));
        await Client.Provider(market, """{"id": "ann", "zone": "A"}""");

        Assert.Equal(0, (int)(await Client.Put(market, Plan(("A", "A"), ("B", "B")))).Is(200)["freeProviders"]);
        Assert.Contains("no longer", Books.Field(await Books.Balance(Client, market), "providerLeft", "reason").Single(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Orders_InAPoolThatIsGone_AreServedByFreeAndArrivingProvidersOfItsGroundAlone()
    {
        const string InC = """{"zone": "C"}""";
        string market = await Client.Open(Plan(("H", "H"), ("other-1", "A B"), ("other-2", "C D")));
        JsonNode first = await Client.Place(market, body: InC), second = await Client.Place(market, body: InC), late = await Client.Quote(market, InC);
        await Client.Provider(market, """{"id": "ann", "zone": "A"}""");
        (await Client.Put(market, Plan(("H", "H"), ("other", "A B C D")))).Is(200);
        Assert.Equal("ann", (string)(await Client.Reread(first))["provider"]);
        (await Client.Put(market, Plan(("H", "H"), ("other", "A B C D E")))).Is(200);
        await service.Restart();

        Assert.Equal("free", (string)(await Client.Provider(market, """{"zone": "H"}""")).Is(201)["status"]);
        Assert.Equal((string)second["id"], (string)(await Client.Provider(market, InC)).Is(201)["orders"][0]);
        await Client.Provider(market, """{"id": "bob", "zone": "D"}""");
        Assert.Equal("bob", (string)(await Client.Reread((await Client.Accept(late)).Is(201)))["provider"]);
        await Books.Balance(Client, market);
    }

    /// <summary>A plan without menus, whose zones all have one sample zone's prices.</summary>
    private static string Plan(params (string Key, string Members)[] zones)
    {
        JsonNode plan = JsonNode.Parse(File.ReadAllText(Samples.Fixture("version-1/plan.json")));
        JsonNode[] cells = [.. plan["cells"].AsArray().Where(cell => (string)cell["zone"] == "Station")];
        (plan["zones"], plan["cells"]) = (new JsonArray(), new JsonArray());
        foreach ((string key, string members) in zones)
        {
            JsonArray listed = [.. members.Split(' ').Select(member => new JsonObject { ["zone"] = member })];
            plan["zones"].AsArray().Add(new JsonObject { ["zone"] = key, ["label"] = key, ["members"] = listed });
            foreach (JsonNode cell in cells.Select(cell => cell.DeepClone()))
            {
                (cell["zone"], cell["menus"]) = (key, new JsonArray());
                plan["cells"].AsArray().Add(cell);
            }
        }

        return plan.ToJsonString();
    }
}
