using System.Globalization;
using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Planning.Stored;

/// <summary>Writes prices.csv: one row a cell, for a spreadsheet.</summary>
internal static class PricesCsv
{
    public static void Write(PlanDocument plan, TextWriter writer)
    {
        Dictionary<string, StoredZone> zones = plan.Zones.DistinctBy(zone => zone.Key).ToDictionary(zone => zone.Key);
        (string Name, Func<StoredCell, object?> Value)[] columns =
        [
            ("zone", cell => cell.Zone),
            ("zone_name", cell => zones[cell.Zone].Members is [var only] ? only.Name : zones[cell.Zone].Label),
            ("days", cell => cell.Days.Key()),
            ("hours", AsTimes),
            ("price_today", cell => Amount(cell.Today.Price)),
            ("price", cell => Amount(cell.Planned.Price)),
            ("price_multiplier", cell => Math.Round(1 + cell.PriceChange, 4)),
            ("wage_today", cell => Amount(cell.Today.Wage)),
            ("wage", cell => Amount(cell.Planned.Wage)),
            ("wage_multiplier", cell => Math.Round(1 + cell.WageChange, 4)),
            ("payout_ratio_today", cell => Math.Round(cell.Today.PayoutRatio, 4)),
            ("payout_ratio", cell => Math.Round(cell.Planned.PayoutRatio, 4)),
            ("distance", cell => Short(cell.Measured.Distance)),
            ("price_per_distance", cell => Short(cell.Planned.Price / cell.Measured.Distance)),
            ("wage_per_distance", cell => Short(cell.Planned.Wage / cell.Measured.Distance)),
            ("base_price", cell => Amount(cell.Rates.Price.Base)),
            ("price_per_distance_over_base", cell => Short(cell.Rates.Price.PerDistance)),
            ("trips_per_hour_today", cell => Short(cell.Today.Trips)),
            ("trips_per_hour", cell => Short(cell.Planned.Trips)),
            ("providers_today", cell => Short(cell.Today.Providers)),
            ("providers", cell => Short(cell.Planned.Providers)),
            ("wait_minutes_today", cell => Minutes(cell.Today.WaitMinutes)),
            ("wait_minutes", cell => Minutes(cell.Planned.WaitMinutes)),
            ("trips_in_log", cell => cell.Measured.Rows),
            ("too_thin_to_change", cell => cell.Held),
            ("limited_by", cell => string.Join(' ', cell.LimitedBy.Select(guardrail => guardrail.Key()))),
            ("price_change_survives", cell => cell.Survives.Price),
            ("wage_change_survives", cell => cell.Survives.Wage),
            ("menus", cell => string.Join(' ', cell.Menus.Select(menu => menu.Kind.Key()).Distinct())),
            ("why", cell => cell.Why),
        ];

        // Without the mark, Excel reads other letters than ASCII in the machine's code page; with it, simple readers misname the first column.
        if (plan.Zones.Any(zone => !System.Text.Ascii.IsValid(zone.Label)))
        {
            writer.Write('\uFEFF');
        }

        Csv.WriteRow(writer, columns.Select(column => column.Name));
        foreach (StoredCell cell in plan.Cells)
        {
            Csv.WriteRow(writer, columns.Select(column => column.Value(cell)));
        }
    }

    // A spreadsheet takes "7-10" for a date.
    private static string AsTimes(StoredCell cell) =>
        cell.HoursLabel.Replace("–", ":00-", StringComparison.Ordinal).Replace(",", ":00", StringComparison.Ordinal) + ":00";

    private static double? Minutes(double? minutes) => minutes is { } wait ? Math.Round(wait, 2) : null;

    private static double? Amount(double amount) => amount >= 1 ? Math.Round(amount, 2) : Short(amount);

    private static double? Short(double? amount) =>
        amount is { } number ? double.Parse(number.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;
}
