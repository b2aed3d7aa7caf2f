using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Pooling.Reporting;

/// <summary>Menus and the rule for leaving, for people.</summary>
internal static class PoolingTables
{
    private const int MostRows = 8;
    private static readonly int[] SupplierCounts = [1, 2, 3, 5, 10];

    /// <summary>Fastest first, as a customer sees it.</summary>
    public static DisplayTable Menu(string title, IReadOnlyList<PoolingOption> slowestFirst, Units units)
    {
        string[] Row(PoolingOption option) =>
        [
            option.IsImmediate ? "Go now" : "Wait and save",
            units.Money(option.FromValuation),
            units.Money(option.Price),
            units.Money(option.ExpectedCharge),
            option.IsImmediate ? "–" : units.Time(option.ExpectedWait),
            option.IsImmediate ? "–" : units.Time(option.LongWait),
            Format.Percent(option.ServiceProbability, 0),
            Format.Percent(option.SharingProbability, 0),
        ];
        string[] header = ["Option", "For values from", "Pays at most", "On average", "Mean wait", "9 in 10 within", "Served", "Shares"];
        return slowestFirst.Count == 0
            ? DisplayTable.Of(title, null, [["Nothing is on offer."]])
            : DisplayTable.Of(title, header, slowestFirst.Reverse().Select(Row));
    }

    public static DisplayTable Leaving(PoolingSolution solution, Units units)
    {
        PoolingMarket market = solution.Market;
        int[] suppliers = market.HasUnlimitedSupply ? [1] : SupplierCounts;
        string deadline = market.LongestWait is { } longest ? $", or the first has waited {units.Time(longest)}" : "";
        string title = $"A trip leaves when its riders' collective value reaches this{deadline}";
        string[] header =
            ["Riders waiting", .. suppliers.Select(count => market.HasUnlimitedSupply ? "Value" : Format.Count(count, "provider"))];
        if (solution.Policy.Seats is not { } seats)
        {
            return DisplayTable.Of(title, header, [["Any", .. suppliers.Select(count => units.Money(solution.Threshold(count)))]]);
        }

        string Cell(int count, int waiting) => Reachable(solution, count, waiting) is { } threshold ? units.Money(threshold) : "–";
        int[] counts = [.. Enumerable.Range(1, seats - 1).Where(waiting => Reachable(solution, suppliers[^1], waiting) is not null)];
        if (counts.Length == 0)
        {
            return DisplayTable.Of("When a trip leaves", null, [[$"When it is full, with {Format.Count(seats, "rider")}{deadline}."]]);
        }

        IEnumerable<string[]> rows = Grid.Whole(0, counts.Length - 1, MostRows)
            .Select(place => counts[place])
            .Select(waiting => (string[])[Format.Number(waiting), .. suppliers.Select(count => Cell(count, waiting))]);
        return DisplayTable.Of($"{title}; a full one leaves at once", header, rows);
    }

    /// <summary>The threshold, or null if so few riders are never worth that much.</summary>
    public static double? Reachable(PoolingSolution solution, int suppliers, int waiting)
    {
        double threshold = solution.Threshold(suppliers, waiting);
        return solution.Policy.Seats is null || threshold <= solution.Policy.MostValue(solution.Table, waiting) ? threshold : null;
    }

    public static string Describe(PoolingState state, PoolingMarket market, Units units)
    {
        string suppliers = market.HasUnlimitedSupply ? "" : $"{Format.Count(state.Suppliers, "provider")} and ";
        string worth = $"riders waiting who are worth {units.Money(state.CollectiveValue)}";
        string riders = market.Seats is null
            ? worth
            : $"{Format.Number(state.Waiting)} waiting, worth {units.Money(state.CollectiveValue)}";
        return suppliers + (state.Waiting == 0 ? "nobody waiting" : riders);
    }
}
