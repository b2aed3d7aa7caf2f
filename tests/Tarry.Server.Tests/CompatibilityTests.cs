using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using Npgsql;
using Tarry.Server.Storage;

namespace Tarry.Server.Tests;

/// <summary>What earlier versions stored opens as it was acknowledged, and goes on working.</summary>
public sealed class CompatibilityTests(PostgresInstance postgres) : IClassFixture<PostgresInstance>
{
    [Theory]
    [InlineData("version-1", false)]
    [InlineData("version-1", true)]
    [InlineData("version-2", false)]
    public async Task Store_OfAnEarlierVersion_GivesTheSameRepliesAndFinishesItsOrders(string version, bool inPostgres)
    {
        JsonNode recorded = JsonNode.Parse(await File.ReadAllTextAsync(Samples.Fixture($"{version}/replies.json")));
        await using var service = new TestService();
        File.Copy(Samples.Fixture($"{version}/tarry.db"), Path.Combine(service.Folder, "tarry.db"));
        service.Options = new() { Postgres = inPostgres ? InPostgres(service.Folder) : null };
        service.Clock.Now = (DateTime)recorded["time"];
        await service.InitializeAsync();
        Client client = service.Client;

        foreach (JsonNode call in recorded["calls"].AsArray())
        {
            (string, string)[] key = call["key"] is { } given ? [("Idempotency-Key", (string)given)] : [];
            AssertKept(
                call["reply"],
                (await client.Send((string)call["method"], (string)call["path"], call["body"]?.ToJsonString(), key)).Is((int)call["status"]));
        }

        foreach (JsonNode quote in recorded["openQuotes"].AsArray())
        {
            JsonNode option = quote["options"].AsArray()[^1];
            Assert.Equal((decimal)option["price"], (decimal)(await client.Accept(quote, (string)option["id"])).Is(201)["price"]);
        }

        service.Clock.Now += TimeSpan.FromDays(60);
        foreach (JsonNode market in recorded["markets"].AsArray())
        {
            string name = (string)market["name"];
            for (int provider = 0; provider < 12; provider++)
            {
                await client.Provider(name, """{"zone": "Station"}""");
            }

            await (name == "archived" ? Task.CompletedTask : Books.Balance(client, name));

            // Where riders wait for company without a deadline, only more riders or a cancellation end the wait.
            foreach (JsonNode order in (await client.Market(name))["recentOrders"].AsArray().Where(order => (string)order["status"] == "waiting"))
            {
                Assert.StartsWith("pooling", (string)market["model"], StringComparison.Ordinal);
                Assert.Equal("cancelled", (string)(await client.Cancel(order)).Is(200)["status"]);
            }

            Assert.Equal(0, (int)(await client.Market(name))["waiting"]);
        }
    }

    [Fact]
    public async Task Plan_FromBeforeMarketsHadRules_KeepsItsOwnUntilAnotherIsPublished()
    {
        await using var service = new TestService();
        File.Copy(Samples.Fixture("version-1/tarry.db"), Path.Combine(service.Folder, "tarry.db"));
        service.Clock.Now = (DateTime)JsonNode.Parse(await File.ReadAllTextAsync(Samples.Fixture("version-1/replies.json")))["time"];
        await service.InitializeAsync();
        Client client = service.Client;
        const string InPool = """{"zone": "Harbour"}""";
        string market = (string)(await client.Get("/v1/markets")).Is(200)["markets"].AsArray().Single(one => (string)one["model"] == "plan")["name"];
        JsonNode order = null;
        await Shell.Until(async () => (string)(order = await client.Place(market, body: InPool))["status"] == "waiting", "no provider is left");
        JsonNode[] options = [await client.FirstOption(market, InPool), await client.FirstOption(market, """{"zone": "Harbour", "minutes": 9}""")];

        Assert.Equal((null, (double)order["expectedWait"]), ((DateTime?)order["expiresAt"], (double)options[0]["expectedWait"]));
        Assert.Equal(options[0].ToJsonString(), options[1].ToJsonString());
        Assert.True((bool)(await client.Market(market))["rules"]["dispatchByPool"]);

        (await client.Put(market, Samples.Plan.WithPricesTimes(1.1))).Is(200);
        Assert.NotNull((await client.Place(market, body: InPool))["expiresAt"]);
        service.Clock.Now += TimeSpan.FromDays(2);
        Assert.Equal((string)order["id"], (string)(await client.Provider(market, InPool)).Is(201)["orders"][0]);
        await Books.Balance(client, market);
    }

    [Fact]
    public void Archive_OfFormat1_ExportsAsItDid()
    {
        using TemporaryFolder data = new(), export = new();
        File.Copy(Samples.Fixture("version-2/tarry.db"), data.PathOf("tarry.db"));

        Tool.Run("export", "--data", data.Root, "--archive", Samples.Fixture("version-2/archive"), "--out", export.Root, "--json").Json();

        Assert.Equal(File.ReadAllLines(Samples.Fixture("version-2/orders.csv")), File.ReadAllLines(export.PathOf("orders.csv")));
    }

    /// <summary>The fixture's rows in PostgreSQL's tables of schema 1, which held the same text.</summary>
    private string InPostgres(string folder)
    {
        string database = postgres.NewDatabase();
        postgres.Sql($"{Schema.First} {PostgresTables.Cluster} UPDATE tarry_schema SET version = 1", PostgresInstance.NameIn(database));
        using NpgsqlDataSource target = Postgres.Connect(database, connections: 1);
        using var source = new SqliteConnection($"Data Source={Path.Combine(folder, "tarry.db")};Pooling=false");
        source.Open();
        foreach (string table in new[] { "markets", "journal", "orders", "replies", "snapshots" })
        {
            using var query = new SqliteCommand($"SELECT * FROM tarry_{table}", source);
            using SqliteDataReader rows = query.ExecuteReader();
            string places = string.Join(", ", Enumerable.Range(1, rows.FieldCount).Select(place => $"${place}"));
            while (rows.Read())
            {
                object[] values = [.. Enumerable.Range(0, rows.FieldCount).Select(column => rows.IsDBNull(column) ? null : rows.GetValue(column))];
                using NpgsqlCommand insert = target.Command($"INSERT INTO tarry_{table} VALUES ({places})", values);
                insert.ExecuteNonQuery();
            }
        }

        return database;
    }

    /// <summary>A later version may add keys, and nothing else.</summary>
    private static void AssertKept(JsonNode then, JsonNode now)
    {
        switch (then)
        {
            case JsonObject members:
                Assert.All(members, member => AssertKept(member.Value, now[member.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now.AsArray().Count);
                Assert.All(items.Zip(now.AsArray()), pair => AssertKept(pair.First, pair.Second));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(then, now), $"{then?.GetPath()} was {then}, and is {now}.");
                break;
        }
    }
}
