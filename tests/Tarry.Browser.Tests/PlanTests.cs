using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Tarry.Browser.Tests.Support;
using Tarry.Output;
using Tarry.Planning;
using static Microsoft.Playwright.Assertions;

namespace Tarry.Browser.Tests;

public sealed class PlanTests(Bench bench) : IDisposable
{
    private const string Zone = "<img src=x onerror=alert(1)>", FareColumn = "<b>brutto</b> usd";
    private static readonly SyntheticLog Town = new() { Zones = 2, Days = 7, TripsPerDay = 500 };
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Log_DroppedCorrectedAndPlanned_GivesTheLibrarysPlan_AndQuotesOncePublished()
    {
        string path = Log(text => text.Replace("fare_usd", FareColumn, StringComparison.Ordinal).Replace("Station", Zone, StringComparison.Ordinal));
        await using Tab tab = await bench.Open("plan");
        await tab[".dropzone"].EvaluateAsync(
            """
            (zone, text) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], "trips.csv"));
              zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
            }
            """,
            await File.ReadAllTextAsync(path));

        await Expect(tab.Tile("Rows used")).ToHaveTextAsync(Format.Number(Town.Trips().Count()));
        await Expect(tab.Tile("Mean fare")).ToHaveCountAsync(0);
        await tab.Input("log.columns.fare").SelectOptionAsync(FareColumn);
        await Expect(tab.Tile("Mean fare")).ToHaveTextAsync(Format.Money(Town.Trips().Average(trip => trip.Fare), "USD"));
        await Expect(tab["td"].GetByText(Zone, new() { Exact = true }).Last).ToBeVisibleAsync();

        await tab.Button("Set assumptions").ClickAsync();
        await tab.Input("guardrails.largestChange").FillAsync("-2");
        await Expect(tab[".field:has([name='guardrails.largestChange']) .error"]).ToBeVisibleAsync();
        await tab.Input("guardrails.largestChange").FillAsync("0.08");
        await tab["summary:text-is('Menus')"].ClickAsync();
        await tab.Input("menus.include").UncheckAsync();
        PlanSettings settings = PlanSettings.Parse(await tab.Download("Download"));
        Assert.Equal((0.08, false), ((double)settings.ToJson()["guardrails"]["largestChange"], settings.IncludeMenus));

        await tab.Button("Make the plan").ClickAsync();
        Plan plan = Planner.Run([path], settings);
        IFrameLocator report = tab["iframe"].ContentFrame;
        await Expect(report.Locator(".tiles").First.Locator(".value")).ToHaveTextAsync(new Planning.Describing.PlanSummary(plan.Document).Headlines().Select(headline => headline.Value));
        await Expect(report.Locator("img")).ToHaveCountAsync(0);
        Assert.Equal(JsonText.Write(plan.ToJson()), JsonText.Write(JsonNode.Parse(await tab.Download("plan.json"))));
        using var prices = new StringWriter();
        plan.WritePrices(prices);
        Assert.Equal(prices.ToString(), await tab.Download("prices.csv"));

        await tab.Publish("town");
        var cell = plan.Cells.Single(cell => cell.Zone == Zone && !cell.IsWeekend && cell.Hours.Contains(8));
        await tab.Page.GetByLabel("Zone", new() { Exact = true }).SelectOptionAsync(Zone);
        await tab.Page.GetByLabel("Local time").FillAsync("2026-03-03T08:30");
        await tab.Button("Get a quote").ClickAsync();
        await Expect(tab[".option .price"].First).ToHaveTextAsync(Format.Money(cell.Planned.Price, "USD"));
        await Expect(tab.Page.Locator("main img, main b")).ToHaveCountAsync(0);
        tab.WasClean();
    }

    [Fact]
    public async Task Log_WithNoKnownColumn_CanBeMappedByHand_AndItsPlanCancelled()
    {
        await using Tab tab = await bench.Open("plan");
        await tab.Choose("Choose files", Log(text => text.Replace("request_time", "updated", StringComparison.Ordinal)));
        await Expect(tab[".fault:visible"]).ToContainTextAsync("trips.csv: No column holds the time of a trip");
        await Expect(tab[".fault:visible"]).ToContainTextAsync("under “Columns”");
        await Expect(tab.Button("Set assumptions")).ToBeDisabledAsync();
        await tab.Input("log.columns.requestTime").SelectOptionAsync("updated");
        await tab.Button("Set assumptions").ClickAsync();

        // The request is held back, so that the plan cannot be done before the click.
        await tab.Page.RouteAsync("**/plan", _ => { });
        await tab.Page.RunAndWaitForRequestAsync(() => tab.Button("Make the plan").ClickAsync(), "**/plan");
        await Expect(tab["progress:visible"]).ToHaveCountAsync(1);
        var brokenOff = new TaskCompletionSource<string>();
        tab.Page.RequestFailed += (_, request) => brokenOff.TrySetResult(request.Url);
        await tab.Button("Cancel").ClickAsync();

        Assert.EndsWith("/plan", await brokenOff.Task.WaitAsync(TimeSpan.FromMinutes(1)), StringComparison.Ordinal);
        await Expect(tab.Button("Make the plan")).ToBeVisibleAsync();
        tab.WasClean();
    }

    private string Log(Func<string, string> change)
    {
        using var text = new StringWriter();
        Town.WriteCsv(text);
        return folder.Write("trips.csv", change(text.ToString()));
    }
}
