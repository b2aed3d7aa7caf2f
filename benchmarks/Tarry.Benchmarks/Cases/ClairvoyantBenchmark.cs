using System.Diagnostics;
using Google.OrTools.Graph;
using Tarry.Matching.Solving;
using Tarry.Numerics;

namespace Tarry.Benchmarks.Cases;

/// <summary>
/// Paths of the matching paper's base market, ten arrivals a side per time unit. Many different paths are timed in turn,
/// so that the processor cannot learn one by heart. Only OR-Tools' solve is timed, not the building of its graph.
/// </summary>
internal sealed class ClairvoyantBenchmark : InProcessBenchmark
{
    private const double WaitingCost = 0.1, Rate = 10, Scale = 1e7;
    private const int Paths = 40;

    public override string Name => "clairvoyant";

    protected override string Sizes => "Clairvoyant bound, 5,000 to 50,000 a side, 40 paths";

    public override Func<object> Work(int scale)
    {
        Arrival[][] paths = Draw(5000 * scale);
        return () => Sweep(paths);
    }

    public override IEnumerable<Comparison> Compare()
    {
        foreach (int side in new[] { 500, 5000 })
        {
            Arrival[][] paths = Draw(side);
            Cost ours = new(Clock.Median(() => Sweep(paths)).Seconds / Paths);
            (string Name, (double Seconds, double Total)[] Runs)[] peers =
                [("OR-Tools min-cost flow", [.. paths.Select(ByFlow)]), ("OR-Tools assignment", [.. paths.Take(3).Select(ByAssignment)])];
            bool agrees = peers.All(peer => peer.Runs.Zip(Sweep(paths), (run, total) => Math.Abs((run.Total / total) - 1) < 1e-6).All(close => close));
            (string name, double seconds) = peers.Select(peer => (peer.Name, Median: peer.Runs.Select(run => run.Seconds).Order().ElementAt(peer.Runs.Length / 2))).MinBy(peer => peer.Median);
            yield return Comparison.Faster($"Clairvoyant bound, {side:N0} a side", ours, name, new Cost(seconds), 20, agrees);
        }
    }

    private static Arrival[][] Draw(int side) => [.. Enumerable.Range(0, Paths).Select(path =>
    {
        // The virtual values of U[0, 10] and the virtual costs of U[0, 4].
        var random = new RandomSource(side, path);
        Arrival Next(bool buys) => new(random.Uniform() * side / Rate, buys, buys ? (20 * random.Uniform()) - 10 : 8 * random.Uniform());
        return Enumerable.Range(0, 2 * side).Select(index => Next(index < side)).OrderBy(arrival => arrival.Time).ToArray();
    })];

    private static double[] Sweep(Arrival[][] paths)
    {
        var sweep = new ClairvoyantSweep(WaitingCost, WaitingCost);
        return Array.ConvertAll(paths, path =>
        {
            sweep.Clear();
            foreach ((double time, bool buys, double amount) in path)
            {
                if (buys)
                {
                    sweep.AddBuyer(time, amount);
                }
                else
                {
                    sweep.AddSeller(time, amount);
                }
            }

            return sweep.Total;
        });
    }

    // The sparse form: goods flow along the time line, forwards while a seller waits and backwards while a buyer does.
    private static (double Seconds, double Total) ByFlow(Arrival[] path)
    {
        using var flow = new MinCostFlow();
        (int source, int sink) = (path.Length, path.Length + 1);
        for (int node = 0; node < path.Length; node++)
        {
            (double time, bool buys, double amount) = path[node];
            flow.AddArcWithCapacityAndUnitCost(buys ? node : source, buys ? sink : node, 1, Whole(buys ? -amount : amount));
            if (node > 0)
            {
                long waiting = Whole(WaitingCost * time) - Whole(WaitingCost * path[node - 1].Time);
                flow.AddArcWithCapacityAndUnitCost(node - 1, node, path.Length, waiting);
                flow.AddArcWithCapacityAndUnitCost(node, node - 1, path.Length, waiting);
            }
        }

        flow.AddArcWithCapacityAndUnitCost(source, sink, path.Length / 2, 0);
        flow.SetNodeSupply(source, path.Length / 2);
        flow.SetNodeSupply(sink, -path.Length / 2);
        return Timed(() => flow.Solve(), flow.OptimalCost);
    }

    // Only gainful pairs get an arc. Everybody has a stand-in on the other side, for staying unmatched.
    private static (double Seconds, double Total) ByAssignment(Arrival[] path)
    {
        using var assignment = new LinearSumAssignment();
        (Arrival[] buyers, Arrival[] sellers) = ([.. path.Where(arrival => arrival.Buys)], [.. path.Where(arrival => !arrival.Buys)]);
        for (int buyer = 0; buyer < buyers.Length; buyer++)
        {
            assignment.AddArcWithCost(buyer, buyers.Length + buyer, 0);
            assignment.AddArcWithCost(buyers.Length + buyer, buyer, 0);
            for (int seller = 0; seller < sellers.Length; seller++)
            {
                double gain = buyers[buyer].Amount - sellers[seller].Amount - (WaitingCost * Math.Abs(buyers[buyer].Time - sellers[seller].Time));
                if (gain > 0)
                {
                    assignment.AddArcWithCost(buyer, seller, Whole(-gain));
                    assignment.AddArcWithCost(buyers.Length + seller, buyers.Length + buyer, 0);
                }
            }
        }

        return Timed(() => assignment.Solve(), assignment.OptimalCost);
    }

    private static long Whole(double amount) => (long)Math.Round(amount * Scale);

    private static (double Seconds, double Total) Timed(Action solve, Func<long> cost)
    {
        var clock = Stopwatch.StartNew();
        solve();
        return (clock.Elapsed.TotalSeconds, -cost() / Scale);
    }

    private readonly record struct Arrival(double Time, bool Buys, double Amount);
}
