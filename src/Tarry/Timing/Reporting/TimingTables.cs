using Tarry.Output;

namespace Tarry.Timing.Reporting;

/// <summary>What to charge in each state, and what the policies earn, for people.</summary>
internal sealed class TimingTables(TimingSolution solution, Units units)
{
    private const int MostRows = 12;

    public IReadOnlyList<DisplayTable> All(IReadOnlyList<(double Demand, double Backlog)> asked)
    {
        List<DisplayTable> tables = [Likeliest(), Policies()];
        if (asked.Count > 0)
        {
            tables.Add(
                DisplayTable.Of(
                    "The states asked about", Header(), asked.Take(2 * MostRows).Select(state => Row(state.Demand, state.Backlog))));
        }

        return tables;
    }

    private static string[] Header() =>
        ["New customers", "Backlog", "Rush price", "Waiting ones served in time", "Deferred", "Surge would charge"];

    private string[] Row(double demand, double backlog)
    {
        TimingMenu menu = solution.At(demand, backlog);
        return
        [
            Format.Number(demand),
            Format.Number(backlog),
            units.Money(menu.RushPrice),
            Format.Percent(menu.TimelyProbability, 0),
            Format.Number(menu.Deferred),
            units.Money(menu.SurgePrice),
        ];
    }

    private DisplayTable Likeliest()
    {
        IEnumerable<(double Demand, double Backlog, double Share)> states =
            from state in solution.Backlogs
            from level in solution.Scaled.Demands.Zip(solution.Scaled.Probabilities)
            select (level.First * solution.Market.Capacity, state.Backlog, state.Probability * level.Second);
        IEnumerable<string[]> rows = states.OrderByDescending(state => state.Share).Take(MostRows).Order()
            .Select(state => (string[])[.. Row(state.Demand, state.Backlog), Format.Percent(state.Share)]);
        return DisplayTable.Of("What to charge in the likeliest periods", [.. Header(), "Of all periods"], rows);
    }

    private DisplayTable Policies()
    {
        string[] Averages(string name, TimingAverages averages) =>
        [
            name,
            units.Money(averages.Profit),
            units.Money(averages.ConsumerSurplus),
            units.Money(averages.TotalSurplus),
            Format.Number(averages.Served),
        ];
        return DisplayTable.Of(
            $"On average per {units.TimeUnit}",
            ["", "Profit", "Customers keep", "Total surplus", "Served"],
            [Averages("Menu", solution.Optimal), Averages("Surge", solution.Surge), Averages("Knowing each customer", solution.FirstBest)]);
    }
}
