using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Tarry.Benchmarks.Cases;

/// <summary>A test of prices over the large log's own days. It changed nothing in them, which the analysis must notice.</summary>
internal sealed class ExperimentBenchmark : IBenchmark
{
    public string Name => "experiments";

    private static string Folder => Workspace.PathOf("experiment");

    public IEnumerable<Comparison> Compare()
    {
        foreach ((string format, string file, int turns) in LargeLogs.Both)
        {
            var runs = Child.Medians(turns, Workspace.Tool("inspect", file, "--json"), Design(file), Analyze(file));
            var (inspect, design, analysis) = (runs[0], runs[1], runs[2]);
            JsonNode? results = JsonNode.Parse(analysis.Output);
            bool noticed = (string?)results?["comparisons"]?[0]?["prices"]?["compliance"] == "ignored";
            bool hasHistory = (int?)JsonNode.Parse(design.Output)?["power"]?["historyDays"] >= 28;
            yield return Comparison.NoLonger($"`experiment design` on that {format}", design.Cost, "`inspect`", inspect.Cost, null, hasHistory);
            yield return Comparison.NoLonger($"`experiment analyze` on that {format}", analysis.Cost, "`inspect`", inspect.Cost, 2, noticed);
        }
    }

    public IEnumerable<Growth> Grow()
    {
        string file = LargeLogs.Parquet;
        string[] copies = LargeLogs.TenTimes(file);
        yield return new Growth("`experiment design`, 20 to 200 million rows", Child.Run(Design(file)).Cost, Child.Run(Design(copies)).Cost);
        yield return new Growth("`experiment analyze` on those", Child.Run(Analyze(file)).Cost, Child.Run(Analyze(copies)).Cost);
    }

    private static ProcessStartInfo Design(params string[] files) =>
        Workspace.Tool(["experiment", "design", .. files, "--from", "2023-04-01", "--days", "28", "--price", "10%", "--out", Folder, "--json"]);

    private static ProcessStartInfo Analyze(params string[] files) =>
        Workspace.Tool(["experiment", "analyze", Path.Combine(Folder, "experiment.json"), .. files, "--out", Folder, "--json"]);
}
