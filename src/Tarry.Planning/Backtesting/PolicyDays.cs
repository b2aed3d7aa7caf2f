using Tarry.Planning.Replaying;

namespace Tarry.Planning.Backtesting;

/// <summary>
/// One policy's replayed days, scaled to an average week by a difference estimator: the week that the plan expects, plus the
/// replay's departure from what it expects of those very zones and days. Over whole weeks of all zones the expectations cancel.
/// Otherwise they keep the choice of zones and the mix of weekdays from passing for chance.
/// </summary>
/// <param name="Replayed">By day.</param>
/// <param name="Expected">Of the same zones and hours, by day.</param>
/// <param name="Week">Expected of all cells in an average week.</param>
internal sealed record PolicyDays(Ledger[] Replayed, Ledger[] Expected, Ledger Week)
{
    public PolicyResult Summarise(string name, string label, PolicyDays today)
    {
        double[] fares = [.. today.Expected.Select(day => day.Takings)], trips = [.. Replayed.Select(day => day.Trips)];
        DailyEstimate Weekly(Func<Ledger, double> amount, bool againstToday = false)
        {
            double Net(Func<PolicyDays, double> of) => of(this) - (againstToday ? of(today) : 0);
            double[] departures = [.. fares.Select((_, day) => Net(policy => amount(policy.Replayed[day]) - amount(policy.Expected[day])))];
            DailyEstimate departure = DailyEstimate.Ratio(departures, fares, today.Week.Takings);
            return departure with { Mean = departure.Mean + Net(policy => amount(policy.Week)) };
        }

        return new PolicyResult(
            name,
            label,
            Weekly(ledger => ledger.Profit),
            Weekly(ledger => ledger.Trips),
            Weekly(ledger => ledger.Pay),
            DailyEstimate.Ratio([.. Replayed.Select(day => day.QueueHours + day.ChosenHours)], trips, 60),
            Weekly(ledger => ledger.Profit, againstToday: true),
            Weekly(ledger => ledger.Trips, againstToday: true))
        {
            ChosenWaitMinutes = DailyEstimate.Ratio([.. Replayed.Select(day => day.ChosenHours)], trips, 60).Mean,
        };
    }
}
