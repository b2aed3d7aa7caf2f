using Tarry.Numerics;
using Tarry.Stock.LearnThenSell.Solving;

namespace Tarry.Stock.LearnThenSell;

/// <summary>
/// Finds the best length of the learning phase in the two-phase mechanism of Gershkov, Moldovanu and Strack, section 5.2.
/// </summary>
public static class LearnThenSellSolver
{
    // Revenue peaks about once for each further sale expected. The scan takes 20 steps to a sale, until 0.2% of the time is more.
    private const double StepInSales = 0.05;
    private const double LeastGrowth = 0.002;
    private const double DiscountedAway = 30;
    private const double Rounding = 1e-11;

    // Between two steps of the scan a peak rises far less than this share.
    private const double Contending = 2e-3;
    private const int MostClimbs = 24;

    /// <summary>Scans the learning times until no longer one can be better, and climbs every peak that comes near the best.</summary>
    public static LearnThenSellSolution Solve(LearnThenSellMarket market, CancellationToken cancellation = default)
    {
        var schedules = new Schedules(market, cancellation);
        var phase = new LearningPhase(market, schedules, market.LearningPrice ?? schedules.Prices.Min(prices => prices[^1]));
        int evaluations = 0;
        (double Revenue, double Ceiling) Evaluate(double time)
        {
            cancellation.ThrowIfCancellationRequested();
            evaluations++;
            return phase.Evaluate(time);
        }

        List<(double At, double Value)> scan = [];
        double step = StepInSales / (phase.FastestSales + market.DiscountRate);
        double highest = 0;
        double ceiling = double.PositiveInfinity;
        for (double time = 0;
            ceiling > highest * (1 + Rounding) && time * market.DiscountRate < DiscountedAway;
            time += Math.Max(step, LeastGrowth * time))
        {
            (double revenue, ceiling) = Evaluate(time);
            scan.Add((time, revenue));
            highest = Math.Max(highest, revenue);
        }

        (double At, double Value) best = scan[0];
        IEnumerable<int> peaks = Enumerable.Range(0, scan.Count).Where(i =>
            scan[i].Value >= highest * (1 - Contending) && (i == 0 || scan[i].Value > scan[i - 1].Value)
                && (i == scan.Count - 1 || scan[i].Value >= scan[i + 1].Value));
        foreach (int peak in peaks.OrderByDescending(i => scan[i].Value).Take(MostClimbs).Order())
        {
            (double At, double Value) top = Peaks.Climb(
                time => Evaluate(time).Revenue, scan[Math.Max(peak - 1, 0)].At, scan[Math.Min(peak + 1, scan.Count - 1)].At, 1e-6);
            best = top.Value > best.Value * (1 + Rounding) ? top : best;
        }

        double error = Rounding + Math.Max(0, (ceiling / best.Value) - 1);
        return new LearnThenSellSolution(market, schedules, phase, best.At, new Accuracy(error < 1e-6, error, evaluations));
    }
}
