using Tarry.Output;

namespace Tarry.Reports.Pages;

/// <summary>The pieces that reports are made of. Their styles are in theme.css.</summary>
internal static class Parts
{
    public static Html Section(string title, params IEnumerable<Html> content) => Html.Of($"<section><h2>{title}</h2>{content}</section>\n");

    public static Html Paragraph(string text) => Html.Of($"<p>{text}</p>");

    public static Html Notices(IEnumerable<string> warnings) => Html.Join(warnings.Select(warning => Html.Of($"""<p class="notice">{warning}</p>""")));

    public static Html Tiles(IEnumerable<Headline> headlines) => Html.Of($"""<dl class="tiles">{headlines.Select(Tile)}</dl>""");

    /// <summary>It scrolls sideways on a narrow screen. Columns of numbers are set to the right.</summary>
    public static Html Table(DisplayTable table)
    {
        string Alignment(int column) => table.IsNumeric(column) ? "number" : "text";
        string[] alignments = [.. Enumerable.Range(0, table.Columns).Select(Alignment)];
        Html caption = table.Title is null ? Html.Empty : Html.Of($"<caption>{table.Title}</caption>");
        Html head = table.Header is null
            ? Html.Empty
            : Html.Of($"<thead><tr>{table.Header.Select((name, column) => Html.Of($"""<th scope="col" class="{alignments[column]}">{name}</th>"""))}</tr></thead>");
        IEnumerable<Html> rows = table.Rows.Select(row => Html.Of($"<tr>{row.Select((cell, column) => Html.Of($"""<td class="{alignments[column]}">{cell}</td>"""))}</tr>"));
        return Html.Of($"""<div class="table" tabindex="0"><table>{caption}{head}<tbody>{rows}</tbody></table></div>""");
    }

    /// <summary>Side by side where there is room.</summary>
    public static Html Charts(params IEnumerable<Figure> figures) => Html.Of($"""<div class="charts">{figures.Select(Chart)}</div>""");

    public static Html Chart(Figure figure) =>
        Html.Of($"""<figure class="chart" data-figure="{JsonText.Write(FigureJson.From(figure), indented: false)}"></figure>""");

    private static Html Tile(Headline headline) => Html.Of($"""
        <div class="tile"><dt>{headline.Label}</dt><dd class="value">{headline.Value}</dd><dd class="note">{headline.Note}</dd></div>
        """);
}
