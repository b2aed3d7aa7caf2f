using System.Net.Http.Json;
using Tarry.Server.Settings;

namespace Tarry.Server.Tests.Api;

public sealed class GuardTests(GuardTests.Keyed keyed) : IClassFixture<GuardTests.Keyed>
{
    private const string FullKey = "full-key", QuoteKey = "quote-key";

    private Client Client => keyed.Service.Client;

    [Theory]
    [InlineData("GET", "/healthz", 200, 200)]
    [InlineData("GET", "/openapi/v1.json", 200, 200)]
    [InlineData("GET", "/docs/", 200, 200)]
    [InlineData("GET", "/metrics", 401, 200)]
    [InlineData("POST", "/v1/markets/city/quotes", 401, 200)]
    [InlineData("POST", "/v1/orders", 401, 400)]
    [InlineData("GET", "/v1/orders/x", 401, 404)]
    [InlineData("DELETE", "/v1/orders/x", 401, 404)]
    [InlineData("PUT", "/v1/markets/city", 401, 403)]
    [InlineData("PUT", "/v1/markets/city/plan", 401, 403)]
    [InlineData("DELETE", "/v1/markets/city", 401, 403)]
    [InlineData("POST", "/v1/markets/city/providers", 401, 403)]
    [InlineData("DELETE", "/v1/markets/city/providers/x", 401, 403)]
    [InlineData("GET", "/v1/markets", 401, 403)]
    [InlineData("GET", "/v1/markets/city", 401, 403)]
    [InlineData("GET", "/v1/markets/city/events", 401, 403)]
    public async Task Route_WithoutTheFullKey_GivesOnlyWhatTheKeyAllows(string method, string path, int withoutKey, int withQuoteKey)
    {
        foreach ((string key, int status) in new[] { (null, withoutKey), ("full-ke", withoutKey), (FullKey + "x", withoutKey), (QuoteKey, withQuoteKey) })
        {
            using var caller = new Client(keyed.Service.Url, key);
            Assert.Equal(status, (await caller.Send(method, path)).Status);
        }
    }

    [Theory]
    [InlineData("Host", "elsewhere.example", "foreign-host")]
    [InlineData("Host", "localhost.elsewhere.example", "foreign-host")]
    [InlineData("Host", "192.0.2.1", "foreign-host")]
    [InlineData("Origin", "https://elsewhere.example", "cross-site")]
    [InlineData("Origin", "http://127.0.0.1:1", "cross-site")]
    [InlineData("Origin", "null", "cross-site")]
    [InlineData("Sec-Fetch-Site", "cross-site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site", "cross-site")]
    public async Task Request_FromElsewhere_IsRefusedEvenWithTheKey(string header, string value, string problem)
    {
        (await Client.Send("POST", "/v1/markets/city/quotes", null, (header, value))).IsProblem(403, problem);
        (await Client.Send("GET", "/healthz", null, (header, value))).IsProblem(403, problem);
    }

    [Fact]
    public async Task Request_FromItsOwnPagesNamesOrALink_IsAnswered()
    {
        (string, string)[] link = [("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document")];
        (await Client.Send("POST", "/v1/markets/city/quotes", null, ("Origin", keyed.Service.Url), ("Sec-Fetch-Site", "same-origin"))).Is(200);
        (await Client.Send("POST", "/v1/markets/city/quotes", null, ("Host", "Pricing.Internal"), ("Origin", "https://pricing.internal"))).Is(200);
        (await Client.Send("GET", "/healthz", null, ("Host", "[::1]:80"))).Is(200);
        Assert.Equal(200, (await Client.Send("GET", "/docs/", null, link)).Status);
        (await Client.Send("GET", "/v1/markets", null, link)).IsProblem(403, "cross-site");
    }

    [Fact]
    public async Task Body_BeyondItsRoutesLimit_Gives413WhetherOrNotItsLengthIsStated()
    {
        (await Client.Ask("city", "{}".PadRight(ServiceLimits.RequestBytes))).Is(200);
        (await Client.Ask("city", "{}".PadRight(ServiceLimits.RequestBytes + 1))).IsProblem(413, "too-large");
        (await Client.Put("city", Samples.Workforce.PadRight(ServiceLimits.ScenarioBytes))).Is(200);
        (await Client.Put("city", Samples.Workforce.PadRight(8 * ServiceLimits.ScenarioBytes))).IsProblem(413, "too-large");
        using var chunked = new HttpRequestMessage(HttpMethod.Post, "/v1/markets/city/quotes")
        {
            Content = JsonContent.Create(new string('x', ServiceLimits.RequestBytes)),
        };
        chunked.Headers.Authorization = new("Bearer", FullKey);
        (await Client.Send(chunked)).IsProblem(413, "too-large");
    }

    [Fact]
    public async Task Route_UnknownOrWithTheWrongMethod_GivesProblemDetails()
    {
        (await Client.Get("/v1/nothing")).IsProblem(404, "unknown-route");
        (await Client.Send("PATCH", "/v1/markets/city")).IsProblem(405, "wrong-method");
    }

    [Fact]
    public async Task Limits_OnMarketsAndCrowds_RefuseOnlyWhatIsBeyondThem()
    {
        Answer[] made = await Task.WhenAll(Enumerable.Range(0, 6).Select(number => Client.Put($"extra-{number}", Samples.Workforce)));
        Assert.Equal(2, made.Count(answer => answer.Status == 201));
        Assert.All(made.Where(answer => answer.Status != 201), answer => answer.IsProblem(422, "too-many-markets"));

        string[] markets = [.. made.Where(answer => answer.Status == 201).Select(answer => (string)answer.Is(201)["name"])];
        await Task.WhenAll(Client.Place(markets[0]), Client.Place(markets[0]), Client.Provider(markets[1]), Client.Provider(markets[1]));
        (await Client.Accept(await Client.Quote(markets[0]))).IsProblem(429, "market-full");
        (await Client.Provider(markets[1])).IsProblem(429, "market-full");
        (await Client.Send("DELETE", $"/v1/markets/{markets[0]}")).Is(204);
        await Client.Open(Samples.Workforce);
    }

    [Fact]
    public async Task Rate_UsedUpWithoutAKey_LeavesTheKeysOwnRateAndTheHealthCheck()
    {
        await using TestService service = await TestService.Start(new() { ApiKeys = [FullKey], Limits = new() { Rate = 2 } });
        using var stranger = new Client(service.Url);

        Answer[] answers = await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => stranger.Get("/v1/markets")));

        Answer refused = answers.First(answer => answer.Status != 401);
        refused.IsProblem(429, "too-fast");
        Assert.NotNull(refused.Headers.RetryAfter);
        (await stranger.Get("/healthz")).Is(200);
        (await service.Client.Get("/v1/markets")).Is(200);
    }

    public sealed class Keyed : IAsyncLifetime
    {
        internal TestService Service { get; private set; }

        public async ValueTask InitializeAsync()
        {
            Service = await TestService.Start(
                new() { ApiKeys = [FullKey], QuoteKeys = [QuoteKey], AllowedHosts = ["pricing.internal"], Limits = new() { Markets = 3, Waiting = 2 } });
            (await Service.Client.Put("city", Samples.Workforce)).Is(201);
        }

        public ValueTask DisposeAsync() => Service.DisposeAsync();
    }
}
