using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Tarry.Browser.Tests.Support;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Server;
using Tarry.Simulation;
using static Microsoft.Playwright.Assertions;

namespace Tarry.Browser.Tests;

public partial class LiveTests(Bench bench)
{
    [Fact]
    public async Task Plan_ThatMovesPricesFar_IsPublishedOnlyWhenAskedOnceMore()
    {
        string url = await bench.SharedUrl();
        JsonNode plan = JsonNode.Parse(await File.ReadAllTextAsync(Repository.PathOf("tests/Tarry.Server.Tests/Fixtures/version-1/plan.json")));
        plan["cells"].AsArray().ToList().ForEach(cell => cell["menus"] = new JsonArray());
        await Call(url, "PUT", "/v1/markets/slip/plan", plan.AsObject());
        plan["cells"][0]["planned"]["price"] = 1500;
        await using Tab tab = await bench.Open("live/slip");
        await tab.Page.EvaluateAsync(
            "text => { import('/workbench/page/common/publish.js').then(page => page.publish({ name: 'slip', body: () => text, isPlan: true })); }",
            plan.ToJsonString());
        ILocator dialog = tab.Page.Locator("dialog");

        foreach (string warning in new[] { "is open already", "to $1,500.00" })
        {
            await tab.Button("Publish").ClickAsync();
            await Expect(dialog).ToContainTextAsync(warning);
        }

        await Expect(tab[".market .heading"]).ToContainTextAsync("version 1");
        await tab.Button("Publish").ClickAsync();
        await Expect(tab[".market .heading"]).ToContainTextAsync("version 2");
        await Call(url, "DELETE", "/v1/markets/slip");
    }

    [Fact]
    public async Task PooledMarket_UpdatesByItself_WithTheMechanismsThresholdAndCharges()
    {
        // With a year as the time unit, no value decays by a cent during the test.
        Scenario scenario = Examples.Load("pooling").With("timeUnit=year");
        var twin = new MarketDriver(scenario.Solved().CreateMechanism());
        string url = await bench.SharedUrl();
        await Call(url, "PUT", "/v1/markets/shares", scenario.ToJson());
        await Call(url, "POST", "/v1/markets/shares/providers");
        twin.ProviderArrives(0, provider: 9);
        await using Tab tab = await bench.Open("live/shares");
        await Expect(tab.Tile("Waiting now")).ToHaveTextAsync("0");

        MenuOption slowest = twin.Ask(0, party: 1)[^1].Options[^1];
        twin.Accept(0, party: 1, slowest);
        await Order(url, slowest.Id);
        string Gauge(string name) => Format.Money(twin.Mechanism.Gauges(0).Single(gauge => gauge.Name == name).Value, "USD");
        await Expect(tab[".pool .amount"]).ToHaveTextAsync($"{Gauge("collectiveValue")} collective value, of a threshold of {Gauge("threshold")}");
        await Expect(tab.Tile("Waiting now")).ToHaveTextAsync("1");

        MenuOption fastest = twin.Ask(0, party: 2)[^1].Options[0];
        double takings = twin.Accept(0, party: 2, fastest).ToArray().Where(decision => decision.Kind == DecisionKind.Charge).Sum(charge => Math.Round(charge.Amount, 2));
        await Order(url, fastest.Id);
        await Expect(tab.Tile("Takings")).ToHaveTextAsync(Format.Money(takings, "USD"));
        await Expect(tab.Tile("Margin")).ToHaveTextAsync(Format.Money(takings - scenario.Input.Number("serviceCost"), "USD"));
        await Expect(tab[".orders .badge"]).ToHaveTextAsync(["Served", "Served"]);

        await tab.Button("Close market").ClickAsync();
        await tab.Button("Close the market").ClickAsync();
        await Expect(tab[".state:visible h2"]).ToContainTextAsync("open");
        tab.WasClean();
    }

