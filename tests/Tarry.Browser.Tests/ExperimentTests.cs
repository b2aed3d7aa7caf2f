using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Tarry.Browser.Tests.Support;
using Tarry.Planning;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Reports.Experiments;
using static Microsoft.Playwright.Assertions;

namespace Tarry.Browser.Tests;

public sealed class ExperimentTests(Bench bench) : IDisposable
{
    private const string Market = "/v1/markets/tested";
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Experiment_DesignedStartedWatchedReadAndStopped_ShowsTheLibrarysFigures()
    {
        await using Server.Service service = await bench.StartService();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(service.Urls[0]) };
        using var plan =
            new StringContent(await File.ReadAllTextAsync(Repository.PathOf("tests/Tarry.Server.Tests/Fixtures/version-1/plan.json")));
        (await http.PutAsync($"{Market}/plan", plan)).EnsureSuccessStatusCode();
        await using Tab tab = await bench.Visit($"{service.Urls[0]}/#/experiment");

        await tab.Choose("Add a history", History());
        await tab.Input("price").FillAsync("40");
        await tab.Button("Design the test").ClickAsync();
        await Expect(tab[".state[role=alert]"]).ToContainTextAsync("“Prices”: It moves terms by 40.0%");
        await tab.Input("price").FillAsync("15");
        await tab.Input("unit").SelectOptionAsync("customer");
        await tab.Input("from").FillAsync(DateTime.UtcNow.AddDays(-1).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
        await tab.Button("Design the test").ClickAsync();
        Experiment experiment = Experiment.Parse(await tab.Download("experiment.json"));
        await tab.Shows(new DesignTables(experiment).Headlines());

        await tab.Button("Start it").ClickAsync();
        await tab.Button("Start").ClickAsync();
        await Expect(tab[".test .badge"]).ToHaveTextAsync("Running");
        await Parallel.ForAsync(0, 120, (customer, _) => Order(http, customer));
        await Expect(tab[".test tbody td:nth-child(4)"]).ToHaveTextAsync([new System.Text.RegularExpressions.Regex(@"\d%"), new(@"\d%")]);

        await tab.Button("Stop").ClickAsync();
        await tab.Button("Stop it").ClickAsync();
        await Expect(tab[".test .badge"]).ToHaveTextAsync("Stopped");
        await tab.Button("Read the results").ClickAsync();
        ExperimentResults results = ExperimentResults.Parse(await tab.Download("results.json"));
        Assert.Equal((experiment.Id, true, 60), (results.Experiment, results.StoppedEarly, results.Comparisons[0].Requests));
        await Expect(tab[".step:not([hidden]) .summary h2"]).ToHaveTextAsync(results.Decision.Headline);
        await tab.Page.SetViewportSizeAsync(390, 800);
        await tab.FitsTheScreen(390);
        tab.WasClean();
    }

    private static async ValueTask Order(HttpClient http, int customer)
    {
        using HttpResponseMessage quoted =
            await http.PostAsJsonAsync($"{Market}/quotes", new { zone = "Old Town", distance = 4, customer = $"c{customer}" });
        JsonNode quote = await quoted.Content.ReadFromJsonAsync<JsonNode>();
        if (customer % 2 == 0)
        {
            (await http.PostAsJsonAsync($"{Market}/providers", new { zone = "Old Town" })).EnsureSuccessStatusCode();
            using var order = new HttpRequestMessage(HttpMethod.Post, "/v1/orders")
            {
                Content = JsonContent.Create(new { quote = (string)quote["id"], option = "standard" }),
                Headers = { { "Idempotency-Key", $"order-{customer}" } },
            };
            (await http.SendAsync(order)).EnsureSuccessStatusCode();
        }
    }

    private string History()
    {
        using StreamWriter writer = File.CreateText(folder.PathOf("history.csv"));
        new SyntheticLog { Zones = 2, TripsPerDay = 300 }.WriteCsv(writer);
        return folder.PathOf("history.csv");
    }
}
