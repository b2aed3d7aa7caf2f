using Tarry.Output;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>Zone-by-hour maps, as tables: every colour also stands as a number, and needs no script.</summary>
internal sealed class HeatMaps
{
    private const int ZonesShown = 16, Shades = 5;
    private readonly PlanDocument plan;
    private readonly IReadOnlyList<int> starts;
    private readonly ILookup<(string Zone, DayKind Days, int Band), StoredCell> cells;
    private readonly double largestChange;

    private HeatMaps(PlanDocument plan, CellSettings settings)
    {
        this.plan = plan;
        starts = settings.Bands;
        int BandOf(int hour) => (starts.Count(start => start <= hour) + starts.Count - 1) % starts.Count;
        cells = plan.Cells.ToLookup(cell => (cell.Zone, cell.Days, BandOf(cell.Hours[0])));
        largestChange = Math.Clamp(plan.Cells.Max(cell => Math.Max(Math.Abs(cell.PriceChange), Math.Abs(cell.WageChange))), 0.05, 0.5);
    }

    public static Html Of(PlanDocument plan, CellSettings settings)
    {
        var maps = new HeatMaps(plan, settings);
        StoredZone[] zones = [.. plan.Zones];
        int shown = zones.Length <= ZonesShown + 4 ? zones.Length : ZonesShown;
        double busiest = plan.Cells.Max(cell => cell.Today.Trips);
        Html Maps(StoredZone[] some) => Html.Join(
            maps.Card("Change in price, %", some, cell => maps.Change(cell, isPrice: true)),
            plan.Fleet is { PaidByTrip: false } ? Html.Empty : maps.Card("Change in pay per trip, %", some, cell => maps.Change(cell, isPrice: false)),
            maps.Card("Trips an hour today", some, cell => Volume(cell, busiest)));
        return Html.Join(
            Html.Of($"""
                <ul class="heat-key">
                <li><span class="down s5"></span><span class="down s2"></span>lower</li><li><span class="up s2"></span><span class="up s5"></span>higher</li>
                <li><span class="limited"></span>on a guardrail</li><li><span class="unsure">4</span>not firm</li>
                <li><span class="held"></span>too few trips to change</li><li><span class="none">·</span>no trips, so no price</li>
                </ul>
                """),
            Maps(zones[..shown]),
            shown == zones.Length ? Html.Empty : PlanReport.Folded($"The other {Words.Count(zones.Length - shown, "zone")}", Maps(zones[shown..])));
    }

    private static Html Volume(StoredCell cell, double busiest)
    {
        double trips = cell.Today.Trips;
        string shown = trips switch
        {
            >= 9950 => $"{Format.Number(trips / 1000, 2)}k",
            < 0.05 => "<0.1",
            _ => Format.Number(Math.Round(trips, 1), 2),
        };
        return Html.Of($"""<td class="busy s{Shade(Math.Sqrt(trips / busiest))}" title="{InLog(cell)}">{shown}</td>""");
    }

    private static string InLog(StoredCell cell) => $"{Words.Count(cell.Measured.Rows, "trip")} in the log";

    private static int Shade(double share) => (int)Math.Clamp(Math.Ceiling(Shades * share), 1, Shades);

    private Html Change(StoredCell cell, bool isPrice)
    {
        string Money(CellFigures figures) => Words.Price(isPrice ? figures.Price : figures.Wage, plan.Currency);
        if (cell.Held)
        {
            return Html.Of($"""<td class="held" title="Stays at {Money(cell.Today)}: {InLog(cell)}"></td>""");
        }

        double change = isPrice ? cell.PriceChange : cell.WageChange;
        Guardrail[] limits = [.. cell.LimitedBy.Where(rail => isPrice == rail is Guardrail.PriceChange or Guardrail.PriceCap or Guardrail.PriceFloor)];
        string?[] marks =
        [
            StoredCell.Direction(change) == 0 ? null : $"{(change > 0 ? "up" : "down")} s{Shade(Math.Abs(change) / largestChange)}",
            limits.Length > 0 ? "limited" : null,
            (isPrice ? cell.Survives.Price : cell.Survives.Wage) is false ? "unsure" : null,
        ];
        string hint = string.Join(". ", limits.Select(GuardrailNames.Label).Prepend($"{Money(cell.Today)} → {Money(cell.Planned)}"));
        return Html.Of($"""<td class="{string.Join(' ', marks.OfType<string>())}" title="{hint}">{Format.Change(change, 0).TrimEnd('%')}</td>""");
    }

    private Html Card(string title, StoredZone[] zones, Func<StoredCell, Html> draw)
    {
        IEnumerable<Html> tables = plan.Cells.Select(cell => cell.Days).Distinct().Order().Select(days => Table(days, zones, draw));
        return Html.Of($"""<figure class="card heat"><h3>{title}</h3><div class="{(starts.Count > 12 ? "stacked" : "pair")}">{tables}</div></figure>""");
    }

    private Html Table(DayKind days, StoredZone[] zones, Func<StoredCell, Html> draw)
    {
        IEnumerable<int> bands = Enumerable.Range(0, starts.Count);
        Html Cell(StoredZone zone, int band) =>
            cells[(zone.Key, days, band)].FirstOrDefault() is { } cell ? draw(cell) : Html.Of($"""<td class="none">·</td>""");
        Html Row(StoredZone zone) =>
            Html.Of($"""<tr><th scope="row" title="{zone.Label}">{zone.Label}</th>{bands.Select(band => Cell(zone, band))}</tr>""");
        return Html.Of($"""
            <div class="scroll" tabindex="0"><table style="--bands:{starts.Count}">
            <thead><tr><th scope="col">{(days == DayKind.Weekend ? "Weekends" : "Weekdays")}</th>{bands.Select(Heading)}</tr></thead>
            <tbody>{zones.Select(Row)}</tbody></table></div>
            """);
    }

    private Html Heading(int band)
    {
        int last = (starts[(band + 1) % starts.Count] + 23) % 24;
        return last == starts[band]
            ? Html.Of($"""<th scope="col">{last}</th>""")
            : Html.Of($"""<th scope="col">{starts[band]}<span>–{last + 1}</span></th>""");
    }
}
