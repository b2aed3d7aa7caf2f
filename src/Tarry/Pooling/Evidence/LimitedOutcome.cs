using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Pooling.Evidence;

/// <summary>What a market earns under a longest wait, from real payments by customers whom the search for its rules never saw.</summary>
/// <param name="ProfitRate">The menu's.</param>
/// <param name="Shared">The shared posted price, with its profit from the same customers.</param>
/// <param name="GainError">The standard error of the difference between the two.</param>
/// <param name="RidersPerTrip">Under the menu; 0 if no trip leaves.</param>
/// <param name="MeanWait">Of those served under the menu.</param>
internal sealed record LimitedOutcome(
    Estimate ProfitRate, SharedPostedPrice Shared, double GainError, double RidersPerTrip, double MeanWait)
{
    private const int Batches = 32;
    private const long Seed = -1;

    public static LimitedOutcome Measure(PoolingSolution solution, SharedPostedPrice shared)
    {
        PoolingMarket market = solution.Market;
        var simulation = new StreamSimulation(
            solution, shared with { ProfitRate = 1 }, market, double.PositiveInfinity, Units.Default, effort: 0.5);
        RunOutcome[] Run(string name)
        {
            int policy = simulation.Policies.Index().First(one => one.Item.Name == name).Index;
            return Cores.Map(Batches, batch => Simulator.RunBatch(simulation, policy, Seed, batch, CancellationToken.None));
        }

        double[] Rates(RunOutcome[] batches) =>
            Array.ConvertAll(batches, batch => batch.Profit / simulation.RunsPerBatch / market.AsSimulated(1));
        RunOutcome[] limited = Run(StreamSimulation.Limited);
        double[] own = Rates(limited);
        double[] rival = Rates(Run(StreamSimulation.Shared));
        Estimate profit = Controlled(own, Rates(Run(StreamSimulation.Menu)), solution.Averages.Profit);
        Estimate gain = Estimate.Of(own.Zip(rival, (first, second) => first - second));
        double riders = limited.Sum(batch => batch.Waits.Count);
        return new LimitedOutcome(
            profit,
            shared with { ProfitRate = rival.Average() > 0 ? Math.Max(0, profit.Mean - gain.Mean) : 0 },
            gain.StandardError,
            riders / Math.Max(1, limited.Sum(batch => batch.Services)),
            limited.Sum(batch => batch.Waits.Total) / Math.Max(1, riders));
    }

    // The same customers' profit without the limit is known on average, so its luck in each batch is taken out by regression.
    private static Estimate Controlled(double[] samples, double[] control, double controlMean)
    {
        double sampleAverage = samples.Average();
        double controlAverage = control.Average();
        double variation = control.Sum(one => (one - controlAverage) * (one - controlAverage));
        double shared = samples.Zip(control, (sample, one) => (sample - sampleAverage) * (one - controlAverage)).Sum();
        double slope = variation > 0 ? shared / variation : 0;
        return Estimate.Of(samples.Zip(control, (sample, one) => sample - (slope * (one - controlMean))));
    }
}
