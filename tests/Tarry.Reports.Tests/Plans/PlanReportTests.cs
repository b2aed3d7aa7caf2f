using System.Net;
using System.Text.RegularExpressions;
using Tarry.Planning;
using Tarry.Planning.Backtesting;
using Tarry.Planning.Stored;
using Tarry.Reports.Plans;

namespace Tarry.Reports.Tests.Plans;

public class PlanReportTests
{
    private static readonly string ExampleLog = File.ReadAllText(Repository.PathOf("examples/synthetic-trips.csv"));

    [Fact]
    public void Render_TheExample_LeadsWithTheAdvice_AndKeepsZoneNamesText()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        (PlanDocument plan, string body) = Render(ExampleLog.Replace("Station", Markup), "menus.menuCells=12");

        Assert.Equal(
            ["change", "zones", "day", "menus", "backtest", "inputs", "doubt", "guardrails", "log"],
            Regex.Matches(body, "<section id=\"(\\w+)\"").Select(match => match.Groups[1].Value));
        Assert.DoesNotContain("<img", body);
        Assert.Equal(3 * plan.Cells.Count, Regex.Count(body, "<td class=\"[^\"]*\" title="));
        Assert.All(
            [Markup, "Shared rides", Backtester.Scope, .. plan.Summary, .. plan.Assumptions.Values.Select(input => input.Note)],
            text => Assert.Contains(text, WebUtility.HtmlDecode(body)));
    }

    [Theory]
    [InlineData("guardrails.priceFloor=90", "would cost about")]
    [InlineData("guardrails.largestChange=0", "Keep today&#39;s prices and pay")]
    [InlineData("log.to=2025-06-02", "too thin")]
    [InlineData("cells.thinCell=1000000", "Keep today&#39;s prices and pay")]
    public void Render_AnOddPlan_SaysSoInItsTitle_AndShowsOnlyRealNumbers(string setting, string title)
    {
        string body = Render(ExampleLog, setting, "menus.menuCells=2").Body;

        Assert.Contains(title, Regex.Match(body, "<h1>.*</h1>").Value);
        Assert.DoesNotMatch("NaN|∞|Infinity|unbounded", body);
    }

    private static (PlanDocument Plan, string Body) Render(string log, params string[] settings)
    {
        using var folder = new TemporaryFolder();
        var options = settings.Aggregate(PlanSettings.Default, (sofar, one) => sofar.With(one)).Options;
        MadePlan plan = PlanMaker.Run(new PlanRequest(Logs.Trips.TripLog.Open([folder.Write("trips.csv", log)], options.Log), options));
        string page = PlanReport.Render(plan);
        Assert.DoesNotContain(folder.Root, page);
        return (plan.Document, page[page.IndexOf("<main", StringComparison.Ordinal)..page.IndexOf("</main>", StringComparison.Ordinal)]);
    }
}
