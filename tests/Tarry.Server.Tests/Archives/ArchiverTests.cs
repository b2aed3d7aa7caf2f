using System.Text.Json.Nodes;
using Tarry.Server.Archives;
using Tarry.Server.Export;
using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Tests.Archives;

public sealed class ArchiverTests(PostgresInstance postgres) : IClassFixture<PostgresInstance>
{
    private const string Ann = """{"provider": "ann"}""";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Retention_OverAWeek_KeepsTheStoreLevelAndTheExportWhole(bool inPostgres)
    {
        using var archive = new TemporaryFolder();
        string database = inPostgres ? postgres.NewDatabase() : null;
        await using TestService service = await TestService.Start(
            new() { Postgres = database, Retention = TimeSpan.FromDays(2), ArchiveFolder = archive.Root });
        object Sql(string sql) => inPostgres ? postgres.Sql(sql, PostgresInstance.NameIn(database)) : service.Sql(sql);
        long Rows(string table) => (long)Sql($"SELECT count(*) FROM {table}");
        string market = await service.Client.Open(Samples.Workforce);
        await service.Client.Quote(market);
        JsonNode forgotten = await service.Client.Place(market), old = null;
        for (int day = 0; day < 7; day++)
        {
            for (int order = 0; order < 10; order++)
            {
                JsonNode placed = await service.Client.Place(market);
                (await service.Client.Tell(placed, "assign", Ann)).Is(200);
                old ??= placed;
            }

            service.Clock.Now += TimeSpan.FromHours(25);
        }

        string before = Export(service.Folder, database, archive.Root);

        // What stays is the last day's 50 events, 10 orders and 20 keys; the version; the waiting order with its quote and
        // that quote's menu; and the last archived event.
        await Shell.Until(() => Task.FromResult(Rows("tarry_replies") == 20), "the old keys are gone");
        Assert.Equal((54, 11), (Rows("tarry_journal"), Rows("tarry_orders")));
        Assert.Equal(before, Export(service.Folder, database, archive.Root));
        Assert.Equal(1 + 71 + 1 + 72, before.Count(letter => letter == '\n'));

        await service.Restart();
        Client client = service.Client;
        (await client.Get($"/v1/orders/{old["id"]}")).IsProblem(410, "archived");
        (await client.Get($"/v1/markets/{market}/events?from=1")).IsProblem(410, "archived");
        Assert.Equal(50, (await client.Get($"/v1/markets/{market}/events")).Is(200)["events"].AsArray().Count);
        await client.Tell(forgotten, "assign", Ann);
        Assert.Equal(5m, (decimal)(await client.Tell(forgotten, "complete", """{"distance": 2}""")).Is(200)["charge"]);
        Assert.Contains(",10.00,5.00,3.00,", Export(service.Folder, database, archive.Root), StringComparison.Ordinal);
        Assert.Equal(705m, (decimal)(await client.Market(market))["totals"]["takings"]);
    }

    [Fact]
    public async Task Archive_ByTwoAtOnceAndThenBackedUp_ExportsAsBeforeAndMissesNoFile()
    {
        using TemporaryFolder data = new(), backup = new();
        File.Copy(Samples.Fixture("version-1/tarry.db"), data.PathOf("tarry.db"));
        string archive = data.PathOf("archive"), before = Export(data.Root, null, archive);

        await using (SqliteStore store = SqliteStore.Open(data.Root))
        {
            Task<long> Pass() => Task.Run(() => new Archiver(store, archive).ArchiveBefore(DateTime.MaxValue, CancellationToken.None));
            Assert.NotEqual(0, (await Task.WhenAll(Pass(), Pass())).Sum());
        }

        Backup made = await Backup.Make(data.Root, archive, backup.Root);

        Assert.Equal(before, Export(backup.Root, null, backup.PathOf("archive")));
        Assert.Equal(Directory.GetFiles(archive).Length, made.ArchiveFiles);
        File.Delete(Directory.GetFiles(archive)[0]);
        Assert.Contains(
            "cannot be read", Assert.Throws<BadInputException>(() => Export(data.Root, null, archive)).Cause, StringComparison.Ordinal);
    }

    private static string Export(string folder, string database, string archive)
    {
        using Exporter exporter = Exporter.Open(folder, database, [], timeZone: null, archive);
        using var text = new StringWriter();
        exporter.WriteOrders(text, MarketSide.Buyer);
        exporter.WriteOffers(text);
        return text.ToString();
    }
}
