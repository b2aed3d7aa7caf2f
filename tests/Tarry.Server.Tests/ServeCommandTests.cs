using System.Diagnostics;
using System.Net;

namespace Tarry.Server.Tests;

public sealed class ServeCommandTests
{
    [Fact]
    public async Task Serve_APlanWithKeys_QuotesItAndKeepsItsVersionOverARestart()
    {
        using var folder = new TemporaryFolder();
        ProcessStartInfo start = ServerProcess.StartInfo(Samples.Fixture("version-1/plan.json"), "--data", folder.PathOf("new/data"), "--log-level", "debug");
        (start.Environment["TARRY_API_KEY"], start.Environment["TARRY_QUOTE_KEY"], start.WorkingDirectory) = ("full-secret", "quote-secret", folder.Root);
        for (int run = 0; run < 2; run++)
        {
            using ServerProcess server = await ServerProcess.Start(start);
            using var app = new Client(server.Url, "quote-secret");

            Assert.Equal(1, (int)(await app.Place("plan", body: """{"zone": "Station"}"""))["version"]);
            (await app.Put("plan", Samples.Workforce)).IsProblem(403, "quoting-key");
            Assert.Equal(run + 1, (int)(await server.Client.Market("plan"))["waiting"]);
            await Shell.Until(() => Task.FromResult(server.Log.Contains("gave 403", StringComparison.Ordinal)), "the request is logged");
            Assert.DoesNotContain("secret", server.Log, StringComparison.Ordinal);
            if (run == 0)
            {
                AssertRefused("--urls", "--data", folder.PathOf("other"), "--urls", server.Url);
                AssertRefused("Another service", "--data", folder.PathOf("new/data"));
            }
        }
    }

    [Theory]
    [InlineData("TARRY_API_KEY", "--urls", "http://0.0.0.0:0")]
    [InlineData("--quote-seconds", "--quote-seconds", "0")]
    [InlineData("--demo", "--demo")]
    [InlineData("--postgres", "--postgres", "nonsense")]
    [InlineData("--node-address", "--postgres", "Host=127.0.0.1", "--node-address", "0.0.0.0:1")]
    [InlineData("missing.json", "missing.json")]
    public void Serve_BadUsage_ExitsWith2AndMakesNothing(string named, params string[] arguments)
    {
        using var folder = new TemporaryFolder();

        AssertRefused(named, [.. arguments, "--data", folder.PathOf("data")]);

        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData("TARRY_API_KEY", "")]
    [InlineData("TARRY_API_KEY", " ")]
    [InlineData("TARRY_API_KEYS", ",")]
    [InlineData("TARRY_QUOTE_KEY", "")]
    public void Serve_WithAnEmptyKey_DoesNotStart(string variable, string value)
    {
        using var folder = new TemporaryFolder();
        ProcessStartInfo start = ServerProcess.StartInfo("--data", folder.Root);
        start.Environment[variable] = value;

        ToolRun run = Tool.Run(start);

        Assert.True(run.ExitCode == 2 && run.Error.Contains("holds no key", StringComparison.Ordinal), run.Error);
    }

    [Fact]
    public async Task Serve_WithSeveralKeysAndACollector_TakesEachKeySendsTracesAndOpensOnePort()
    {
        const string TraceId = "4bf92f3577b34da6a3ce929d0e0e4736";
        using var folder = new TemporaryFolder();
        string collectorUrl = $"http://127.0.0.1:{Daemon.FreePort()}/";
        using var collector = new HttpListener { Prefixes = { collectorUrl } };
        collector.Start();
        ProcessStartInfo start = ServerProcess.StartInfo(folder.Write("city.json", Samples.Workforce), "--data", folder.PathOf("data"));
        start.Environment["TARRY_API_KEY"] = "old,key";
        start.Environment["TARRY_API_KEYS"] = "new, newer";
        start.Environment["TARRY_QUOTE_KEYS"] = "app";
        start.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collectorUrl;
        start.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        start.Environment["OTEL_BSP_SCHEDULE_DELAY"] = "100";
        using ServerProcess server = await ServerProcess.Start(start);

        await server.Client.Send("POST", "/v1/markets/workforce/quotes", null, ("traceparent", $"00-{TraceId}-00f067aa0ba902b7-01"));
        using var sent = new MemoryStream();
        await Shell.Until(
            async () =>
            {
                HttpListenerContext export = await collector.GetContextAsync().WaitAsync(TimeSpan.FromMinutes(1));
                await export.Request.InputStream.CopyToAsync(sent);
                export.Response.Close();
                return sent.ToArray().AsSpan().IndexOf("/v1/markets/{market}/quotes"u8) >= 0;
            },
            "the request's span arrives");
        Assert.Equal(2, sent.ToArray().AsSpan().Count(Convert.FromHexString(TraceId)));
        Assert.True(sent.ToArray().AsSpan().IndexOf("market quote"u8) >= 0);

        foreach ((string key, int status) in new[] { ("old,key", 200), ("new", 200), ("newer", 200), ("app", 403), ("old", 401) })
        {
            using var caller = new Client(server.Url, key);
            (await caller.Get("/v1/markets")).Is(status);
        }

        Assert.SkipUnless(OperatingSystem.IsLinux(), "The ports are read from /proc.");
        Assert.Equal([new Uri(server.Url).Port], ListeningPorts(server.Id));
    }

    private static IEnumerable<int> ListeningPorts(string process)
    {
        const string Listening = "0A";
        HashSet<string> open = [.. new DirectoryInfo($"/proc/{process}/fd").GetFileSystemInfos().Select(file => file.LinkTarget)];
        return new[] { "tcp", "tcp6" }.Select(table => $"/proc/{process}/net/{table}").Where(File.Exists).SelectMany(File.ReadLines)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(socket => socket[3] == Listening && open.Contains($"socket:[{socket[9]}]"))
            .Select(socket => Convert.ToInt32(socket[1].Split(':')[1], 16));
    }

    private static void AssertRefused(string named, params string[] arguments)
    {
        ToolRun run = Tool.Run(ServerProcess.StartInfo(arguments));
        Assert.True(
            run.ExitCode == 2 && run.Error.Contains(named, StringComparison.Ordinal) && !run.Error.Contains("   at ", StringComparison.Ordinal),
            run.Error);
    }
}
