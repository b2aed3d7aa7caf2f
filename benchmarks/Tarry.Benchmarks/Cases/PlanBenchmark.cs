using System.Diagnostics;
using System.Text.Json.Nodes;
using Tarry.Planning;

namespace Tarry.Benchmarks.Cases;

/// <summary>The shared fleet's search and the backtest, as whole processes on logs so small that reading them hardly counts.</summary>
internal sealed class PlanBenchmark : IBenchmark
{
    private const int Turns = 3;
    private const int RowsPerZone = 4000;

    // A month's last week is replayed, so ten times these rows reach the most requests that a backtest takes.
    private const int BacktestRows = 40_000;
    private static readonly string[] PricesOnly = ["--no-menus", "--no-backtest"];

    public string Name => "plans";

    public IEnumerable<Comparison> Compare()
    {
        string city = Log(100 * RowsPerZone, zones: 100);
        var fleets = Child.Medians(Turns, Plan(city, PricesOnly), Plan(city, [.. PricesOnly, "--fleet", "per-zone"]));
        bool sameToday = Math.Abs((TodaysProfit(fleets[0].Output) / TodaysProfit(fleets[1].Output)) - 1) < 1e-6;
        yield return Comparison.NoLonger("A shared fleet's prices, 100 zones", fleets[0].Cost, "`--fleet per-zone`", fleets[1].Cost, null, sameToday);

        string town = Log(10 * BacktestRows, zones: 12);
        var tested = Child.Medians(Turns, Plan(town, "--no-menus"), Plan(town, PricesOnly));
        JsonNode? today = JsonNode.Parse(tested[0].Output)?["backtest"]?["policies"]?["today"];
        bool replaysToday = Math.Abs(((double?)today?["profit"]?["mean"] / TodaysProfit(tested[1].Output) ?? 0) - 1) < 0.05;
        yield return Comparison.NoLonger("A plan that replays 100,000 requests", tested[0].Cost, "Without a backtest", tested[1].Cost, null, replaysToday);
    }

    public IEnumerable<Growth> Grow()
    {
        static Cost Prices(int zones) => Child.Run(Plan(Log(zones * RowsPerZone, zones), PricesOnly)).Cost;
        static Cost Backtest(int rows) => Child.Run(Plan(Log(rows, zones: 12), "--no-menus")).Cost;
        yield return new Growth("A shared fleet's prices, 100 to 1,000 zones and ten times the rows", Prices(100), Prices(1000));
        yield return new Growth("A plan with a backtest, 10,000 to 100,000 requests", Backtest(BacktestRows), Backtest(10 * BacktestRows));
    }

    private static double TodaysProfit(string plan) => (double?)JsonNode.Parse(plan)?["today"]?["profit"] ?? double.NaN;

    private static ProcessStartInfo Plan(string file, params string[] flags) =>
        Workspace.Tool(["plan", file, "--out", Workspace.PathOf("plan"), "--json", .. flags]);

    private static string Log(long rows, int zones)
    {
        string path = Workspace.PathOf($"town-{rows}-{zones}.csv");
        if (!File.Exists(path))
        {
            using (var writer = new StreamWriter(path + ".part"))
            {
                SyntheticLog.OfSize(rows, zones).WriteCsv(writer);
            }

            File.Move(path + ".part", path);
        }

        return path;
    }
}
