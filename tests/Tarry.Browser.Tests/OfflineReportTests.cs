using Tarry.Browser.Tests.Support;
using Tarry.Planning;
using Tarry.Reports;
using Tarry.Reports.Plans;
using Tarry.Scenarios;
using static Microsoft.Playwright.Assertions;

namespace Tarry.Browser.Tests;

public sealed class OfflineReportTests(Bench bench) : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solution")]
    [InlineData("simulation")]
    [InlineData("plan")]
    public async Task Report_OpenedAsAFile_DrawsEveryChartWithNoErrorAndNoRequest(string kind)
    {
        Bench.NeedChromium();
        await using Tab tab = await bench.Visit(new Uri(folder.Write("report.html", Render(kind))).AbsoluteUri);

        int charts = await tab.Page.Locator("figure.chart[data-figure]").CountAsync();
        Assert.InRange(charts, 1, 200);
        await Expect(tab.Page.Locator("figure.chart[data-figure]:has(.plot .trace)")).ToHaveCountAsync(charts);
        tab.WasClean();
    }

    private string Render(string kind)
    {
        if (kind == "plan")
        {
            using var log = new StringWriter();
            new SyntheticLog { Zones = 2, Days = 14, TripsPerDay = 400 }.WriteCsv(log);
            var trips = Logs.Trips.TripLog.Open([folder.Write("trips.csv", log.ToString())]);
            return PlanReport.Render(PlanMaker.Run(new PlanRequest(trips, PlanSettings.Default.With("menus.menuCells=2").Options)));
        }

        SolvedScenario solved = Examples.Load("timing").Solved();
        return kind == "solution"
            ? ScenarioReport.ForSolution(solved)
            : ScenarioReport.ForSimulation(solved.Simulate(effort: new() { Precision = 0.05 }), solved.Trace(new(), seed: 1));
    }
}