    [Fact]
    public async Task ServiceWithAKey_AsksForIt_ThenShowsItsEmptyState_AndSaysWhenItIsGone()
    {
        const string Key = "a-long-key-for-this-test";
        await using Service service = await bench.StartService(Key);
        await using Tab tab = await bench.Visit($"{service.Urls[0]}/#/live");
        foreach ((string tried, string refusal) in new[] { ("wrong", "not this service's key"), ($"quoting-{Key}", "needs the full key"), (Key, null) })
        {
            await tab.Page.GetByLabel("API key").FillAsync(tried);
            await tab.Page.Keyboard.PressAsync("Enter");
            await (refusal is null ? Expect(tab.Page.Locator("dialog")).ToHaveCountAsync(0) : Expect(tab.Page.Locator("dialog .fault")).ToContainTextAsync(refusal));
        }

        await Expect(tab[".state:visible h2"]).ToHaveTextAsync("No market is open yet");
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Make a plan" }).ClickAsync();
        await tab.Button("Try a made-up log").ClickAsync();
        await Expect(tab.Tile("Rows used")).ToBeVisibleAsync();
        await tab.Page.GoBackAsync();
        tab.WasClean();

        await service.DisposeAsync();
        await Expect(tab[".signal"]).ToHaveTextAsync("Reconnecting");
        await Expect(tab[".fault:visible"]).ToContainTextAsync("This page keeps trying.");
    }

    [Fact]
    public async Task PageOfAnotherSite_CannotDriveTheWorkbench()
    {
        // To a browser, the same service under its other name is another site.
        string url = await bench.SharedUrl();
        await using Tab other = await bench.Visit(url.Replace("127.0.0.1", "localhost", StringComparison.Ordinal) + "/healthz");
        IResponse response = await other.Page.RunAndWaitForResponseAsync(
            () => other.Page.EvaluateAsync(
                "url => Object.assign(document.body.appendChild(document.createElement('form')), { action: url, method: 'post' }).submit()", $"{url}/workbench/drafts"),
            "**/workbench/drafts");
        Assert.Equal(403, response.Status);
    }

    [Fact]
    public async Task Demo_FromTheToolInAnEmptyFolder_IsLabelledServesCustomersAndLeavesNothingThere()
    {
        Bench.NeedChromium();
        using TemporaryFolder folder = new(), temporary = new();
        ProcessStartInfo start = Tool.StartInfo("serve", "--demo", "--urls", "http://127.0.0.1:0");
        (start.WorkingDirectory, start.Environment["TMPDIR"]) = (folder.Root, temporary.Root);
        start.Environment.Remove("TARRY_API_KEY");
        start.Environment.Remove("TARRY_QUOTE_KEY");
        using var tool = Process.Start(start);
        try
        {
            tool.BeginErrorReadLine();
            string listening = await tool.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2));
            await using Tab tab = await bench.Visit($"{listening.Split(' ')[^1]}/#/live/demo-evening-rides");

            await Expect(tab[".notice"].First).ToContainTextAsync("simulated, and no money is real");
            await Expect(tab[".market h2"]).ToHaveTextAsync("Rides at the evening peak (simulated)");
            await Expect(tab[".orders .badge.served"].First).ToBeVisibleAsync();
            await Expect(tab[".markets small"]).ToHaveTextAsync(Enumerable.Repeat(QueueAndTakings(), 5));
            Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
            tab.WasClean();
        }
        finally
        {
            tool.Kill();
            await tool.WaitForExitAsync();
        }
    }

    [GeneratedRegex(@"^\d+ waiting · \$[\d,.]+$")]
    private static partial Regex QueueAndTakings();

    private static async Task Order(string url, string option)
    {
        JsonNode quote = await Call(url, "POST", "/v1/markets/shares/quotes");
        await Call(url, "POST", "/v1/orders", new JsonObject { ["quote"] = (string)quote["id"], ["option"] = option });
    }

    private static async Task<JsonNode> Call(string url, string method, string path, JsonNode body = null)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(new HttpMethod(method), url + path) { Content = new StringContent(body?.ToJsonString() ?? "") };
        request.Headers.Add("Idempotency-Key", Guid.NewGuid().ToString());
        using HttpResponseMessage response = await http.SendAsync(request);
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }
}
