using System.Text.Json.Nodes;
using Tarry.Server.Journal;

namespace Tarry.Server.Tests.Storage;

/// <summary>The service on PostgreSQL as it is deployed: with a standby, behind PgBouncer, and through outages.</summary>
public sealed class PostgresStoreTests(PostgresInstance postgres) : IClassFixture<PostgresInstance>
{
    [Fact]
    public async Task Order_WhileTheSynchronousStandbyIsDown_IsNeitherAcknowledgedNorShownUntilItIsSafe()
    {
        using PostgresInstance primary = new(), standby = new();
        string name = PostgresInstance.NameIn(primary.NewDatabase());
        await standby.Follow(primary);

        // The standby is listed first, and the node must find the primary.
        string url = $"postgres://tarry@127.0.0.1:{standby.Port},127.0.0.1:{primary.Port}/{name}?connect_timeout=5&command_timeout=2";
        using ServerProcess node = await ServerProcess.Start("--postgres", url, "--quote-seconds", "3600", "--failover-seconds", "60");
        Client client = node.Client;
        string market = await client.Open(Samples.Workforce);
        JsonNode[] quotes = [await client.Quote(market), await client.Quote(market)];
        Task<Answer> Order(int index) => client.Accept(quotes[index], key: $"order-{index}");
        Task<Answer> Read(int index) => client.Get($"/v1/orders/{JournalId.OrderId((string)quotes[index]["id"])}");
        async Task AssertNothingIsPromised(int index)
        {
            string[] reads = [$"/v1/markets/{market}/events", $"/v1/markets/{market}", "/healthz"];
            Answer[] answers = await Task.WhenAll([Order(index), Read(index), .. reads.Select(client.Get)]);
            Assert.All(answers, answer => answer.IsProblem(503, "unavailable"));
        }

        standby.Crash();
        (await Order(0)).IsProblem(503, "unavailable");
        Assert.Equal(1L, primary.Sql("SELECT count(*) FROM tarry_orders", name));
        await AssertNothingIsPromised(0);
        standby.Start();
        Answer acknowledged = await Insist(() => Order(0));
        Assert.Equal(201, acknowledged.Status);

        // With warnings off, and through a restart, which makes the commit visible however its wait ended.
        primary.Set("client_min_messages", "error");
        standby.Crash();
        (await Order(1)).IsProblem(503, "unavailable");
        primary.Crash();
        primary.Start();
        await AssertNothingIsPromised(1);
        primary.Crash();
        standby.Start();
        standby.Promote();

        Assert.Equal(acknowledged.Text, (await Insist(() => Read(0))).Text);
        (await Insist(() => Read(1))).IsProblem(404, "unknown-order");
        Assert.Equal(acknowledged.Text, (await Insist(() => Order(0))).Text);
        (await Insist(() => Order(1))).Is(201);
        Assert.Equal(2, Books.Field(await Books.Balance(client, market), "ordered", "order").Count());
    }

    [Fact]
    public async Task Requests_ThroughPgBouncerInTransactionMode_AllSucceed()
    {
        string program = Daemon.Find("pgbouncer"), name = PostgresInstance.NameIn(postgres.NewDatabase());
        using var folder = new TemporaryFolder();
        int port = Daemon.FreePort();
        string settings = folder.Write("pgbouncer.ini", $"""
            [databases]
            * = host=127.0.0.1 port={postgres.Port} user=tarry
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 3
            """);
        using var bouncer = new Daemon(program, Environment.IsPrivilegedProcess ? ["-u", "postgres", settings] : [settings]);
        await bouncer.UntilListening(port);
        await using TestService service = await TestService.Start(new() { Postgres = $"postgres://tarry@127.0.0.1:{port}/{name}" });
        string[] markets = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => service.Client.Open(Samples.Workforce)));

        await Task.WhenAll(markets.Select(async market =>
        {
            for (int order = 0; order < 25; order++)
            {
                await service.Client.Reread(await service.Client.Place(market));
            }
        }));

        Assert.Equal(150L, postgres.Sql("SELECT count(*) FROM tarry_orders", name));
    }

    [Fact]
    public async Task Health_WhileTheDatabaseIsReadOnly_Fails()
    {
        await using TestService service = await TestService.Start(new() { Postgres = postgres.NewDatabase() });
        JsonNode order = await service.Client.Place(await service.Client.Open(Samples.Workforce));
        Task UntilHealthIs(int status) => Shell.Until(
            async () => (await service.Client.Get("/healthz")).Status == status, $"health is {status}");

        postgres.Set("default_transaction_read_only", "on");
        try
        {
            await UntilHealthIs(503);
            await service.Client.Reread(order);
        }
        finally
        {
            postgres.Set("default_transaction_read_only", "off");
        }

        await UntilHealthIs(200);
    }

    [Fact]
    public async Task EventSource_BehindNginxAndThroughAnOutage_GetsEveryEventOnce()
    {
        string script = Daemon.ClientFile("follow-events.js");
        await using TestService service = await TestService.Start(new() { Postgres = postgres.NewDatabase() });
        string market = await service.Client.Open(Samples.Workforce);
        using Nginx proxy = await Nginx.Start(service.Url);
        using var source = new Daemon(Daemon.Find("node"), script, $"{proxy.Url}/v1/markets/{market}/events");
        await service.Client.Place(market);
        await source.UntilPrinted("3 ordered");

        // The first is the stream that breaks off, and the second a reconnection during the outage.
        postgres.Crash();
        try
        {
            await source.UntilPrinted("reconnecting", times: 2);
        }
        finally
        {
            postgres.Start();
        }

        (await Insist(() => service.Client.Send("DELETE", $"/v1/markets/{market}"))).Is(204);
        await source.UntilPrinted("5 closed");
        Assert.Equal(["1 priced", "2 quoted", "3 ordered", "4 released", "5 closed"], source.Lines.Where(line => line != "reconnecting"));
    }

    [Fact]
    public async Task Stream_AfterADumpIsRestored_RefusesAnIdOfTheLostEvents()
    {
        string first = postgres.NewDatabase(), restored = postgres.NewDatabase();
        await using TestService service = await TestService.Start(new() { Postgres = first });
        string market = await service.Client.Open(Samples.Workforce);
        await service.Stop();
        postgres.DumpAndRestore(PostgresInstance.NameIn(first), PostgresInstance.NameIn(restored));

        service.Options = new() { Postgres = restored };
        await service.InitializeAsync();
        await service.Client.Place(market);

        (await service.Client.Send("GET", $"/v1/markets/{market}/events", null, ("Last-Event-ID", "2"))).IsProblem(409, "other-history");
    }

    private static async Task<Answer> Insist(Func<Task<Answer>> send)
    {
        Answer answer = null;
        await Shell.Until(async () => (answer = await send()).Status != 503, "the service answers");
        return answer;
    }
}
