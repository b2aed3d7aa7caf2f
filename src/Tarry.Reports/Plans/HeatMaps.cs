using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Measuring;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Pricing;
using Tarry.Planning.Wording;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>Zone-by-hour maps, as tables: every colour also stands as a number, and needs no script.</summary>
internal sealed class HeatMaps
{
    private const int ZonesShown = 16, Shades = 5;
    private readonly Plan plan;
    private readonly CellGrid grid;
    private readonly Dictionary<int, int> places;
    private readonly double largestChange;

    private HeatMaps(Plan plan)
    {
        (this.plan, grid) = (plan, plan.Prices.Calibration.Evidence.Grid);
        places = plan.Cells.Index().ToDictionary(cell => cell.Item.Observed.Index, cell => cell.Index);
        largestChange = Math.Clamp(plan.Cells.Max(cell => Math.Max(Math.Abs(cell.PriceChange), Math.Abs(cell.WageChange))), 0.05, 0.5);
    }

    public static Html Of(Plan plan)
    {
        var maps = new HeatMaps(plan);
        int[] zones = [.. plan.Cells.Select(cell => cell.Observed.Index / maps.grid.Slots).Distinct()];
        int shown = zones.Length <= ZonesShown + 4 ? zones.Length : ZonesShown;
        double busiest = plan.Cells.Max(cell => cell.Today.Trips);
        Html Maps(int[] some) => Html.Join(
            maps.Card("Change in price, %", some, place => maps.Change(place, isPrice: true)),
            maps.Card("Change in pay per trip, %", some, place => maps.Change(place, isPrice: false)),
            maps.Card("Trips an hour today", some, place => Volume(plan.Cells[place], busiest)));
        return Html.Join(
            Html.Of($"""
                <ul class="heat-key">
                <li><span class="down s5"></span><span class="down s2"></span>lower</li><li><span class="up s2"></span><span class="up s5"></span>higher</li>
                <li><span class="limited"></span>on a guardrail</li><li><span class="unsure">4</span>does not survive other elasticities</li>
                <li><span class="held"></span>too few trips to change</li><li><span class="none">·</span>no trips, so no price</li>
                </ul>
                """),
            Maps(zones[..shown]),
            shown == zones.Length ? Html.Empty : PlanReport.Folded($"The other {Words.Count(zones.Length - shown, "zone")}", Maps(zones[shown..])));
    }

    private static Html Volume(PlannedCell cell, double busiest)
    {
        double trips = cell.Today.Trips;
        string shown = trips >= 9950 ? $"{Format.Number(trips / 1000, 2)}k" : trips < 0.05 ? "<0.1" : Format.Number(Math.Round(trips, 1), 2);
        return Html.Of($"""<td class="busy s{Shade(Math.Sqrt(trips / busiest))}" title="{Words.Count(cell.Observed.Rows, "trip")} in the log">{shown}</td>""");
    }

    private static int Shade(double share) => (int)Math.Clamp(Math.Ceiling(Shades * share), 1, Shades);

    private Html Change(int place, bool isPrice)
    {
        PlannedCell cell = plan.Cells[place];
        (double from, double to) = isPrice ? (cell.Today.Price, cell.Planned.Price) : (cell.Today.Wage, cell.Planned.Wage);
        if (cell.IsHeld)
        {
            return Html.Of($"""<td class="held" title="Stays at {Words.Price(from, plan.Log.Currency)}: {Words.Count(cell.Observed.Rows, "trip")} in the log"></td>""");
        }

        double change = (to / from) - 1;
        Guardrail[] limits = [.. cell.LimitedBy.Where(rail => isPrice == rail is Guardrail.PriceChange or Guardrail.PriceCap or Guardrail.PriceFloor)];
        string?[] marks =
        [
            PlannedCell.Direction(change) == 0 ? null : $"{(change > 0 ? "up" : "down")} s{Shade(Math.Abs(change) / largestChange)}",
            limits.Length > 0 ? "limited" : null,
            (isPrice ? plan.Sensitivity.PriceSurvives : plan.Sensitivity.WageSurvives)[place] is false ? "unsure" : null,
        ];
        string hint = string.Join(
            ". ", limits.Select(GuardrailNames.Label).Prepend($"{Words.Price(from, plan.Log.Currency)} → {Words.Price(to, plan.Log.Currency)}"));
        return Html.Of($"""<td class="{string.Join(' ', marks.OfType<string>())}" title="{hint}">{Format.Change(change, 0).TrimEnd('%')}</td>""");
    }

    private Html Card(string title, int[] zones, Func<int, Html> draw)
    {
        IEnumerable<Html> tables = plan.Cells.Select(cell => cell.Observed.Weekend).Distinct().Order().Select(weekend => Table(weekend, zones, draw));
        return Html.Of($"""<figure class="card heat"><h3>{title}</h3><div class="{(grid.Bands > 12 ? "stacked" : "pair")}">{tables}</div></figure>""");
    }

    private Html Table(bool weekend, int[] zones, Func<int, Html> draw)
    {
        Html Cell(int zone, int band) => places.TryGetValue(grid.Index(zone, (weekend ? grid.Bands : 0) + band), out int place)
            ? draw(place)
            : Html.Of($"""<td class="none">·</td>""");
        Html Heading(int[] hours) => hours.Length == 1
            ? Html.Of($"""<th scope="col">{hours[0]}</th>""")
            : Html.Of($"""<th scope="col">{hours[0]}<span>–{hours[^1] + 1}</span></th>""");
        IEnumerable<Html> rows = zones.Select(zone => Html.Of(
            $"""<tr><th scope="row" title="{grid.Zones[zone].Label}">{grid.Zones[zone].Label}</th>{Enumerable.Range(0, grid.Bands).Select(band => Cell(zone, band))}</tr>"""));
        return Html.Of($"""
            <div class="scroll" tabindex="0"><table style="--bands:{grid.Bands}">
            <thead><tr><th scope="col">{(weekend ? "Weekends" : "Weekdays")}</th>{grid.HoursOf.Select(Heading)}</tr></thead><tbody>{rows}</tbody></table></div>
            """);
    }
}
