using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Support;

/// <summary>
/// Customers and providers who keep markets busy through outages. As the manual advises, they send a request again with the same key
/// until it is answered, and they note every order and provider that was acknowledged.
/// </summary>
internal sealed class BusyCallers : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);
    private readonly Func<int, string> urlOf;
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Patience };
    private readonly ConcurrentDictionary<string, long> lastOrderSent = [];
    private readonly CancellationTokenSource abandoned = new();
    private readonly Task[] people;
    private volatile bool leaving;

    /// <param name="markets">Each gets the same number of people.</param>
    /// <param name="size">How many act at once.</param>
    /// <param name="urlOf">The node for a try, given a number that grows with each; null while none is up, since its port may be somebody else's by now.</param>
    public BusyCallers(IReadOnlyList<string> markets, int size, Func<int, string> urlOf)
    {
        (Markets, this.urlOf) = (markets, urlOf);
        people = [.. Enumerable.Range(0, size).Select(seed => Task.Run(() => Act(markets[seed % markets.Count], new Random(seed))))];
    }

    public IReadOnlyList<string> Markets { get; }

    public ConcurrentQueue<(string Key, string Request, string Reply)> Orders { get; } = [];

    public ConcurrentQueue<string> Cancelled { get; } = [];

    public ConcurrentQueue<(string Market, string Id)> Providers { get; } = [];

    /// <summary>Waits until every market has acknowledged an order that was sent after this call, and says how long that took.</summary>
    public async Task<TimeSpan> UntilAllMarketsTakeOrders()
    {
        long start = Stopwatch.GetTimestamp();
        await Shell.Until(
            async () =>
            {
                await Task.WhenAll(people.Where(person => person.IsFaulted));
                return Markets.All(market => lastOrderSent.GetValueOrDefault(market) > start);
            },
            "all markets take orders");
        return Stopwatch.GetElapsedTime(start);
    }

    /// <summary>Everybody finishes what they have begun, so that each request has its answer.</summary>
    public Task Finish()
    {
        leaving = true;
        return Task.WhenAll(people).WaitAsync(TimeSpan.FromSeconds(90));
    }

    public async ValueTask DisposeAsync()
    {
        await abandoned.CancelAsync();
        await Task.WhenAll(people).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        abandoned.Dispose();
        http.Dispose();
    }

    private async Task Act(string market, Random random)
    {
        while (!leaving)
        {
            JsonArray options = JsonNode.Parse((await Insist("POST", $"/v1/markets/{market}/quotes", null, null, random, 200)).Text)["options"].AsArray();
            if (options.Count > 0)
            {
                await Order(market, options.Parent, options[random.Next(options.Count)], random);
            }

            if (options.Count == 0 || random.NextDouble() < 0.8)
            {
                (_, string text, _) = await Insist("POST", $"/v1/markets/{market}/providers", null, Guid.NewGuid().ToString(), random, 201);
                Providers.Enqueue((market, (string)JsonNode.Parse(text)["id"]));
            }
        }
    }

    private async Task Order(string market, JsonNode quote, JsonNode option, Random random)
    {
        string key = Guid.NewGuid().ToString(), request = $$"""{"quote": "{{quote["id"]}}", "option": "{{option["id"]}}"}""";
        (int status, string text, long sent) = await Insist("POST", "/v1/orders", request, key, random, 201, 409);
        if (status == 409)
        {
            Assert.Contains("offer-gone", text, StringComparison.Ordinal);
            return;
        }

        JsonNode order = JsonNode.Parse(text);
        Assert.Equal((decimal)option["price"], (decimal)order["price"]);
        Orders.Enqueue((key, request, text));
        lastOrderSent[market] = sent;
        if (random.NextDouble() < 0.15 && (await Insist("DELETE", $"/v1/orders/{order["id"]}", null, null, random, 200, 409)).Status == 200)
        {
            Cancelled.Enqueue((string)order["id"]);
        }
    }

    private async Task<(int Status, string Text, long Sent)> Insist(string method, string path, string body, string key, Random random, params int[] expected)
    {
        for (int attempt = random.Next(1000); ; attempt++)
        {
            if (urlOf(attempt) is not { } url)
            {
                await Task.Delay(20, abandoned.Token);
                continue;
            }

            using var request = new HttpRequestMessage(new HttpMethod(method), url + path)
            {
                Content = body is null ? null : new StringContent(body),
            };
            request.Headers.TryAddWithoutValidation("Idempotency-Key", key is null ? [] : [key]);
            try
            {
                long sent = Stopwatch.GetTimestamp();
                using HttpResponseMessage response = await http.SendAsync(request, abandoned.Token);
                (int status, string text) = ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
                if (status != 503)
                {
                    Assert.True(expected.Contains(status), $"{method} {path} gave {status}: {text}");
                    return (status, text, sent);
                }
            }
            catch (Exception fault) when (fault is HttpRequestException or TaskCanceledException or IOException or System.Net.Sockets.SocketException)
            {
                // The node is down or frozen.
            }

            await Task.Delay(50, abandoned.Token);
        }
    }
}
