using System.Text.Json.Nodes;
using Tarry.Scenarios;

namespace Tarry.Benchmarks.Cases;

/// <summary>The installed tool from start to exit, on the workforce example.</summary>
internal sealed class StartBenchmark : IBenchmark
{
    private const int Runs = 41;

    public string Name => "start";

    public IEnumerable<Comparison> Compare()
    {
        string folder = Workspace.Cleared("empty");
        Child.Run(Child.Of("dotnet", "build", Path.Combine(Workspace.Checkout, "benchmarks", "Empty"), "-c", "Release", "-o", folder));
        (Cost ours, string printed) = Solve();
        Cost empty = Child.Median(Child.Of(Path.Combine(folder, "Empty")), Runs).Cost;
        bool agrees = (double?)JsonNode.Parse(printed)?["profit"] == (double?)Examples.Load("workforce").Solve()["profit"];
        yield return Comparison.NoLonger("`solve --json`, whole process", new Cost(ours.Seconds), "An empty console program", new Cost(empty.Seconds), 3, agrees);
    }

    public IEnumerable<Growth> Grow() => [new Growth("`solve --json`, 300 to 3,000 providers", Solve().Cost, Solve("--set", "providers=3000", "--set", "demandRate=2400").Cost)];

    private static (Cost Cost, string Output) Solve(params string[] flags)
    {
        File.WriteAllText(Workspace.PathOf("small.json"), Examples.Text("workforce"));
        return Child.Median(Workspace.Tool(["solve", Workspace.PathOf("small.json"), "--json", .. flags]), Runs);
    }
}
