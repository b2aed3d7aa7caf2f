using Tarry.Output;
using Tarry.Planning.Geography;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Reports.Maps;

/// <summary>A plan's prices, pay, waits, demand and flows, for the whole week and for each band of hours.</summary>
internal static class PlanMap
{
    /// <summary>Null for a plan without shapes.</summary>
    public static MapFigure? Of(PlanDocument plan)
    {
        if (MapOutlines.Of(plan, StoredShapes.MapOf(plan)) is not { } outlines)
        {
            return null;
        }

        ILookup<string, StoredCell> cells = plan.Cells.ToLookup(cell => cell.Zone);
        string[] bands =
            [.. plan.Cells.DistinctBy(cell => cell.When).OrderBy(cell => (cell.Days, cell.HoursLabel)).Select(cell => cell.When)];
        ZoneFigures?[] In(string? band) =>
            [.. outlines.Areas.Select(area => ZoneFigures.Of([.. cells[area.Key].Where(cell => band is null || cell.When == band)]))];
        ZoneFigures?[][] figures = [In(null), .. bands.Select(In)];

        MapLayer Layer(
            string name,
            string caption,
            Func<ZoneFigures, double?> number,
            Func<double, string> write,
            Func<ZoneFigures, string>? text = null) =>
            new(name, caption, write, (band, area) => figures[band][area] is { } zone && number(zone) is { } value
                ? new MapValue(value, text?.Invoke(zone) ?? write(value))
                : null);
        string Move(double today, double planned) =>
            $"{Words.Price(today, plan.Currency)} → {Words.Price(planned, plan.Currency)} ({Words.Change(today, planned)})";
        static string Change(double share) => Format.Change(share);
        static string PerHour(double trips) => $"{Format.Number(Math.Round(trips, 2), 3).Replace('-', '−')} an hour";

        string waits = plan.Cells.Any(cell => cell.Measured.WaitMinutes is not null)
            ? "The mean wait that the plan expects."
            : "The mean wait that the plan expects. The log has no waits, so their level is assumed.";
        MapLayer price =
            Layer("Price", "The planned change in price.", zone => zone.PriceChange, Change, zone => Move(zone.PriceToday, zone.Price));
        MapLayer pay = Layer("Pay", "The planned change in pay.", zone => zone.WageChange, Change, zone => Move(zone.WageToday, zone.Wage));
        MapLayer flow = Layer(
            "Net flow",
            "Providers whom trips bring in, less those whom they take away.",
            zone => zone.NetInflow,
            providers => (providers >= 0.005 ? "+" : "") + PerHour(providers));
        return new MapFigure(
            "The plan by zone",
            outlines,
            ["Whole week", .. bands.Select(band => char.ToUpperInvariant(band[0]) + band[1..])],
            [
                price with { LeastReach = 0.05 },
                pay with { LeastReach = 0.05 },
                Layer("Wait", waits, zone => zone.WaitMinutes, Words.Minutes),
                Layer("Demand", "Trips under the plan. A larger zone has more for that reason alone.", zone => zone.TripsPerHour, PerHour)
                    with { IsSkewed = true },
                flow with { LeastReach = 0.5, IsSkewed = true },
            ]);
    }
}
