using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Reports.Pages;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Reports;

/// <summary>The pages of <c>tarry solve --report</c> and <c>tarry simulate --report</c>.</summary>
internal static class ScenarioReport
{
    public static string ForSolution(SolvedScenario solved, CancellationToken cancellation = default) => Page.Render(
        "Solution",
        solved.Scenario.Title,
        Lead(solved.Scenario),
        Html.Join(
            Parts.Notices(solved.Warnings),
            Parts.Tiles(solved.Headlines()),
            Parts.Section("In pictures", Parts.Charts(solved.Figures(cancellation))),
            Parts.Section("In tables", [.. solved.Tables().Select(Parts.Table), Parts.Paragraph(solved.Footnote())]),
            Inputs("Inputs", solved.Scenario)));

    public static string ForSimulation(SimulationResult result, Trace trace) => Page.Render(
        "Simulation",
        result.Solved.Scenario.Title,
        Lead(result.Solved.Scenario),
        Html.Join(
            Parts.Notices(result.Warnings),
            Parts.Section(
                "What it earned", Parts.Paragraph(result.Verdict()), Parts.Table(result.Table()), Parts.Paragraph(result.Footnote())),
            Parts.Section("In pictures", Parts.Charts([.. trace.Timeline(result.Solved.Units), result.ProfitFigure()])),
            Inputs("Inputs", result.Solved.Scenario),
            result.Options.Actual is { } actual ? Inputs("The world as simulated", actual) : Html.Empty));

    private static string Lead(Scenario scenario) =>
        $"The {scenario.Model.Name} model, after {scenario.Model.Source.TrimEnd('.')}. Currency: {scenario.Units.Currency}. Time unit: "
            + $"{scenario.Units.TimeUnit}.";

    private static Html Inputs(string title, Scenario scenario)
    {
        JsonObject given = scenario.ToJson();
        IEnumerable<string[]> rows = scenario.Model.Fields.Where(field => field.Name != "at" && given[field.Name] is not null)
            .Select(field => new[] { field.Label, JsonText.Inline(given[field.Name]), scenario.Units.Fill(field.Unit ?? ""), field.Name });
        return Parts.Section(title, Parts.Table(new DisplayTable(["Input", "Value", "Unit", "Key"], [.. rows])));
    }
}
