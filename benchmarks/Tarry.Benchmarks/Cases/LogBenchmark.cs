using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Tarry.Benchmarks.Cases;

/// <summary>Whole processes on one log of 20 million rows.</summary>
internal sealed class LogBenchmark : IBenchmark
{
    private const double MostBytes = 400e6;
    private static readonly string[] PricesOnly = ["--no-menus", "--no-backtest"];

    public string Name => "logs";

    public IEnumerable<Comparison> Compare()
    {
        foreach ((string format, string file, int turns) in LargeLogs.Both)
        {
            bool isCsv = format == "CSV";
            var runs = Child.Medians(turns, Child.OfSelf("child", "duckdb", file), Inspect(file), Plan([file, .. PricesOnly]));
            var (duck, inspect, pricesOnly) = (runs[0], runs[1], runs[2]);
            HashSet<string> counts = LargeLogs.Counts(JsonNode.Parse(inspect.Output));
            bool sameAsDuck = counts.SetEquals(duck.Output.Trim().Split('\n'));
            string reading = $"`inspect`, 20 million rows of {format}";
            yield return WithinMemory(Comparison.NoLonger(reading, inspect.Cost, "DuckDB", duck.Cost, isCsv ? 1 : 0.9, sameAsDuck), inspect.Cost);

            Comparison Planned(string how, (Cost Cost, string Output) plan, Cost baseline, double? target)
            {
                bool sameRows = LargeLogs.Counts(JsonNode.Parse(plan.Output)?["log"]).SetEquals(counts);
                string work = $"`plan` on that {format}, {how}";
                return WithinMemory(Comparison.NoLonger(work, plan.Cost, "`inspect`", baseline, target, sameRows), plan.Cost);
            }

            yield return Planned("without menus and backtest", pricesOnly, inspect.Cost, isCsv ? 1.5 : 2);
            var full = Child.Medians(isCsv ? 1 : 3, Inspect(file), Plan(file));
            yield return Planned("with them", full[1], full[0].Cost, isCsv ? null : 5);
        }
    }

    public IEnumerable<Growth> Grow()
    {
        foreach ((string format, string file, _) in LargeLogs.Both)
        {
            string[] copies = LargeLogs.TenTimes(file);
            Growth Grown(string work, Func<string[], ProcessStartInfo> start) => new(work, Child.Run(start([file])).Cost, Child.Run(start(copies)).Cost);
            yield return Grown($"`inspect`, 20 to 200 million rows of {format}", Inspect);
            if (format == "Parquet")
            {
                yield return Grown("`plan` on those, without menus and backtest", files => Plan([.. files, .. PricesOnly]));
                yield return Grown("`plan` on those, with them", Plan);
            }
        }
    }

    private static ProcessStartInfo Inspect(params string[] files) => Workspace.Tool(["inspect", .. files, "--json"]);

    private static ProcessStartInfo Plan(params string[] arguments) =>
        Workspace.Tool(["plan", .. arguments, "--out", Workspace.PathOf("plan"), "--json"]);

    private static Comparison WithinMemory(Comparison comparison, Cost cost) =>
        comparison with { Target = $"{comparison.Target}, 400 MB".TrimStart(',', ' '), Met = comparison.Met != false && cost.Bytes < MostBytes };
}
