using System.Text.Json.Nodes;

namespace Tarry.Server.Tests;

/// <summary>What earlier versions stored opens as it was acknowledged, and goes on working.</summary>
public sealed class CompatibilityTests
{
    [Theory]
    [InlineData("version-1")]
    public async Task DataFolder_OfAnEarlierVersion_GivesTheSameRepliesAndFinishesItsOrders(string version)
    {
        JsonNode recorded = JsonNode.Parse(await File.ReadAllTextAsync(Samples.Fixture($"{version}/replies.json")));
        await using var service = new TestService();
        File.Copy(Samples.Fixture($"{version}/tarry.db"), Path.Combine(service.Folder, "tarry.db"));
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

            await Books.Balance(client, name);

            // Where riders wait for company without a deadline, only more riders or a cancellation end the wait.
            foreach (JsonNode order in (await client.Market(name))["recentOrders"].AsArray().Where(order => (string)order["status"] == "waiting"))
            {
                Assert.StartsWith("pooling", (string)market["model"], StringComparison.Ordinal);
                Assert.Equal("cancelled", (string)(await client.Cancel(order)).Is(200)["status"]);
            }

            Assert.Equal(0, (int)(await client.Market(name))["waiting"]);
        }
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
