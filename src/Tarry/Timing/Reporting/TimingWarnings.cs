using Tarry.Output;

namespace Tarry.Timing.Reporting;

/// <summary>What a user should know before offering these tiers.</summary>
internal static class TimingWarnings
{
    public static IEnumerable<string> For(TimingSolution solution)
    {
        double total = solution.Market.DemandLevels.Sum(level => level.Probability);
        if (Math.Abs(total - 1) > 1e-6)
        {
            yield return $"The probabilities of demandLevels add up to {Format.Number(total)}, so they were scaled to add up to 1.";
        }

        double overrun = solution.Scaled.Average(demand => solution.Market.RushShare * demand > 1 ? 1 : 0);
        if (overrun > 0)
        {
            yield return $"Rush customers alone exceed the capacity of {Format.Number(solution.Market.Capacity)} "
                + $"in {Format.Percent(overrun)} of periods, so some go unserved.";
        }

        if (solution.Optimal.Profit < solution.Surge.Profit * (1 - Math.Max(1e-6, solution.Accuracy.EstimatedError)))
        {
            yield return "Surge pricing earns more on a plain average, since the menu maximizes discounted profit. "
                + "A discountFactor nearer 1 gives the future more weight.";
        }
    }
}
