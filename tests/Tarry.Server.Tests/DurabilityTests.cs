using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Tarry.Server.Tests;

/// <summary>The real tool, on one machine, when things go wrong.</summary>
public sealed class DurabilityTests(ITestOutputHelper output)
{
    [Fact]
    public async Task Serve_KilledTwentyTimesUnderLoad_KeepsEveryAcknowledgedOrderOnce()
    {
        using var folder = new TemporaryFolder();
        var random = new Random(8);
        ServerProcess server = await ServerProcess.Start("--data", folder.Root, "--quote-seconds", "3600");
        try
        {
            string[] markets = [await server.Client.Open(Samples.Workforce), await server.Client.Open(Samples.Pooling)];
            await using var crowd = new BusyCallers(markets, 16, _ => server.IsKilled ? null : server.Url);
            for (int kill = 0; kill < 20; kill++)
            {
                await crowd.UntilAllMarketsTakeOrders();
                await Task.Delay(random.Next(250));
                using ServerProcess killed = server;
                killed.Kill();
                server = await ServerProcess.Start("--data", folder.Root, "--quote-seconds", "3600");
            }

            await crowd.UntilAllMarketsTakeOrders();
            await crowd.Finish();
            await Books.Match(server.Client, crowd);
            output.WriteLine($"{crowd.Orders.Count} orders, {crowd.Cancelled.Count} cancellations and {crowd.Providers.Count} providers were acknowledged.");
        }
        finally
        {
            server.Dispose();
        }
    }

    [Fact]
    public async Task Serve_DiskFull_Gives503AndLosesNothing()
    {
        Shell.Need(File.Exists("/usr/bin/prlimit"), "prlimit, to make a process's writes fail");
        using var folder = new TemporaryFolder();
        ProcessStartInfo start = ServerProcess.StartInfo("--data", folder.Root);

        // Otherwise the runtime keeps compiled code in a file, which the limit would hit too.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        using ServerProcess server = await ServerProcess.Start(start);
        string market = await server.Client.Open(Samples.Workforce);
        await using var crowd = new BusyCallers([market], 8, _ => server.Url);
        await crowd.UntilAllMarketsTakeOrders();

        Shell.Run("prlimit", "--pid", server.Id, "--fsize=1:");
        Answer refused = await server.Client.Ask(market);
        refused.IsProblem(503, "unavailable");
        Assert.NotNull(refused.Headers.RetryAfter);
        await server.Client.Reread(JsonNode.Parse(crowd.Orders.First().Reply));
        (await server.Client.Get("/healthz")).IsProblem(503, "unavailable");

        Shell.Run("prlimit", "--pid", server.Id, "--fsize=unlimited:");
        await crowd.UntilAllMarketsTakeOrders();
        (await server.Client.Get("/healthz")).Is(200);
        await crowd.Finish();
        await Books.Match(server.Client, crowd);
    }

    [Fact]
    public async Task Serve_AHundredClientsRaceForTheLastUnit_OneGetsIt()
    {
        using var folder = new TemporaryFolder();
        using ServerProcess server = await ServerProcess.Start("--data", folder.Root);
        await Race(server.Client);
    }

    [Fact]
    public async Task Serve_DeadlinePassesWhileItIsDown_HoldsTheAuctionWithoutARequest()
    {
        using var folder = new TemporaryFolder();
        JsonNode held;
        DateTime deadline;
        using (ServerProcess first = await ServerProcess.Start("--data", folder.Root))
        {
            // The deadline is brought forward only once the bid is in, however slow the machine is.
            string slow = Samples.LastUnit.With("timeUnit=hour"), market = await first.Client.Open(slow);
            held = await first.Client.Place(market, "hold-1");
            JsonNode state = await first.Client.Market(market);
            deadline = (DateTime)state["time"] + TimeSpan.FromSeconds(2);
            string soon = Tarry.Output.Format.Exact((deadline - (DateTime)state["openedAt"]).TotalHours);
            (await first.Client.Put(market, slow.With($"deadline={soon}", "arrivals.rate=40000"))).Is(200);
        }

        await Shell.Until(() => Task.FromResult(DateTime.UtcNow > deadline), "the deadline");
        using ServerProcess second = await ServerProcess.Start("--data", folder.Root);

        // Reading an order goes to the store, and does not wake its market.
        await Shell.Until(async () => (string)(await second.Client.Reread(held))["status"] == "served", "the bid is served");
        Assert.InRange((decimal)(await second.Client.Reread(held))["charge"], 50, (decimal)held["price"]);
    }

    [Fact]
    public async Task Serve_Terminated_FinishesItsRequestsAndEndsItsStreams()
    {
        Shell.Need(!OperatingSystem.IsWindows(), "POSIX signals");
        using var folder = new TemporaryFolder();
        using ServerProcess server = await ServerProcess.Start("--data", folder.Root);
        string market = await server.Client.Open(Samples.Workforce);
        Task<Answer> stream = server.Client.Send("GET", $"/v1/markets/{market}/events", null, ("Accept", "text/event-stream"));
        await using var crowd = new BusyCallers([market], 8, _ => server.Url);
        await crowd.UntilAllMarketsTakeOrders();

        server.Signal("TERM");

        Assert.Equal(0, await server.ExitCode());
        Assert.Equal(200, (await stream).Status);
        Assert.Equal(["tarry.db", "tarry.lock"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
        Assert.All(
            server.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            line => Assert.NotEqual("Error", (string)JsonNode.Parse(line)["LogLevel"]));
    }

    /// <summary>The clients are spread over the nodes.</summary>
    internal static async Task Race(params Client[] nodes)
    {
        string market = await nodes[0].Open(Samples.LastUnit);
        JsonNode[] quotes = await Task.WhenAll(Enumerable.Range(0, 100).Select(client => nodes[client % nodes.Length].Quote(market)));

        Answer[] answers = await Task.WhenAll(quotes.Select((quote, client) => nodes[client % nodes.Length].Accept(quote, "now")));

        Assert.Equal("served", (string)Assert.Single(answers, answer => answer.Status == 201).Is(201)["status"]);
        Assert.All(answers.Where(answer => answer.Status != 201), answer => answer.IsProblem(409, "offer-gone"));
        Assert.Single(Books.Field(await Books.Balance(nodes[^1], market), "charged", "order"));
        Assert.Empty((await nodes[0].Quote(market))["options"].AsArray());
    }
}
