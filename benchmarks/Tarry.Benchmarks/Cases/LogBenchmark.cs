using System.Text.Json.Nodes;
using Tarry.Benchmarks.Peers;

namespace Tarry.Benchmarks.Cases;

/// <summary>Whole processes on one log of 20 million rows, which is in the system's file cache by the time it counts.</summary>
internal sealed class LogBenchmark : IBenchmark
{
    private const long Rows = 20_000_000;
    private const double MostBytes = 400e6;
    private const int Runs = 3;
    private static readonly string[] PricesOnly = ["--no-menus", "--no-backtest"];

    public string Name => "logs";

    public IEnumerable<Comparison> Compare()
    {
        foreach ((string format, string file) in Files(Rows))
        {
            (Cost theirs, string sums) = Child.Median(Child.OfSelf("child", "duckdb", file), Runs);
            (Cost inspect, string summary) = Child.Median(Workspace.Tool("inspect", file, "--json"), Runs);
            JsonNode? log = JsonNode.Parse(summary);
            yield return WithinMemory(Comparison.NoLonger($"`inspect`, 20 million rows of {format}", inspect, "DuckDB", theirs, 1, Counts(log).SetEquals(sums.Trim().Split('\n'))), inspect);

            foreach ((string work, string[] flags, double? target) in new[] { ("without menus and backtest", PricesOnly, (double?)3), ("with them", [], null) })
            {
                (Cost cost, string plan) = Child.Median(Workspace.Tool(["plan", file, "--out", Workspace.PathOf("plan"), "--json", .. flags]), target is null ? 1 : Runs);
                bool sameRows = Counts(JsonNode.Parse(plan)?["log"]).SetEquals(Counts(log));
                yield return WithinMemory(Comparison.NoLonger($"`plan` on that {format}, {work}", cost, "`inspect`", inspect, target, sameRows), cost);
            }
        }
    }

    // Ten times the CSV would take 33 GB, so its growth is measured from a tenth.
    public IEnumerable<Growth> Grow()
    {
        (string parquet, string csv) = (Files(Rows)[1].File, Files(Rows)[0].File);
        string large = Workspace.PathOf("trips-large.parquet");
        if (!File.Exists(large))
        {
            DuckPeer.Make(10 * Rows, large + ".part.parquet", csv: null);
            File.Move(large + ".part.parquet", large);
        }

        Cost Inspect(string file) => Child.Run(Workspace.Tool("inspect", file, "--json")).Cost;
        Cost Plan(string file) => Child.Run(Workspace.Tool(["plan", file, "--out", Workspace.PathOf("plan"), .. PricesOnly])).Cost;
        yield return new Growth("`inspect`, CSV, 2 to 20 million rows", Inspect(Files(Rows / 10)[0].File), Inspect(csv));
        yield return new Growth("`inspect`, Parquet, 20 to 200 million rows", Inspect(parquet), Inspect(large));
        yield return new Growth("`plan` without menus and backtest, on the same", Plan(parquet), Plan(large));
    }

    private static Comparison WithinMemory(Comparison comparison, Cost cost) =>
        comparison with { Target = $"{comparison.Target}, 400 MB".TrimStart(',', ' '), Met = comparison.Met != false && cost.Bytes < MostBytes };

    private static (string Format, string File)[] Files(long rows)
    {
        (string parquet, string csv) = (Workspace.PathOf($"trips-{rows}.parquet"), Workspace.PathOf($"trips-{rows}.csv"));
        if (!File.Exists(csv))
        {
            DuckPeer.Make(rows, parquet, csv + ".part.csv");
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
