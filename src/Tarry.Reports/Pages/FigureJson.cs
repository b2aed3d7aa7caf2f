using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Reports.Pages;

/// <summary>A figure as charts.js takes it.</summary>
internal static class FigureJson
{
    public static JsonObject From(Figure figure) => new()
    {
        ["title"] = figure.Title,
        ["caption"] = figure.Caption,
        ["xLabel"] = figure.XLabel,
        ["yLabel"] = figure.YLabel,
        ["categories"] = figure.Categories is null ? null : JsonText.List(figure.Categories),
        ["logX"] = figure.LogX,
        ["logY"] = figure.LogY,
        ["fromZero"] = figure.FromZero,
        ["series"] = JsonText.List(figure.Series.Index(), series => new JsonObject
        {
            ["name"] = series.Item.Name,
            ["style"] = series.Item.Style.ToString().ToLowerInvariant(),
            ["color"] = series.Item.Color ?? series.Index,
            ["x"] = Points(series.Item.X),
            ["y"] = Points(series.Item.Y),
            ["errors"] = series.Item.Errors is null ? null : Points(series.Item.Errors),
        }),
    };

    // Seven digits are more than a screen shows, and halve the file.
    private static JsonArray Points(IEnumerable<double> values) => JsonText.List(
        values,
        value => double.IsFinite(value) ? double.Parse(value.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null);
}
