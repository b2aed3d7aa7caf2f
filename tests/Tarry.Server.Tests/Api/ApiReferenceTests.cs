using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Api;

/// <summary>What the service says of itself, as other projects' tools read it.</summary>
public sealed class ApiReferenceTests(TestService service) : IClassFixture<TestService>
{
    private Client Client => service.Client;

    [Fact]
    public async Task OpenApi_PassesRedocly_AndATypeScriptClientGeneratedFromItCompletesAnOrder()
    {
        using var folder = new TemporaryFolder();
        Directory.CreateSymbolicLink(folder.PathOf("node_modules"), Daemon.ClientFile("node_modules"));
        File.Copy(Daemon.ClientFile("checkout.mts"), folder.PathOf("checkout.mts"));
        folder.Write("openapi.json", (await Client.Get("/openapi/v1.json")).Text);
        string Node(params string[] arguments)
        {
            var start = new ProcessStartInfo(Daemon.Find("node"), arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = folder.Root,
                Environment = { ["REDOCLY_TELEMETRY"] = "off", ["REDOCLY_SUPPRESS_UPDATE_NOTICE"] = "true" },
            };
            ToolRun run = Tool.Run(start);
            Assert.True(run.ExitCode == 0, run.Output + run.Error);
            return run.Output;
        }

        Assert.Equal(
            0, (int)JsonNode.Parse(Node("node_modules/.bin/redocly", "lint", "openapi.json", "--format", "json"))["totals"]["errors"]);
        Node("node_modules/.bin/openapi-typescript", "openapi.json", "--output", "tarry.d.ts");
        Node("node_modules/.bin/tsc", "checkout.mts", "--strict", "--skipLibCheck", "--target", "es2022", "--module", "nodenext");
        string printed = Node("-e", "import('./checkout.mjs').then(app => app.checkOut(process.argv[1])).then(console.log)", service.Url);

        Assert.Equal("completed 7.5 6.5 refunded", printed.Trim());
    }

    [Fact]
    public async Task Links_BehindNginx_HaveItsSchemeAndPrefix()
    {
        using Nginx proxy = await Nginx.Start(service.Url);
        using var outside = new Client(proxy.Url);
        JsonNode quote = await Client.Quote(await Client.Open(Samples.Workforce));

        Answer ordered = await outside.Send(
            "POST", "/pricing/v1/orders", $$"""{"quote": "{{quote["id"]}}", "option": "standard"}""", ("Idempotency-Key", "behind-nginx"));

        Assert.Equal(ordered.Text, (await outside.Get(ordered.Headers.Location.OriginalString)).Text);
        Assert.Equal(
            "https" + proxy.Url["http".Length..], (string)(await outside.Get("/pricing/openapi/v1.json")).Is(200)["servers"][0]["url"]);
    }

    [Fact]
    public async Task Links_WithAPublicUrlOrAMalformedPrefix_UseTheUrlOrNoPrefix()
    {
        await using TestService named = await TestService.Start(new() { PublicUrl = new Uri("https://localhost/pricing/") });

        Answer malformed = await Client.Send("GET", "/openapi/v1.json", null, ("X-Forwarded-Prefix", "//localhost"));

        Assert.Equal("https://localhost/pricing", (string)(await named.Client.Get("/openapi/v1.json")).Is(200)["servers"][0]["url"]);
        Assert.Equal(service.Url, (string)malformed.Is(200)["servers"][0]["url"]);
    }

    [Fact]
    public async Task Metrics_PassPromtool_ButForTheRuntimesFourReleasedNames()
    {
        // Prometheus keeps the ending _count for histograms, but users' dashboards read these gauges by their released names.
        string[] released = ["dotnet_assembly_count", "dotnet_process_cpu_count", "dotnet_thread_pool_thread_count", "dotnet_timer_count"];
        string program = Daemon.Find("promtool");
        using var folder = new TemporaryFolder();
        JsonNode order = await Client.Place(await Client.Open(Samples.Workforce));
        await Client.Tell(order, "assign", """{"provider": "ann"}""");
        await Client.Tell(order, "complete", """{"distance": 1}""");
        string metrics = folder.Write("metrics", (await Client.Get("/metrics")).Text);

        ToolRun lint = Tool.Run(new ProcessStartInfo("sh", ["-c", "\"$0\" check metrics < \"$1\"", program, metrics])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

        Assert.Equal(
            released.Select(name => $"{name} non-histogram and non-summary metrics should not have \"_count\" suffix"),
            (lint.Output + lint.Error).Split('\n', StringSplitOptions.RemoveEmptyEntries).Order(StringComparer.Ordinal));
    }
}
