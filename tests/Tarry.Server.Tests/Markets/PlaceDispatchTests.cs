using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Markets;

public sealed class PlaceDispatchTests(TestService service) : IClassFixture<TestService>
{
    // Along one road: Isle, then far away H, A and B. Isle, A and B share a price.
    private static readonly string Road = Samples.PlanOf(("H", "H>A"), ("other", "Isle A>B,H B>A"));

    private Client Client => service.Client;

    [Fact]
    public async Task Provider_OnTheFarSideOfAPool_IsNotSent()
    {
        string market = await Client.Open(Road);
        JsonNode order = await Order(market, "A");

        Assert.Equal("free", (string)(await Post(market, "far", "Isle"))["status"]);
        await service.Restart();
        Assert.Equal("waiting", (string)(await Order(market, "B"))["status"]);

        Assert.Equal("far", (string)(await Order(market, "isle"))["provider"]);
        Assert.Equal(("other", "A"), ((string)order["zone"], (string)order["place"]));
    }

    [Fact]
    public async Task Order_TakesAProviderOfItsOwnPlaceAndThenOfTheNearestNeighbour()
    {
        string market = await Client.Open(Road);
        await Post(market, "in-H", "H");
        await Post(market, "in-B", "B");
        await Post(market, "in-A", "A");

        List<string> sent = [];
        for (int order = 0; order < 4; order++)
        {
            sent.Add((string)(await Order(market, "A"))["provider"]);
            await (order == 1 ? service.Restart() : Task.CompletedTask);
        }

        Assert.Equal(["in-A", "in-B", "in-H", null], sent);
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task Provider_TakesATripOfTheirOwnPlaceAndThenTheOldestWithinReach()
    {
        string market = await Client.Open(Road);
        JsonNode[] orders = [await Order(market, "Isle"), await Order(market, "H"), await Order(market, "B"), await Order(market, "A")];

        foreach (int expected in new[] { 3, 1, 2 })
        {
            Assert.Equal((string)orders[expected]["id"], (string)(await Post(market, "ann", "A"))["orders"][0]);
        }

        Assert.Equal("free", (string)(await Post(market, "ann", "A"))["status"]);
        Assert.Equal((string)orders[0]["id"], (string)(await Post(market, "ann", "Isle"))["orders"][0]);
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task People_WhenAPlanRegroupsOrDropsTheirPlaces_AreStillPairedByPlace()
    {
        string market = await Client.Open(Samples.PlanOf(("H", "H"), ("pool-1", "A B C D")));
        JsonNode inA = await Order(market, "A"), inD = await Order(market, "D");
        await Post(market, "in-B", "B");
        await Post(market, "in-C", "C");
        await Post(market, "in-H", "H");

        (await Client.Put(market, Samples.PlanOf(("A", "A>B"), ("pool-2", "B H")))).Is(200);
        await service.Restart();

        Assert.Equal("in-B", (string)(await Client.Reread(inA))["provider"]);
        Assert.Equal((string)inD["id"], (string)(await Post(market, "in-D", "D"))["orders"][0]);
        Assert.Equal("in-H", (string)(await Order(market, "H"))["provider"]);
        Assert.Equal(0, (int)(await Client.Market(market))["freeProviders"]);
        await Books.Balance(Client, market);
    }

    [Fact]
    public async Task Rules_SwitchedToPoolsAndBack_KeepEachFreeProviderOnce()
    {
        string market = await Client.Open(Road);
        JsonNode order = await Order(market, "A");
        await Post(market, "first", "Isle");
        await Post(market, "second", "Isle");

        (await Client.SetRules(market, """{"dispatchByPool": true}""")).Is(200);
        Assert.Equal("first", (string)(await Client.Reread(order))["provider"]);
        (await Client.SetRules(market, """{"dispatchByPool": false}""")).Is(200);
        await service.Restart();

        Assert.Null((await Order(market, "A"))["provider"]);
        Assert.Equal("second", (string)(await Order(market, "Isle"))["provider"]);
        await Books.Balance(Client, market);
    }

    private Task<JsonNode> Order(string market, string zone) => Client.Place(market, body: $$"""{"zone": "{{zone}}"}""");

    private async Task<JsonNode> Post(string market, string id, string zone) =>
        (await Client.Provider(market, $$"""{"id": "{{id}}", "zone": "{{zone}}"}""")).Is(201);
}
