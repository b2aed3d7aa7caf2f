using System.Globalization;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Describing;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;
using Tarry.Reports.Maps;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>A plan's report.html: first what to change and what it brings, then the reasons to believe it.</summary>
internal static class PlanReport
{
    private const int ChangesShown = 10;

    public static string Render(MadePlan made)
    {
        PlanDocument plan = made.Document;
        var summary = new PlanSummary(plan);
        MapFigure? map = PlanMap.Of(plan);
        (string Id, string Link, string Title, Html? Content)[] sections =
        [
            ("change", "What to change", "What to change", Advice(plan, summary)),
            ("map", "Map", "On the map", map?.ToHtml()),
            ("zones", "Zones and hours", "Zone by zone, hour by hour", HeatMaps.Of(plan, made.Options.Cells)),
            ("day", "The day", "The day, today and planned", DayCharts.Of(plan)),
            ("menus", "Menus", "Menus: a lower price for waiting or sharing", MenuSection.Of(made)),
            ("backtest", "Backtest", "Backtest on the log's later days", BacktestSection.Of(made)),
            ("inputs", "Assumptions", "What is measured and what is assumed", EvidenceSections.Inputs(plan)),
            ("doubt", "If they are wrong", "If the assumptions are wrong", EvidenceSections.Sensitivity(plan, summary)),
            ("guardrails", "Guardrails", "What each guardrail costs", EvidenceSections.Guardrails(plan)),
            ("log", "The log", "The log, and the rows left out", EvidenceSections.Log(plan, made.Log)),
        ];
        sections = [.. sections.Where(section => section.Content is not null)];
        IEnumerable<Html> links = sections.Select(section => Html.Of($"""<a href="#{section.Id}">{section.Link}</a>"""));
        IEnumerable<Html> bodies = sections.Select(
            section => Html.Of($"""<section id="{section.Id}"><h2>{section.Title}</h2>{section.Content ?? Html.Empty}</section>"""));
        return Page.Render(
            "Pricing plan",
            summary.Title(),
            Lead(plan, made.Log),
            Html.Join(
                Parts.Notices(plan.Warnings),
                Parts.Tiles(summary.Headlines()),
                Html.Of($"""<nav class="contents" aria-label="Contents">{links}</nav>"""),
                Html.Join(bodies)),
            ["plan.css", .. map is null ? [] : MapFigure.Assets]);
    }

    public static Html Note(string text) => Html.Of($"""<p class="muted small">{text}</p>""");

    public static Html Folded(string summary, Html content) => Html.Of($"<details><summary>{summary}</summary>{content}</details>");

    /// <summary>On a phone each row becomes a card, so that no number hides beyond the edge.</summary>
    public static Html WideTable(DisplayTable table)
    {
        IReadOnlyList<string> header = table.Header ?? [];
        string[] sides = [.. header.Select((_, column) => table.IsNumeric(column) ? "number" : "text")];
        Html Cell(string text, int column) => Html.Of($"""<td class="{sides[column]}" data-label="{header[column]}">{text}</td>""");
        return Html.Of($"""
            <div class="table wide" tabindex="0"><table>{(table.Title is null ? Html.Empty : Html.Of($"<caption>{table.Title}</caption>"))}
            <thead><tr>{header.Zip(sides, (name, side) => Html.Of($"""<th scope="col" class="{side}">{name}</th>"""))}</tr></thead>
            <tbody>{table.Rows.Select(row => Html.Of($"<tr>{row.Select(Cell)}</tr>"))}</tbody></table></div>
            """);
    }

    public static string Span(DateOnly first, DateOnly last)
    {
        static string Day(DateOnly day, string form) => day.ToString(form, CultureInfo.InvariantCulture);
        string from = first == last ? "" : Day(first, first.Year != last.Year ? "d MMMM yyyy" : first.Month != last.Month ? "d MMMM" : "%d") + " to ";
        return from + Day(last, "d MMMM yyyy");
    }

    private static string Lead(PlanDocument plan, LogSummary log)
    {
        string files = log.Files.Count > 2 ? Words.Count(log.Files.Count, "file") : Words.List([.. log.Files.Select(file => Path.GetFileName(file.Path))]);
        return $"From {Words.Count(log.Statuses[TripStatus.Completed], "trip")} in {files}, "
            + $"{Span(DateOnly.FromDateTime(log.From), DateOnly.FromDateTime(log.To))}. "
            + $"{Words.Count(plan.Zones.Count, "zone")} and {Words.Count(plan.Cells.Count, "cell")}; "
            + "a cell is one zone in one band of weekday or weekend hours.";
    }

    private static Html Advice(PlanDocument plan, PlanSummary summary)
    {
        IEnumerable<Html> points = summary.Points().Select(point => Html.Of($"<div><dt>{point.Topic}</dt><dd>{point.Text}</dd></div>"));
        DisplayTable changes = PlanTables.LargestChanges(plan, ChangesShown, withReasons: true) with { Title = "The changes that move the most money" };
        string firm = plan.Fleet is { Method: FleetMethod.PerZone }
            ? "with each elasticity halved and doubled"
            : "at the far ends of every doubt, and in each half of the log's days alone";
        return Html.Join(
            Html.Of($"""<dl class="card advice">{points}</dl>"""),
            changes.Rows.Count == 0 ? Html.Empty : Html.Join(
                Html.Of($"""<div class="changes">{WideTable(changes)}</div>"""),
                Note($"Price and pay are for the cell's average trip. A change is firm if it points the same way {firm}. "
                    + "The changes balance one another, so take them together: prices.csv lists them all.")));
    }
}
