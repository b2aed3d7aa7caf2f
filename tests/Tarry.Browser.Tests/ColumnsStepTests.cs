using Tarry.Browser.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Tarry.Browser.Tests;

public sealed class ColumnsStepTests(Bench bench) : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Log_WithoutDatesAndInTwoCurrencies_IsSettledOnThePage()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 60)
            .Select(row => $"{1 + (row % 28)},{row % 24}:15,{(row < 40 ? "Weston,10,USD" : "Easton,200,INR")}");
        await using Tab tab = await bench.Open("plan");
        await tab.Choose(
            "Choose files", folder.Write("trips.csv", string.Join('\n', rows.Prepend("day,time,city,Brand Price,Fare Currency"))));

        await Expect(tab[".fault:visible"]).ToContainTextAsync("under “Month”");
        await Expect(tab[".fault:visible"]).Not.ToContainTextAsync("tarry inspect");
        await tab.Input("log.month").FillAsync("2024-05");
        await tab.Input("log.month").BlurAsync();

        await Expect(tab[".fault:visible"]).ToContainTextAsync("under “Only rows where”");
        await tab.Button("Add a condition").ClickAsync();
        await tab.Page.GetByLabel("Column 1 to choose rows by").SelectOptionAsync("city");
        await tab.Page.GetByLabel("Value 1 to choose rows by").FillAsync("Easton");
        await tab.Page.GetByLabel("Value 1 to choose rows by").BlurAsync();

        await Expect(tab.Tile("Rows used")).ToHaveTextAsync("20");
        await Expect(tab[".mapping tr:has([name='log.columns.fare']) .badge"]).ToHaveTextAsync("Likely");
        await Expect(tab.Input("log.columns.count")).ToBeHiddenAsync();
        tab.WasClean();
    }
}
