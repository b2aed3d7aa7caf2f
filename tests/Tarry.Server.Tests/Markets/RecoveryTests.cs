using System.Text.Json.Nodes;
using Tarry.Server.Markets;
using Tarry.Server.Storage;

namespace Tarry.Server.Tests.Markets;

/// <summary>Where these tests change a stored scenario behind the service's back, that stands for a later version whose solver gives other numbers.</summary>
public sealed class RecoveryTests(TestService service) : IClassFixture<TestService>
{
    private Client Client => service.Client;

    [Fact]
    public async Task Restart_AfterALongHistory_ReplaysOnlyItsEndAndQuotesAsIfItHadRunOn()
    {
        string learning = Samples.LastUnit.With("units=3", """arrivals={"kind": "gamma", "shape": 2, "rate": 1}""");
        string[] markets = [await Client.Open(Samples.Workforce), await Client.Open(learning)];
        await Parallel.ForAsync(
            0, MarketState.SnapshotEvery + 500, new ParallelOptions { MaxDegreeOfParallelism = 64 }, async (_, _) => await Client.Quote(markets[0]));
        service.Clock.Now += TimeSpan.FromDays(1);
        await Task.WhenAll(Enumerable.Range(0, 7).Select(_ => Client.Quote(markets[1])));
        JsonNode[] before = await Task.WhenAll(markets.Select(Client.Market));

        await service.Restart();

        await using (SqliteStore store = SqliteStore.OpenForReading(service.Folder))
        {
            Assert.InRange((await store.Load(markets[0])).Tail.Count, 1, 501);
        }

        Assert.Equal(before.Select(state => state.ToJsonString()), (await Task.WhenAll(markets.Select(Client.Market))).Select(state => state.ToJsonString()));
    }

    [Fact]
    public async Task Restart_WithASolverThatWouldHaveServedSooner_KeepsHistoryAndServesOnlyThoseStillThere()
    {
        string market = await Client.Open(Samples.Pooling.With("serviceCost=40"));
        await Client.Provider(market, """{"id": "gone"}""");
        JsonNode cancelled = await Client.Place(market, "wait-1");
        (await Client.Cancel(cancelled)).Is(200);
        (await Client.Send("DELETE", $"/v1/markets/{market}/providers/gone")).Is(200);
        JsonNode waiting = await Client.Place(market, "wait-1");
        await Client.Provider(market, """{"id": "there"}""");
        Assert.Equal("waiting", (string)(await Client.Reread(waiting))["status"]);
        List<JsonNode> history = await Client.Events(market);

        await service.Restart(() => Alter(market, "serviceCost\\u0022:40", "serviceCost\\u0022:0.01", "arrivalRate\\u0022:0.5", "arrivalRate\\u0022:0.0001"));

        List<JsonNode> events = await Books.Balance(Client, market);
        Assert.Equal(history.Select(happening => happening.ToJsonString()), events.Take(history.Count).Select(happening => happening.ToJsonString()));
        Assert.Equal([(string)waiting["id"]], Books.Field(events, "served", "order"));
        Assert.Equal(["there"], Books.Field(events, "served", "provider"));
        Assert.Equal("cancelled", (string)(await Client.Reread(cancelled))["status"]);
        await service.Restart();
        Assert.Equal(events.Count, (await Books.Balance(Client, market)).Count);
    }

    [Fact]
    public async Task Restart_WithASolverThatWouldNotHaveSold_NeverSellsTheUnitAgain()
    {
        string market = await Client.Open(Samples.LastUnit);
        (JsonNode late, JsonNode sold) = (await Client.Quote(market), await Client.Place(market, "now"));

        await service.Restart(() => Alter(market, "max\\u0022:100", "max\\u0022:900"));

        (await Client.Accept(late, "now")).IsProblem(409, "offer-gone");
        Assert.True(JsonNode.DeepEquals(sold, await Client.Reread(sold)));
    }

    [Fact]
    public async Task Restart_AfterAPeriodHasClosed_DecidesWithoutARequestAndDatesItWhenItFellDue()
    {
        string market = await Client.Open(Scenarios.Examples.Text("timing"));
        JsonNode order = await Client.Place(market, "wait", """{"demand": 1e6}""");
        DateTime opened = service.Clock.Now;

        await service.Restart(() => service.Clock.Now += TimeSpan.FromDays(400));

        await Shell.Until(async () => (string)(await Client.Reread(order))["status"] != "waiting", "the order is decided");
        Assert.Contains(((DateTime)(await Client.Reread(order))["closedAt"] - opened).TotalMinutes, new[] { 10.0, 20.0 });
    }

    private void Alter(string market, params string[] changes)
    {
        foreach (string[] change in changes.Chunk(2))
        {
            Assert.NotNull(service.Sql(
                $"UPDATE tarry_journal SET entry = replace(entry, '{change[0]}', '{change[1]}') WHERE market = '{market}' AND instr(entry, '{change[0]}') RETURNING 1"));
        }
    }
}
