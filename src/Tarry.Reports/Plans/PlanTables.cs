using Tarry.Output;
using Tarry.Planning.Describing;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Reports.Plans;

/// <summary>A plan's tables, for the report and the terminal.</summary>
internal static class PlanTables
{
    public static DisplayTable Totals(PlanDocument plan)
    {
        string[] Row(string name, Func<WeekTotals, double> amount, Func<double, string> show) =>
            [name, show(amount(plan.Today)), show(amount(plan.Planned)), Words.Change(amount(plan.Today), amount(plan.Planned))];
        string Money(double amount) => Words.Sum(amount, plan.Currency);
        static string Count(double amount) => Format.Number(amount, 3);
        string[][] rows =
        [
            Row("Profit", totals => totals.Profit, Money),
            Row("Trips", totals => totals.Trips, Count),
            Row("Pay", totals => totals.Pay, Money),
            Row("Provider hours", totals => totals.ProviderHours, Count),
        ];
        return new DisplayTable(["An average week", "Today", "Planned", "Change"], plan.Fleet is { PaidByTrip: false } ? rows[..2] : rows);
    }

    /// <summary>The cells in which the most money moves.</summary>
    public static DisplayTable LargestChanges(PlanDocument plan, int count, bool withReasons)
    {
        var summary = new PlanSummary(plan);
        string Money(double amount) => Words.Price(amount, plan.Currency);
        (string Name, Func<StoredCell, string> Value, bool IsShown)[] columns =
        [
            ("Zone", summary.LabelOf, true),
            ("Days", cell => cell.IsWeekend ? "weekends" : "weekdays", true),
            ("Hours", cell => cell.HoursLabel, true),
            ("Price", cell => Money(cell.Planned.Price), true),
            ("Change", cell => Format.Change(cell.PriceChange), true),
            ("Pay", cell => Money(cell.Planned.Wage), summary.IsPaidByTrip),
            ("Change", cell => Format.Change(cell.WageChange), summary.IsPaidByTrip),
            ("Trips an hour", cell => $"{Format.Number(cell.Today.Trips, 3)} → {Format.Number(cell.Planned.Trips, 3)}", true),
            ("Firm", cell => Firm(cell.Survives), true),
            ("Why", cell => cell.Why ?? "", withReasons && plan.Cells.Any(cell => cell.Why is not null)),
        ];
        columns = [.. columns.Where(column => column.IsShown)];
        IEnumerable<StoredCell> cells = plan.Cells
            .Where(cell => StoredCell.Direction(cell.PriceChange) != 0 || StoredCell.Direction(cell.WageChange) != 0)
            .OrderByDescending(MoneyMoved)
            .Take(count);
        return new DisplayTable([.. columns.Select(column => column.Name)], [.. cells.Select(cell => columns.Select(column => column.Value(cell)).ToArray())]);
    }

    private static double MoneyMoved(StoredCell cell) =>
        cell.HoursPerWeek * cell.Today.Trips * (Math.Abs(cell.Planned.Price - cell.Today.Price) + Math.Abs(cell.Planned.Wage - cell.Today.Wage));

    private static string Firm(Survival survival) => (survival.Price, survival.Wage) switch
    {
        (true, false) => "price only",
        (false, true) => "pay only",
        (false, _) or (_, false) => "no",
        _ => "yes",
    };
}
