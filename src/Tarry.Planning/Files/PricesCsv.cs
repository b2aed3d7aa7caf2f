using System.Globalization;
using Tarry.Output;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Files;

/// <summary>Writes prices.csv: one row a cell, for a spreadsheet.</summary>
internal static class PricesCsv
{
    public static void Write(Plan plan, TextWriter writer)
    {
        Calibration calibration = plan.Prices.Calibration;
        (string Name, Func<int, PlannedCell, object?> Value)[] columns =
        [
            ("zone", (_, cell) => cell.Observed.Zone.Key),
            ("zone_name", (_, cell) => cell.Observed.Zone.IsPooled ? cell.Observed.Zone.Label : cell.Observed.Zone.Members[0].Name),
            ("days", (_, cell) => cell.Observed.Days),

            // Written as times, since a spreadsheet takes "7-10" for a date.
            ("hours", (_, cell) => cell.Observed.HoursLabel.Replace("–", ":00-", StringComparison.Ordinal)
                .Replace(",", ":00", StringComparison.Ordinal) + ":00"),
            ("price_today", (_, cell) => Money(cell.Today.Price)),
            ("price", (_, cell) => Money(cell.Planned.Price)),
            ("price_multiplier", (_, cell) => Math.Round(1 + cell.PriceChange, 4)),
            ("wage_today", (_, cell) => Money(cell.Today.Wage)),
            ("wage", (_, cell) => Money(cell.Planned.Wage)),
            ("wage_multiplier", (_, cell) => Math.Round(1 + cell.WageChange, 4)),
            ("payout_ratio_today", (_, cell) => Math.Round(cell.Today.Wage / cell.Today.Price, 4)),
            ("payout_ratio", (_, cell) => Math.Round(cell.Planned.Wage / cell.Planned.Price, 4)),
            ("distance", (_, cell) => Short(cell.Observed.Distance)),
            ("price_per_distance", (_, cell) => Short(cell.Planned.Price / cell.Observed.Distance)),
            ("wage_per_distance", (_, cell) => Short(cell.Planned.Wage / cell.Observed.Distance)),
            ("base_price", (_, cell) => Money(Rates.For(cell, plan.Prices.Settings.Guardrails).Price.Base)),
            ("price_per_distance_over_base", (_, cell) => Short(Rates.For(cell, plan.Prices.Settings.Guardrails).Price.PerDistance)),
            ("trips_per_hour_today", (_, cell) => Short(cell.Today.Trips)),
            ("trips_per_hour", (_, cell) => Short(cell.Planned.Trips)),
            ("providers_today", (_, cell) => Short(cell.Today.Providers)),
            ("providers", (_, cell) => Short(cell.Planned.Providers)),
            ("wait_minutes_today", (_, cell) => Math.Round(60 * cell.Today.Wait, 2)),
            ("wait_minutes", (_, cell) => cell.Planned.IsClosed ? null : Math.Round(60 * cell.Planned.Wait, 2)),
            ("trips_in_log", (_, cell) => cell.Observed.Rows),
            ("too_thin_to_change", (_, cell) => cell.IsHeld),
            ("limited_by", (_, cell) => string.Join(' ', cell.LimitedBy.Select(GuardrailNames.Key))),
            ("price_change_survives", (index, _) => plan.Sensitivity.PriceSurvives[index]),
            ("wage_change_survives", (index, _) => plan.Sensitivity.WageSurvives[index]),
            ("menus", (_, cell) => string.Join(' ', plan.Menus.In(cell.Observed.Index).Select(menu => menu.KindKey).Distinct())),
        ];

        // Without the mark, Excel reads other letters than ASCII in the machine's code page; with it, simple readers misname the first column.
        if (calibration.Cells.Any(cell => !System.Text.Ascii.IsValid(cell.Zone.Label)))
        {
            writer.Write('\uFEFF');
        }

        Csv.WriteRow(writer, columns.Select(column => column.Name));
        foreach ((int index, PlannedCell cell) in plan.Cells.Index())
        {
            Csv.WriteRow(writer, columns.Select(column => column.Value(index, cell)));
        }
    }

    private static double? Money(double amount) => amount >= 1 ? Math.Round(amount, 2) : Short(amount);

    private static double? Short(double? amount) =>
        amount is { } number ? double.Parse(number.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;
}
