namespace Tarry.Server.Tests.Cluster;

/// <summary>Two real nodes with their default settings, and a real PostgreSQL.</summary>
[Collection(nameof(WithPostgres))]
public sealed class FailoverTests(PostgresInstance postgres, ITestOutputHelper output)
{
    private static readonly TimeSpan Promised = TimeSpan.FromSeconds(10);

    [Fact]
    public async Task Cluster_NodesFrozenAndKilledAndPostgresCrashed_LosesAndDoublesNothing()
    {
        string database = postgres.NewDatabase();
        Task<ServerProcess> StartNode() => ServerProcess.Start("--postgres", database, "--quote-seconds", "3600");
        List<ServerProcess> started = [];
        try
        {
            // Together, so that both find the tables missing.
            ServerProcess[] nodes = await Task.WhenAll(Enumerable.Range(0, 2).Select(async _ => Note(started, await StartNode())));
            await UntilJoined(nodes);
            await DurabilityTests.Race(nodes[0].Client, nodes[1].Client);
            string[] markets = await OpenOnBoth(nodes);
            await using var crowd = new BusyCallers(markets, 12, attempt => nodes[attempt % nodes.Length].Url);
            async Task Survive(string outage)
            {
                TimeSpan taken = await crowd.UntilAllMarketsTakeOrders();
                output.WriteLine($"{outage}: all markets took orders again after {taken.TotalSeconds:0.0} s.");
                Assert.True(taken < Promised, $"{outage}: it took {taken}.");
            }

            // As behind a load balancer, callers leave a node that does not answer. Their requests that it holds are sent again to the other.
            await crowd.UntilAllMarketsTakeOrders();
            ServerProcess[] both = nodes;
            both[0].Signal("STOP");
            nodes = [both[1]];
            await Survive("A node frozen");

            // The thawed node still has its markets in memory, and requests to apply to them.
            nodes = both;
            both[0].Signal("CONT");
            await UntilJoined(both);
            await crowd.UntilAllMarketsTakeOrders();

            postgres.Crash();
            await Shell.Until(async () => (await both[0].Client.Get("/healthz")).Status == 503, "the health check fails");
            (await both[1].Client.Ask(markets[0])).IsProblem(503, "unavailable");
            await Task.Delay(TimeSpan.FromSeconds(6));
            postgres.Start();
            await Survive("PostgreSQL restarted");
            await UntilJoined(both);

            // It has had all markets since the other froze.
            both[1].Kill();
            await Survive("A node killed");

            // The last one leaves its row behind as active, and a new node must get past that.
            both[0].Kill();
            nodes = [Note(started, await StartNode())];
            await Survive("All nodes killed, and one started");

            await crowd.Finish();
            await Books.Match(nodes[0].Client, crowd);
            output.WriteLine($"{crowd.Orders.Count} orders were acknowledged.");
            using var folder = new TemporaryFolder();
            Assert.Equal(crowd.Orders.Count, (int)Tool.Run("export", "--postgres", database, "--out", folder.Root, "--json").Json()["orders"] - 1);
        }
        catch
        {
            started.ForEach(node => output.WriteLine($"Node {node.Url}:\n{string.Join('\n', node.Log.Split('\n').TakeLast(40).Select(line => line[..Math.Min(line.Length, 400)]))}"));
            throw;
        }
        finally
        {
            started.ForEach(node => node.Dispose());
        }
    }

    private static ServerProcess Note(List<ServerProcess> started, ServerProcess node)
    {
        lock (started)
        {
            started.Add(node);
        }

        return node;
    }

    private static Task UntilJoined(ServerProcess[] nodes) => Shell.Until(
        async () =>
            (await Task.WhenAll(nodes.Select(node => node.Client.Get("/healthz")))).All(
                health => health.Status == 200 && (int)health.Is(200)["nodes"] == nodes.Length),
        "the nodes know each other");

    /// <summary>Opens markets until each node is home to two, which its log shows.</summary>
    private static async Task<string[]> OpenOnBoth(ServerProcess[] nodes)
    {
        List<string>[] homes = [[], []];
        while (homes.Any(markets => markets.Count < 2))
        {
            string market = await nodes[0].Client.Open(homes.Sum(markets => markets.Count) % 2 == 0 ? Samples.Workforce : Samples.Pooling);
            int Home() => Array.FindIndex(nodes, node => node.Log.Contains(market, StringComparison.Ordinal));
            await Shell.Until(() => Task.FromResult(Home() >= 0), "a node logs the market");
            if (homes[Home()].Count < 2)
            {
                homes[Home()].Add(market);
            }
        }

        return [.. homes.SelectMany(markets => markets)];
    }
}
