using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Archives;

public sealed class BackupTests
{
    [Fact]
    public async Task Backup_BesideABusyService_HoldsAllThatWasAcknowledgedBeforeIt()
    {
        await using TestService service = await TestService.Start();
        await using var restored = new TestService();
        string market = await service.Client.Open(Samples.Workforce);
        await using var callers = new BusyCallers([market], 4, _ => service.Url);
        await callers.UntilAllMarketsTakeOrders();
        string[] before = [.. callers.Orders.Select(order => (string)JsonNode.Parse(order.Reply)["id"])];

        JsonNode made = Tool.Run("backup", "--data", service.Folder, "--out", restored.Folder, "--json").Json();

        await callers.Finish();
        await restored.InitializeAsync();
        List<JsonNode> events = await Books.Balance(restored.Client, market);
        Assert.Equal((int)made["markets"][0]["sequence"], events.Count);
        Assert.Empty(before.Except(Books.Field(events, "ordered", "order")));
        Assert.Equal(2, Tool.Run("backup", "--data", service.Folder, "--out", restored.Folder).ExitCode);
    }

    [Theory]
    [InlineData("VACUUM INTO")]
    [InlineData("a copy of the file")]
    public async Task Cursor_OfEventsThatARestoreLost_IsRefusedAlsoOnceTheHeadHasPassedIt(string backedUpBy)
    {
        await using TestService service = await TestService.Start();
        using var folder = new TemporaryFolder();
        string market = await service.Client.Open(Samples.Workforce), events = $"/v1/markets/{market}/events";
        string database = Path.Combine(service.Folder, "tarry.db"), backup = folder.PathOf("backup.db");
        await service.Client.Place(market);
        await service.Restart(() =>
        {
            if (backedUpBy == "VACUUM INTO")
            {
                service.Sql($"VACUUM INTO '{backup}'");
            }
            else
            {
                File.Copy(database, backup);
            }
        });
        await service.Client.Place(market);
        Assert.Equal(["4", "5"], await Ids(service.Client, events, after: "3", count: 2));
        string cursor = (string)(await service.Client.Get(events)).Is(200)["cursor"];

        await service.Restart(() => File.Copy(backup, database, overwrite: true));

        for (int round = 0; round < 3; round++)
        {
            (await service.Client.Send("GET", events, null, ("Last-Event-ID", "5"), ("Accept", "text/event-stream")))
                .IsProblem(409, "other-history");
            (await service.Client.Get($"{events}?after={cursor}")).IsProblem(409, "other-history");
            await service.Client.Place(market);
        }

        // Both histories have event 3, and the new one's own ids resume it.
        string[] ids = await Ids(service.Client, events, after: "3", count: 3);
        await service.Restart();
        Assert.Equal(ids[2..], await Ids(service.Client, events, after: ids[1], count: 1));
    }

    private static async Task<string[]> Ids(Client client, string path, string after, int count)
    {
        using var request =
            new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { "Accept", "text/event-stream" }, { "Last-Event-ID", after } } };
        using HttpResponseMessage response = await client.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var parser = SseParser.Create(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync());
        return await parser.EnumerateAsync(patience.Token).Take(count).Select(item => item.EventId).ToArrayAsync();
    }
}
