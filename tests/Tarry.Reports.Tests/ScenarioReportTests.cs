using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Tarry.Scenarios;

namespace Tarry.Reports.Tests;

public partial class ScenarioReportTests
{
    public static TheoryData<string> ModelNames => [.. Models.All.Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void ForSolution_HasChartsWithPointsAndKeepsNamesAsText(string model)
    {
        string page = ScenarioReport.ForSolution(Examples.Load(model).With("name=<script>alert(1)</script>").With("currency=<img>").Solved());
        Assert.DoesNotContain("<script>alert", page);
        Assert.DoesNotContain("<img>", page);
        JsonNode[] figures = [.. FigureData().Matches(page).Select(match => JsonNode.Parse(WebUtility.HtmlDecode(match.Groups[1].Value)))];
        Assert.NotEmpty(figures);
        Assert.All(figures, figure => Assert.Contains(figure["series"].AsArray(), series => series["y"].AsArray().Any(point => point is not null)));
    }

    [GeneratedRegex("data-figure=\"([^\"]*)\"")]
    private static partial Regex FigureData();
}
