using System.Diagnostics;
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
        var runs = Child.Medians(Runs, Solve(), Child.Of(Path.Combine(folder, "Empty")));
        ((Cost ours, string printed), Cost empty) = (runs[0], runs[1].Cost);
        bool agrees = (double?)JsonNode.Parse(printed)?["profit"] == (double?)Examples.Load("workforce").Solve()["profit"];
        yield return Comparison.NoLonger("`solve --json`, whole process", new Cost(ours.Seconds), "An empty console program", new Cost(empty.Seconds), 3, agrees);
    }

    public IEnumerable<Growth> Grow()
    {
        var runs = Child.Medians(Runs, Solve(), Solve("--set", "providers=3000", "--set", "demandRate=2400"));
        return [new Growth("`solve --json`, 300 to 3,000 providers", runs[0].Cost, runs[1].Cost)];
    }

    private static ProcessStartInfo Solve(params string[] flags)
    {
        File.WriteAllText(Workspace.PathOf("small.json"), Examples.Text("workforce"));
        return Workspace.Tool(["solve", Workspace.PathOf("small.json"), "--json", .. flags]);
    }
}
