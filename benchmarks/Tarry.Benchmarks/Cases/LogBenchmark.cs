using System.Diagnostics;
using System.Text.Json.Nodes;
using Tarry.Benchmarks.Peers;

namespace Tarry.Benchmarks.Cases;

/// <summary>Whole processes on one log of 20 million rows, which is in the system's file cache by the time it counts.</summary>
internal sealed class LogBenchmark : IBenchmark
{
    private const long Rows = 20_000_000;
    private const double MostBytes = 400e6;
    private static readonly string[] PricesOnly = ["--no-menus", "--no-backtest"];

    public string Name => "logs";

    public IEnumerable<Comparison> Compare()
    {
        foreach ((string format, string file) in Files())
        {
            ProcessStartInfo Plan(string[] flags) => Workspace.Tool(["plan", file, "--out", Workspace.PathOf("plan"), "--json", .. flags]);
            var runs = Child.Medians(format == "CSV" ? 3 : 15, Child.OfSelf("child", "duckdb", file), Workspace.Tool("inspect", file, "--json"), Plan(PricesOnly));
            ((Cost theirs, string sums), Cost inspect, HashSet<string> counts) = (runs[0], runs[1].Cost, Counts(JsonNode.Parse(runs[1].Output)));
            yield return WithinMemory(Comparison.NoLonger($"`inspect`, 20 million rows of {format}", inspect, "DuckDB", theirs, 1, counts.SetEquals(sums.Trim().Split('\n'))), inspect);

            foreach ((string work, (Cost cost, string plan), double? target) in new[] { ("without menus and backtest", runs[2], (double?)3), ("with them", Child.Run(Plan([])), null) })
            {
                bool sameRows = Counts(JsonNode.Parse(plan)?["log"]).SetEquals(counts);
                yield return WithinMemory(Comparison.NoLonger($"`plan` on that {format}, {work}", cost, "`inspect`", inspect, target, sameRows), cost);
            }

            yield return Analysis(format, file);
        }
    }

    // Ten times the log would take 40 GB, so the same file is given under ten names.
    public IEnumerable<Growth> Grow()
    {
        foreach ((string format, string file) in Files())
        {
            string folder = Directory.CreateDirectory(Workspace.Cleared("copies")).FullName;
            string[] copies = [.. Enumerable.Range(0, 10).Select(copy => Path.Combine(folder, $"{copy}-{Path.GetFileName(file)}"))];
            Array.ForEach(copies, copy => Child.Run(Child.Of("ln", file, copy)));
            Cost Inspect(string[] files) => Child.Run(Workspace.Tool(["inspect", .. files, "--json"])).Cost;
            Cost Plan(string[] files) => Child.Run(Workspace.Tool(["plan", .. files, "--out", Workspace.PathOf("plan"), .. PricesOnly])).Cost;
            yield return new Growth($"`inspect`, 20 to 200 million rows of {format}", Inspect([file]), Inspect(copies));
            if (format == "Parquet")
            {
                yield return new Growth("`plan` on those, without menus and backtest", Plan([file]), Plan(copies));
            }
        }
    }

    // The test covers the log's own days and changed nothing in them, which the analysis must notice.
    private static Comparison Analysis(string format, string file)
    {
        string folder = Workspace.Cleared("experiment");
        Child.Run(Workspace.Tool("experiment", "design", file, "--from", "2023-04-01", "--days", "28", "--price", "10%", "--out", folder));
        ProcessStartInfo analyze = Workspace.Tool("experiment", "analyze", Path.Combine(folder, "experiment.json"), file, "--out", folder, "--json");
        var runs = Child.Medians(3, Workspace.Tool("inspect", file, "--json"), analyze);
        bool noticed = (string?)JsonNode.Parse(runs[1].Output)?["comparisons"]?[0]?["prices"]?["compliance"] == "ignored";
        return Comparison.NoLonger($"`experiment analyze` on that {format}", runs[1].Cost, "`inspect`", runs[0].Cost, 2, noticed);
    }

    private static Comparison WithinMemory(Comparison comparison, Cost cost) =>
        comparison with { Target = $"{comparison.Target}, 400 MB".TrimStart(',', ' '), Met = comparison.Met != false && cost.Bytes < MostBytes };

    private static (string Format, string File)[] Files()
    {
        (string parquet, string csv) = (Workspace.PathOf($"trips-{Rows}.parquet"), Workspace.PathOf($"trips-{Rows}.csv"));
        if (!File.Exists(csv))
        {
            DuckPeer.Make(Rows, parquet, csv + ".part.csv");
            File.Move(csv + ".part.csv", csv);
        }

        return [("CSV", csv), ("Parquet", parquet)];
    }

    private static HashSet<string> Counts(JsonNode? log) =>
    [
        .. from zone in log?["zones"] as JsonObject ?? []
           from hour in (zone.Value as JsonArray ?? []).Index()
           where (long?)hour.Item > 0
           select $"{zone.Key} {hour.Index} {hour.Item}",
    ];
}
