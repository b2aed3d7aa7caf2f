using Tarry.Output;
using Tarry.Workforce.Solving;

namespace Tarry.Workforce.Reporting;

/// <summary>The terms and what follows from them, for people.</summary>
internal static class WorkforceTables
{
    /// <param name="solution">What is reported.</param>
    /// <param name="best">The best terms, where those of the solution are the user's own.</param>
    /// <param name="day">The periods, if there are any.</param>
    /// <param name="units">Names for money and time.</param>
    public static IReadOnlyList<DisplayTable> For(WorkforceSolution solution, WorkforceSolution? best, WorkforceDay? day, Units units)
    {
        WorkforceSolution[] shown = best is null ? [solution] : [solution, best];
        string[] Row(string label, Func<WorkforceSolution, double?> measure, Func<double, string> show) =>
            [label, .. shown.Select(one => measure(one) is { } value ? show(value) : "–")];
        string perTime = $"per {units.TimeUnit}";
        DisplayTable market = DisplayTable.Of(
            "The market in its steady state",
            best is null ? null : ["", "Your terms", "The best terms"],
            [
                Row("Price per unit", one => one.Price, units.Money),
                Row("Pay per unit", one => one.Wage, units.Money),
                Row("Payout ratio", one => one.PayoutRatio, ratio => Format.Percent(ratio)),
                Row("Providers at work", one => one.ActiveProviders, count => Format.Number(count)),
                Row($"Each earns, {perTime}", Earnings, units.Money),
                Row($"Orders {perTime}", one => one.RequestRate, count => Format.Number(count)),
                Row("Average wait", one => one.ExpectedWait, units.Time),
                Row($"Profit {perTime}", one => one.Profit, units.Money),
                Row($"Customers keep, {perTime}", one => one.ConsumerSurplus, units.Money),
                Row($"Providers keep, {perTime}", one => one.ProviderSurplus, units.Money),
            ]);
        return day is null ? [market] : [Periods(day, units)];
    }

    private static double? Earnings(WorkforceSolution solution) =>
        solution.ActiveProviders > 0 ? solution.Wage * solution.RequestRate * solution.Market.UnitsPerJob / solution.ActiveProviders : null;

    private static DisplayTable Periods(WorkforceDay day, Units units)
    {
        string Money(double? amount) => amount is { } given ? units.Money(given) : "–";
        string[] Row(DayPeriod period, int index) =>
        [
            period.Name,
            Money(day.Free[index].Price),
            Money(day.Free[index].Wage),
            day.Free[index].PayoutRatio is { } ratio ? Format.Percent(ratio, 0) : "–",
            Format.Number(day.Free[index].ActiveProviders),
            Money(day.Free[index].Profit),
            Money(day.Fixed[index].Profit),
        ];
        return DisplayTable.Of(
            $"The best terms in each period, with profit per {units.TimeUnit}",
            ["Period", "Price per unit", "Pay per unit", "Ratio", "Providers", "Profit", $"Profit at {Format.Percent(day.Ratio, 0)}"],
            day.Periods.Select(Row));
    }
}
