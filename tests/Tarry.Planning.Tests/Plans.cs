using System.Globalization;
using Tarry.Distributions;
using Tarry.Planning.Markets;

namespace Tarry.Planning.Tests;

/// <summary>Logs, plans and markets for tests.</summary>
internal static class Plans
{
    public static readonly DateTime Monday = new(2025, 6, 2);
    private static readonly Lazy<Plan> Whole = new(() => Planner.Run([Repository.PathOf("examples/synthetic-trips.csv")]));

    /// <summary>The example log with default settings, menus and backtest included.</summary>
    public static Plan Example => Whole.Value;

    public static PlanSettings Settings(params string[] assignments) =>
        assignments.Aggregate(PlanSettings.Parse("""{"menus": {"include": false}, "backtest": {"include": false}}"""), (sofar, one) => sofar.With(one));

    /// <summary>Without menus and backtest, unless an assignment brings them back.</summary>
    public static Plan Of(string csv, params string[] assignments)
    {
        using var folder = new TemporaryFolder();
        return Planner.Run([folder.Write("trips.csv", csv)], Settings(assignments));
    }

    public static Plan OfExample(params string[] assignments) => Planner.Run([Repository.PathOf("examples/synthetic-trips.csv")], Settings(assignments));

    public static string Csv(SyntheticLog log)
    {
        using var text = new StringWriter();
        log.WriteCsv(text);
        return text.ToString();
    }

    public static string Csv<T>(string header, IEnumerable<T> rows, Func<T, FormattableString> line) =>
        string.Join('\n', rows.Select(row => line(row).ToString(CultureInfo.InvariantCulture)).Prepend(header)) + "\n";

    /// <summary>Evenly spaced times, so many in each hour.</summary>
    public static IEnumerable<DateTime> Times(int days, Func<DateTime, int> perHour) =>
        Enumerable.Range(0, 24 * days).Select(hour => Monday.AddHours(hour))
        .SelectMany(hour => Enumerable.Range(0, perHour(hour)).Select(trip => hour.AddSeconds(7 + (3590 * trip / perHour(hour)))));

    public static CellMarket Market(
        double trips = 30, double price = 15, double wage = 11.7, double utilization = 0.6, double demand = 0.55, double supply = 4,
            double duration = 0.25) =>
        new(new CellState(price, wage, trips, trips * duration / utilization, 0), duration, 19, supply,
            full => Distribution.Uniform(0, full + (price / demand)));

    public static void Near(double expected, double actual, double share) =>
        Assert.True(Math.Abs(actual - expected) <= share * Math.Abs(expected), $"Expected {expected} to within {share} of it, but found {actual}.");
}
