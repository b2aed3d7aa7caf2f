using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Tarry.Server.Tests.Api;

public sealed class EventFeedTests(TestService service) : IClassFixture<TestService>
{
    private Client Client => service.Client;

    [Theory]
    [InlineData("", new[] { 1, 2, 3, 4, 5, 6, 7 }, 8, false)]
    [InlineData("from=0&limit=2", new[] { 1, 2 }, 3, true)]
    [InlineData("from=6&limit=2", new[] { 6, 7 }, 8, false)]
    [InlineData("after=6", new[] { 7 }, 8, false)]
    [InlineData("from=50", new int[0], 50, false)]
    [InlineData("type=served,priced", new[] { 1, 5 }, 8, false)]
    [InlineData("type=served,priced&limit=1&from=2", new[] { 5 }, 6, true)]
    public async Task Page_OfOneServedOrder_HoldsWhatWasAskedFor(string query, int[] sequences, int next, bool more)
    {
        JsonNode page = (await Client.Get($"/v1/markets/{await OneServedOrder()}/events?{query}")).Is(200);

        Assert.Equal(sequences, page["events"].AsArray().Select(happening => (int)happening["sequence"]));
        Assert.Equal((next, more), ((int)page["next"], (bool)page["more"]));
    }

    [Theory]
    [InlineData("from=-1")]
    [InlineData("after=9223372036854775807")]
    [InlineData("limit=0")]
    [InlineData("type=serve")]
    public async Task Page_BadQuery_IsRefused(string query) => (await Client.Get($"/v1/markets/any/events?{query}")).IsProblem(400, "bad-query");

    [Fact]
    public async Task Stream_Resumed_GivesTheRestAndThenWhatHappensNext()
    {
        string market = await OneServedOrder();
        using var request = new HttpRequestMessage(HttpMethod.Get, $"/v1/markets/{market}/events?from=1")
        {
            Headers = { { "Accept", "text/event-stream" }, { "Last-Event-ID", "5" } },
        };
        using HttpResponseMessage response = await Client.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));

        await Client.Place(market);

        List<SseItem<string>> items = await SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync(patience.Token).Take(4).ToListAsync();
        Assert.Equal(["6", "7", "8", "9"], items.Select(item => item.EventId));
        Assert.Equal((await Client.Events(market, from: 6)).Select(happening => happening.ToJsonString()), items.Select(item => item.Data));
    }

    [Fact]
    public async Task Metrics_CountAMarketsEventsAndMoney()
    {
        string market = await OneServedOrder();
        await Task.WhenAll(Client.Place(market), Client.Place(market));

        string[] lines = (await Client.Get("/metrics")).Text.Split('\n');

        Assert.Contains($$"""tarry_events_total{market="{{market}}",type="served"} 1""", lines);
        Assert.Contains($$"""tarry_takings_total{market="{{market}}"} 10""", lines);
        Assert.Contains($$"""tarry_waiting_orders{market="{{market}}"} 2""", lines);
        Assert.Contains($$"""tarry_free_providers{market="{{market}}"} 0""", lines);
        Assert.Contains(lines, line => line.StartsWith("tarry_request_duration_seconds_count{route=\"/v1/orders\",status=\"201\"}", StringComparison.Ordinal));
    }

    [Fact]
    public async Task OpenApi_NamesEveryRouteAndEveryKeyThatRepliesHave()
    {
        Answer answer = await Client.Get("/openapi/v1.json");
        JsonNode document = answer.Is(200), schemas = document["components"]["schemas"];
        string market = await OneServedOrder();

        Assert.Equal(24, document["paths"].AsObject().Sum(path => path.Value.AsObject().Count));
        Assert.All(Regex.Matches(answer.Text, "#/components/schemas/(\\w+)"), reference => Assert.NotNull(schemas[reference.Groups[1].Value]));
        JsonNode quote = await Client.Quote(market), state = await Client.Market(market);
        (string Schema, JsonNode Reply)[] replies =
            [("Quote", quote), ("QuoteOption", quote["options"][0]), ("Order", state["recentOrders"][0]), ("Market", state)];
        Assert.All(
            replies,
            pair =>
                Assert.Empty(pair.Reply.AsObject().Select(member => member.Key).Except(schemas[pair.Schema]["properties"].AsObject().Select(member => member.Key))));
        Assert.DoesNotMatch("(src|href)=\"(https?:)?//", (await Client.Get("/docs/")).Text);
    }

    // Its events are priced, quoted, ordered, providerArrived, served, charged and paid.
    private async Task<string> OneServedOrder()
    {
        string market = await Client.Open(Samples.Workforce);
        await Client.Place(market);
        await Client.Provider(market);
        return market;
    }
}
