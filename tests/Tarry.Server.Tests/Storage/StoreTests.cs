using Microsoft.Data.Sqlite;
using Npgsql;
using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Tests.Storage;

[Collection(nameof(WithPostgres))]
public sealed class StoreTests(PostgresInstance postgres)
{
    [Theory]
    [InlineData("PRAGMA user_version = 99", "A later version")]
    [InlineData("PRAGMA application_id = 7", "another program's")]
    [InlineData(null, "cannot be opened")]
    public async Task Sqlite_FileThatIsNotThisVersions_IsRefusedUntouched(string? change, string cause)
    {
        using var folder = new TemporaryFolder();
        await SqliteStore.Open(folder.Root).DisposeAsync();
        string path = change is null ? folder.Write(SqliteStore.FileName, new string('x', 5000)) : folder.PathOf(SqliteStore.FileName);
        if (change is not null)
        {
            using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
            connection.Open();
            using var command = new SqliteCommand(change, connection);
            command.ExecuteNonQuery();
        }

        byte[] before = File.ReadAllBytes(path);

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => SqliteStore.Open(folder.Root)).Cause, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(path));
    }

    [Fact]
    public async Task Sqlite_FolderInUse_IsRefusedToAWriterButNotToAReader()
    {
        using var folder = new TemporaryFolder();
        await using SqliteStore first = SqliteStore.Open(folder.Root);

        Assert.Contains("Another service", Assert.Throws<BadInputException>(() => SqliteStore.Open(folder.Root)).Cause, StringComparison.Ordinal);
        await using SqliteStore reader = SqliteStore.OpenForReading(folder.Root);
        Assert.Empty(await reader.Markets());
    }

    [Fact]
    public async Task Sqlite_ClosedUnderManyWriters_KeepsExactlyWhatItAcknowledged()
    {
        using var folder = new TemporaryFolder();
        SqliteStore store = SqliteStore.Open(folder.Root);
        long[] heads = new long[8];
        async Task WriteUntilClosed(int market)
        {
            while (true)
            {
                await store.Write(QuoteCommit($"m{market}", heads[market] + 1));
                heads[market]++;
                await Task.Yield();
            }
        }

        Task[] writers = [.. heads.Select((_, market) => Task.Run(() => WriteUntilClosed(market)))];
        await Shell.Until(() => Task.FromResult(heads.Min() >= 10), "every market has had its turns");
        await store.DisposeAsync();

        await using SqliteStore reader = SqliteStore.OpenForReading(folder.Root);
        for (int market = 0; market < heads.Length; market++)
        {
            await Assert.ThrowsAsync<StoreException>(() => writers[market]);
            Assert.Equal(heads[market], await reader.Head($"m{market}"));
        }
    }

    [Fact]
    public async Task Sqlite_LookUpsOfTheWriterAndOfAReader_FindTheSameRowsOnce()
    {
        using var folder = new TemporaryFolder();
        await using SqliteStore writer = SqliteStore.Open(folder.Root);
        var kept = new KeptReply("it's \"a\" key", "order é", 201, "{}"u8.ToArray(), DateTime.UnixEpoch);
        var order = new Order { Id = "o-1", Price = 2.50m };
        await writer.Write(QuoteCommit("city", 1) with { Replies = [kept], Orders = new Dictionary<long, Order> { [1] = order } });
        await using SqliteStore reader = SqliteStore.OpenForReading(folder.Root);

        foreach (SqliteStore store in new[] { writer, reader })
        {
            KeptReply found = Assert.Single(await store.Replies([kept.Key, "other", kept.Key]));
            Assert.Equal(kept.Body, found.Body);
            Assert.Equal(kept, found with { Body = kept.Body });
            Assert.Equal(order, Assert.Single(await store.Orders("city", [1, 2, 1])));
            Assert.Equal(1, Assert.Single(await store.Quotes("city", [1, 2, 1])).Event.Sequence);
            Assert.Empty(await store.Quotes("town", [1]));
        }
    }

    [Fact]
    public async Task Postgres_OpenedByManyAtOnce_GetsItsTablesOnceAndRefusesALaterSchema()
    {
        string database = postgres.NewDatabase();
        await Task.WhenAll(Enumerable.Range(0, 6).Select(async _ => await (await PostgresStore.Open(database)).DisposeAsync()));

        await using NpgsqlDataSource source = Postgres.Connect(database, connections: 1);
        await using NpgsqlCommand command = source.Command("UPDATE tarry_schema SET version = 99");
        Assert.Equal(1, await command.ExecuteNonQueryAsync());
        Assert.Contains("A later version", (await Assert.ThrowsAsync<BadInputException>(() => PostgresStore.Open(database))).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Sqlite_WhileAnotherProgramHoldsItsLock_WaitsAndLosesNoRequest()
    {
        await using TestService service = await TestService.Start();
        string market = await service.Client.Open(Samples.Workforce);
        using var outside = new SqliteConnection($"Data Source={Path.Combine(service.Folder, SqliteStore.FileName)};Pooling=false");
        outside.Open();
        Task<Answer> asked;
        using (outside.BeginTransaction())
        {
            asked = service.Client.Ask(market);
            await Task.Delay(300);
        }

        (await asked).Is(200);
        for (int checkpoint = 0; checkpoint < 10; checkpoint++)
        {
            Task quotes = Task.WhenAll(Enumerable.Range(0, 20).Select(_ => service.Client.Quote(market)));
            service.Sql("PRAGMA wal_checkpoint(TRUNCATE)");
            await quotes;
        }
    }

    [Fact]
    public void Url_WithLibpqsParametersOrSeveralHosts_IsRead()
    {
        NpgsqlConnectionStringBuilder read = Postgres.Read(
            "postgres://ann@127.0.0.1:5433,[::1]:5434/db?connect_timeout=7&sslrootcert=%2Fca.pem&target_session_attrs=read-write"
            + "&application_name=shop&channel_binding=require&keepalives=1&options=-c%20search_path%3Dtarry");

        Assert.Equal(("127.0.0.1:5433,[::1]:5434", 7, "/ca.pem"), (read.Host, read.Timeout, read.RootCertificate));
        Assert.Equal(("read-write", "shop", "-c search_path=tarry"), (read.TargetSessionAttributes, read.ApplicationName, read.Options));
        Assert.Equal(("::1", 5432), (Postgres.Read("postgres://[::1]/db").Host, Postgres.Read("postgres://[::1]/db").Port));
        Postgres.Connect("postgres://127.0.0.1/db?target_session_attrs=read-write", connections: 1).Dispose();
        Assert.Contains("colour", Assert.Throws<BadInputException>(() => Postgres.Read("postgres://h/db?colour=red")).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Connection_AsAUrlOrMalformed_IsReadOrRefusedWithoutShowingThePassword()
    {
        NpgsqlConnectionStringBuilder read = Postgres.Read("postgresql://ann:p%40ss:1@127.0.0.1:6543/my%20db?sslmode=verify-full");
        Assert.Equal(
            ("127.0.0.1", 6543, "ann", "p@ss:1", "my db", SslMode.VerifyFull),
            (read.Host, read.Port, read.Username, read.Password, read.Database, read.SslMode));

        Assert.DoesNotContain(
            "secret", Assert.Throws<BadInputException>(() => Postgres.Connect("Pasword=secret", connections: 1)).Message, StringComparison.Ordinal);
    }

    private static Commit QuoteCommit(string market, long sequence) =>
        new(market, new MarketHeader { Head = sequence }, [new Entry(new LiveEvent { Sequence = sequence, Type = EventType.Quoted })]);
}
