using System.Globalization;
using Tarry.Distributions;
using Tarry.Logs.Trips;
using Tarry.Planning.PerZone;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests;

/// <summary>Logs, plans and markets for tests.</summary>
internal static class Plans
{
    public const string PerZone = "fleet=per-zone";
    public static readonly DateTime Monday = new(2025, 6, 2);
    private static readonly Lazy<PlanDocument> Whole = new(() => Planner.Run([ExamplePath]).Document);
    private static readonly Lazy<string> Text = new(() => File.ReadAllText(ExamplePath));

    public static string ExamplePath => Repository.PathOf("examples/synthetic-trips.csv");

    public static string ExampleCsv => Text.Value;

    /// <summary>The example log with default settings, menus and backtest included.</summary>
    public static PlanDocument Example => Whole.Value;

    public static PlanSettings Settings(params string[] assignments) =>
        assignments.Aggregate(new PlanSettings { IncludeMenus = false, IncludeBacktest = false }, (sofar, one) => sofar.With(one));

    /// <summary>The log, read and measured. It has no menus and no backtest, unless an assignment brings them back.</summary>
    public static PlanMaker Measure(string csv, params string[] assignments)
    {
        using var folder = new TemporaryFolder();
        var options = Settings(assignments).Options;
        return new PlanMaker(new PlanRequest(TripLog.Open([folder.Write("trips.csv", csv)], options.Log), options));
    }

    public static PlanDocument Of(string csv, params string[] assignments) => Measure(csv, assignments).Plan().Document;

    public static PlanDocument OfExample(params string[] assignments) => Of(ExampleCsv, assignments);

    /// <summary>Only the prices, which is quicker.</summary>
    public static PriceList Prices(string csv, params string[] assignments) => Measure(csv, assignments).Prices();

    public static double Gain(PriceList prices) => (prices.Planned.Profit / prices.Today.Profit) - 1;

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
        double trips = 30, double price = 15, double wage = 11.7, double utilization = 0.6, double demand = -0.55, double supply = 4) =>
        new(new CellState(price, wage, trips, trips * 0.25 / utilization, 0), 0.25, 19, supply, full => Distribution.Uniform(0, full - (price / demand)));

    public static void Near(double expected, double actual, double share) =>
        Assert.True(Math.Abs(actual - expected) <= share * Math.Abs(expected), $"Expected {expected} to within {share} of it, but found {actual}.");
}
