using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Workforce;

namespace Tarry.Benchmarks.Cases;

/// <summary>Didi's peak hour, for one zone and for the whole city.</summary>
internal sealed class WorkforceBenchmark : InProcessBenchmark
{
    public override string Name => "workforce";

    protected override string Sizes => "Workforce, 7,800 to 78,000 providers";

    public override Func<object> Work(int scale) => () => WorkforceSolver.Solve(Didi(20 * scale));

    public override IEnumerable<Comparison> Compare()
    {
        foreach ((int zones, int target) in new[] { (1, 20), (20, 100) })
        {
            (Cost ours, double profit) = Clock.Measure(() => WorkforceSolver.Solve(Didi(zones)).Profit);
            (Cost theirs, double searched) = Clock.Measure(() => SearchEveryFleet(Didi(zones)));
            yield return Comparison.Faster($"Workforce, {390 * zones:N0} providers", ours, "Every k, plain Erlang recursion", theirs, target, Math.Abs(searched / profit - 1) < 1e-8);
        }
    }

    private static WorkforceMarket Didi(int zones) => new()
    {
        DemandRate = 200 * zones,
        Providers = 390 * zones,
        UnitsPerJob = 6,
        Speed = 19,
        WaitingCost = 80,
        Valuation = Distribution.Uniform(2, 4),
        ReservationWage = Distribution.Uniform(30, 40),
    };

    // The paper's method, with a golden-section search for the order rate where it has a grid.
    private static double SearchEveryFleet(WorkforceMarket market) => Enumerable.Range(1, market.Providers).Max(working =>
    {
        double Takings(double share)
        {
            double load = share * market.FullLoad, blocking = 1;
            for (int servers = 1; servers <= working; servers++)
            {
                blocking = load * blocking / (servers + (load * blocking));

                // Denormal numbers would slow the baseline for no fault of its method.
                blocking = blocking < 1e-290 ? 0 : blocking;
            }

            double queue = blocking * working * load / (working - load) / (working - (load * (1 - blocking)));
            return (share * market.DemandRate * market.UnitsPerJob * market.Valuation.UpperQuantile(share)) - (market.WaitingCost * queue);
        }

        return Peaks.Climb(Takings, 0, Math.Min(1, working / market.FullLoad) * (1 - 1e-9), tolerance: 1e-6).Value - market.WageBill(working);
    });
}
