using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Reports.Pages;

namespace Tarry.Server.Workbench;

/// <summary>The parts of a report as parts.js takes them. Numbers travel as the text that the tool prints, so the page never rounds anew.</summary>
internal static class Display
{
    public static JsonArray Headlines(IEnumerable<Headline> headlines) =>
        JsonText.List(headlines, headline => new JsonObject { ["label"] = headline.Label, ["value"] = headline.Value, ["note"] = headline.Note });

    public static JsonArray Figures(IEnumerable<Figure> figures) => JsonText.List(figures, FigureJson.From);

    public static JsonArray Tables(params IEnumerable<DisplayTable> tables) => JsonText.List(tables.Where(table => table.Rows.Count > 0), table => new JsonObject
    {
        ["title"] = table.Title,
        ["header"] = table.Header is null ? null : JsonText.List(table.Header),
        ["numeric"] = JsonText.List(Enumerable.Range(0, table.Columns), column => table.IsNumeric(column)),
        ["rows"] = JsonText.List(table.Rows, row => JsonText.List(row)),
    });
}
