using Tarry.Planning.Fitting;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Fits;

/// <summary>The page of <c>tarry fit --report</c>.</summary>
internal static class FitReport
{
    public static string Render(OfferFit fit)
    {
        var tables = new FitTables(fit);
        Html scenario = tables.ScenarioLine is { } line ? Html.Of($"<p>For a scenario file: <code>{line}</code></p>") : Html.Empty;
        return Page.Render(
            "Fit",
            tables.Title,
            tables.Lead,
            Html.Join(
                Parts.Notices(fit.Warnings),
                Parts.Tiles(tables.Headlines()),
                fit.HasModel ? Parts.Section("In pictures", Parts.Charts(FitFigures.Of(fit))) : Html.Empty,
                Parts.Section("Estimates", [.. tables.Estimates().Select(Parts.Table), scenario, Parts.Paragraph(tables.Footnote())]),
                fit.HasModel ? Parts.Section("Observed and fitted", tables.Acceptance().Select(Parts.Table)) : Html.Empty,
                Parts.Section("How the offers were read", tables.Reading().Select(Parts.Table))));
    }

    public static string Render(QuantityFit fit)
    {
        var tables = new QuantityTables(fit);
        return Page.Render(
            "Fit",
            tables.Title,
            tables.Lead,
            Html.Join(
                Parts.Notices(fit.Warnings),
                Parts.Tiles(tables.Headlines()),
                Parts.Section("In pictures", Parts.Charts(tables.Figure())),
                Parts.Section(
                    "How the rows were read", [.. tables.Reading().Select(Parts.Table), Parts.Paragraph(QuantityTables.Footnote)])));
    }
}
