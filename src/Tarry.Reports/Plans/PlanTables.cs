using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Markets;
using Tarry.Planning.Pricing;
using Tarry.Planning.Wording;

namespace Tarry.Reports.Plans;

/// <summary>A plan's tables, for the report and the terminal.</summary>
internal static class PlanTables
{
    public static DisplayTable Totals(Plan plan)
    {
        string[] Row(string name, Func<Totals, double> amount, Func<double, string> show) =>
            [name, show(amount(plan.Prices.Today)), show(amount(plan.Prices.Planned)),
                Words.Change(amount(plan.Prices.Today), amount(plan.Prices.Planned))];
        string Money(double amount) => Words.Sum(amount, plan.Log.Currency);
        static string Count(double amount) => Format.Number(amount, 3);
        return new DisplayTable(
            ["An average week", "Today", "Planned", "Change"],
            [
                Row("Profit", totals => totals.Profit, Money),
                Row("Trips", totals => totals.Trips, Count),
                Row("Pay", totals => totals.Pay, Money),
                Row("Provider hours", totals => totals.ProviderHours, Count),
            ]);
    }

    /// <summary>The cells in which the most money moves.</summary>
    public static DisplayTable LargestChanges(Plan plan, int count)
    {
        static double Moved(PlannedCell cell) =>
            cell.Observed.HoursPerWeek * cell.Today.Trips
            * (Math.Abs(cell.Planned.Price - cell.Today.Price) + Math.Abs(cell.Planned.Wage - cell.Today.Wage));
        string Money(double amount) => Words.Price(amount, plan.Log.Currency);
        return new DisplayTable(
            ["Zone", "Days", "Hours", "Price", "Price change", "Pay", "Pay change", "Trips an hour", "Survives"],
            [
                .. plan.Cells.Index()
                    .Where(cell => PlannedCell.Direction(cell.Item.PriceChange) != 0 || PlannedCell.Direction(cell.Item.WageChange) != 0)
                    .OrderByDescending(cell => Moved(cell.Item)).Take(count)
                    .Select(entry => entry is var (index, cell) ? new[]
                    {
                        cell.Observed.Zone.Label, cell.Observed.Days + "s", cell.Observed.HoursLabel,
                        Money(cell.Planned.Price), Format.Change(cell.PriceChange), Money(cell.Planned.Wage), Format.Change(cell.WageChange),
                        $"{Format.Number(cell.Today.Trips, 3)} → {Format.Number(cell.Planned.Trips, 3)}",
                        (plan.Sensitivity.PriceSurvives[index], plan.Sensitivity.WageSurvives[index]) switch
                        {
                            (true, false) => "price only",
                            (false, true) => "pay only",
                            (false, _) or (_, false) => "no",
                            _ => "yes",
                        },
                    } : []),
            ]);
    }
}
