using System.Net.Http.Headers;
using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Support;

/// <summary>A caller of the service, who knows only HTTP and JSON.</summary>
internal sealed class Client(string url, string key = null) : IDisposable
{
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(url), Timeout = TimeSpan.FromMinutes(2) };

    public async Task<Answer> Send(string method, string path, string body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path)
        {
            Content = body is null ? null : new StringContent(body, null, "application/json"),
        };
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        foreach ((string name, string value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return await Send(request);
    }

    public async Task<Answer> Send(HttpRequestMessage request)
    {
        using HttpResponseMessage response = await Http.SendAsync(request);
        return new Answer(
            (int)response.StatusCode, await response.Content.ReadAsStringAsync(), response.Content.Headers.ContentType?.MediaType, response.Headers);
    }

    public Task<Answer> Get(string path) => Send("GET", path);

    public Task<Answer> Put(string market, string scenario) => Send("PUT", $"/v1/markets/{market}", scenario);

    /// <summary>Creates a market with a name of its own, and gives that name.</summary>
    public async Task<string> Open(string scenario)
    {
        string market = $"m-{Guid.NewGuid():N}"[..12];
        (await Put(market, scenario)).Is(201);
        return market;
    }

    public async Task<JsonNode> Market(string market) => (await Get($"/v1/markets/{market}")).Is(200);

    public Task<Answer> Ask(string market, string body = null) => Send("POST", $"/v1/markets/{market}/quotes", body);

    public async Task<JsonNode> Quote(string market, string body = null) => (await Ask(market, body)).Is(200);

    /// <summary>The first option unless one is named, with a new key unless one is given.</summary>
    public Task<Answer> Accept(JsonNode quote, string option = null, string key = null) => Send(
        "POST",
        "/v1/orders",
        new JsonObject { ["quote"] = (string)quote["id"], ["option"] = option ?? (string)quote["options"][0]["id"] }.ToJsonString(),
        ("Idempotency-Key", key ?? Guid.NewGuid().ToString()));

    public async Task<JsonNode> Place(string market, string option = null, string body = null) => (await Accept(await Quote(market, body), option)).Is(201);

    public async Task<JsonNode> Reread(JsonNode order) => (await Get($"/v1/orders/{order["id"]}")).Is(200);

    public Task<Answer> Cancel(JsonNode order) => Send("DELETE", $"/v1/orders/{order["id"]}");

    public Task<Answer> Provider(string market, string body = null) => Send("POST", $"/v1/markets/{market}/providers", body);

    /// <summary>"assign", "complete" or "refund", with a new key unless one is given.</summary>
    public Task<Answer> Tell(JsonNode order, string action, string body = null, string key = null) =>
        Send("POST", $"/v1/orders/{order["id"]}/{action}", body, ("Idempotency-Key", key ?? Guid.NewGuid().ToString()));

    public Task<Answer> SetRules(string market, string rules) => Send("PATCH", $"/v1/markets/{market}/rules", rules);

    public Task<Answer> ReportIdle(string market, string idle) => Send("PUT", $"/v1/markets/{market}/supply", $$"""{"idle": {{idle}} }""");

    public async Task<JsonNode> FirstOption(string market, string body = null) => (await Quote(market, body))["options"][0];

    public async Task<List<JsonNode>> Events(string market, long from = 1)
    {
        List<JsonNode> events = [];
        for (bool more = true; more;)
        {
            JsonNode page = (await Get($"/v1/markets/{market}/events?from={from}&limit=10000")).Is(200);
            events.AddRange(page["events"].AsArray());
            (from, more) = ((long)page["next"], (bool)page["more"]);
        }

        return events;
    }

    public void Dispose() => Http.Dispose();
}

internal sealed record Answer(int Status, string Text, string Type, HttpResponseHeaders Headers)
{
    public JsonNode Is(int status)
    {
        Assert.True(Status == status, $"Expected {status}, and got {Status}: {Text}");
        return Text.Length == 0 ? null : JsonNode.Parse(Text);
    }

    /// <summary>Checks for problem details of this kind, and gives their detail.</summary>
    public string IsProblem(int status, string name)
    {
        JsonNode problem = Is(status);
        Assert.Equal(("application/problem+json", $"urn:tarry:problem:{name}", status), (Type, (string)problem["type"], (int)problem["status"]));
        return (string)problem["detail"];
    }
}
