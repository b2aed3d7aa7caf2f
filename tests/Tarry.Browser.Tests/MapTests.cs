using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Tarry.Browser.Tests.Support;
using Tarry.Numerics;
using Tarry.Output;
using static Microsoft.Playwright.Assertions;

namespace Tarry.Browser.Tests;

/// <summary>A town of three square zones in a row, the busiest and cheapest in the west.</summary>
public sealed class MapTests(Bench bench) : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";
    private static readonly string[] Names = ["West", Markup, "East"];
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Report_ShowsThePlansFigures_ByPointerAndByKeyboard_OnAPhoneToo()
    {
        Bench.NeedChromium();
        JsonNode plan = Tool.Run(
            "plan", Trips(), "--zones", Shapes(), "--out", folder.PathOf("plan"), "--no-menus", "--no-backtest", "--json").Json();
        await using Tab tab = await bench.Visit(new Uri(folder.PathOf("plan/report.html")).AbsoluteUri);
        ILocator map = tab.Page.Locator("figure.map");
        ILocator Figure(string name) => map.Locator($".map-readout dt:text-is('{name}') + dd");
        await map.GetByLabel("Hours").SelectOptionAsync("Weekdays 07–10");

        foreach (JsonNode cell in plan["cells"].AsArray().Where(cell => (string)cell["days"] == "weekday" && (int)cell["hours"][0] == 7))
        {
            string Move(string term) =>
                $"{Format.Money((double)cell["today"][term], "USD")} → {Format.Money((double)cell["planned"][term], "USD")}";
            await map.Locator($"path[data-zone='{cell["zone"]}']").HoverAsync();
            await Expect(Figure("Price")).ToContainTextAsync(Move("price"));
            await Expect(Figure("Pay")).ToContainTextAsync(Move("wage"));
            Assert.Equal((double)cell["planned"]["trips"], await NumberIn(Figure("Demand")), 0.06);
            Assert.Equal((double)cell["planned"]["waitMinutes"], await NumberIn(Figure("Wait")), 0.5);
            Assert.Equal((double)cell["fleet"]["netInflow"], await NumberIn(Figure("Net flow")), 0.06);
        }

        await Expect(map.Locator("path.area")).ToHaveCountAsync(3);
        await tab.Button("Net flow").ClickAsync();
        await Expect(map.Locator("path[data-zone='1']")).ToHaveAttributeAsync("data-tone", "down");
        await Expect(map.Locator("path[data-zone='3']")).ToHaveAttributeAsync("data-tone", "up");

        await map.GetByLabel("Hours").FocusAsync();
        await tab.Page.Keyboard.PressAsync("Tab");
        await Expect(map.Locator("h4")).ToContainTextAsync("West");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        await Expect(map.Locator("h4")).ToContainTextAsync(Markup);

        await tab.Page.SetViewportSizeAsync(390, 800);
        Assert.InRange((await map.BoundingBoxAsync()).Width, 300, 390);
        Assert.Equal(3, JsonNode.Parse(File.ReadAllText(folder.PathOf("plan/zones.geojson")))["features"].AsArray().Count);
        tab.WasClean();
    }

    [Fact]
    public async Task Workbench_MakesZonesUnlessUnticked_AndDrawsTheirQueues()
    {
        await using Tab tab = await bench.Open("plan");
        await tab.Choose("Choose files", Trips());
        await Expect(tab.Input("autoZones")).ToBeCheckedAsync();
        await Expect(tab.Tile("Zones")).ToHaveTextAsync("3");
        await tab.Input("autoZones").UncheckAsync();
        await Expect(tab.Tile("Zones")).ToHaveTextAsync("1");
        await tab.Input("autoZones").CheckAsync();
        await Expect(tab.Tile("Zones")).ToHaveTextAsync("3");
        await tab.Button("Set assumptions").ClickAsync();
        await tab.Button("Make the plan").ClickAsync();
        await Expect(tab.Page.FrameLocator(".report-frame").Locator("figure.map path.area")).ToHaveCountAsync(3);
        Assert.Contains("FeatureCollection", await tab.Download("zones.geojson"), StringComparison.Ordinal);
        await tab.Publish("mapped");

        string zone = await Order(await bench.SharedUrl(), longitude: 10.25);

        await Expect(tab[$".map path[data-zone='{zone}']"])
            .ToHaveAttributeAsync("aria-label", new System.Text.RegularExpressions.Regex("Waiting: 1"));
        tab.WasClean();
    }

    private static async Task<double> NumberIn(ILocator figure) =>
        double.Parse((await figure.InnerTextAsync()).Split(' ')[0].Replace('−', '-'), CultureInfo.InvariantCulture);

    private static async Task<string> Order(string url, double longitude)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Add("Idempotency-Key", Guid.NewGuid().ToString());
        async Task<JsonNode> Post(string path, JsonObject body)
        {
            using HttpResponseMessage response = await http.PostAsync(url + path, new StringContent(body.ToJsonString()));
            return JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
        }

        JsonNode quote = await Post(
            "/v1/markets/mapped/quotes", new() { ["pickup"] = new JsonObject { ["latitude"] = 50.05, ["longitude"] = longitude } });
        await Post("/v1/orders", new() { ["quote"] = (string)quote["id"], ["option"] = (string)quote["options"][0]["id"] });
        return (string)quote["zone"];
    }

    private string Shapes()
    {
        static JsonObject Feature(string name, int place) => new()
        {
            ["type"] = "Feature",
            ["properties"] = new JsonObject { ["id"] = place + 1, ["name"] = name },
            ["geometry"] = JsonNode.Parse(
                $$"""{"type": "Polygon", "coordinates": [[[10.{{place}}, 50], [10.{{place + 1}}, 50], [10.{{place + 1}}, 50.1], [10.{{place}}, 50.1]]]}"""),
        };
        return folder.Write("zones.geojson", new JsonObject { ["features"] = new JsonArray([.. Names.Select(Feature)]) }.ToJsonString());
    }

    // Trips end evenly in the three zones, so they carry providers from west to east.
    private string Trips()
    {
        var random = new RandomSource(1);
        var text = new StringBuilder("request_time,duration_min,fare_usd,pickup_lat,pickup_lng,dropoff_lat,dropoff_lng\n");
        string Spot(int zone) =>
            FormattableString.Invariant($"{50.05 + (1e-4 * random.Uniform()):F6},{10.05 + (0.1 * zone) + (1e-4 * random.Uniform()):F6}");
        for (int trip = 0; trip < 7 * 24 * 45; trip++)
        {
            int zone = random.Pick([0.5, 0.3, 0.2]);
            DateTime time = new DateTime(2025, 3, 3).AddSeconds(80 * (trip + random.Uniform()));
            double fare = 8 + (4 * zone) + (6 * random.Uniform());
            text.Append(CultureInfo.InvariantCulture, $"{time:s},{10 + random.Below(10)},{fare:F2},{Spot(zone)},{Spot(random.Below(3))}\n");
        }

        return folder.Write("trips.csv", text.ToString());
    }
}
