namespace Tarry.Timing.Solving;

/// <summary>
/// The regions of Propositions 4 to 6. Each but the last ends, inclusively, at a ratio of the timely margin to the late value.
/// </summary>
internal static class TimingRegions
{
    private const double Symmetry = 1e-9;

    public static IReadOnlyList<string> Names { get; } = ["1", "2a", "2b", "2c", "3a", "3b", "3c"];

    /// <summary>Null where the paper's assumptions do not hold.</summary>
    public static string? Of(ScaledMarket market) => MeetsAssumptions(market)
        ? Names[Ends(market).Count(ratio => market.TimelyMargin > (ratio * market.LateValue) + ScaledMarket.Tie)]
        : null;

    /// <summary>
    /// Assumptions 1 and 2: rush customers always fit, and two levels lie equally and far enough either side of capacity.
    /// </summary>
    public static bool MeetsAssumptions(ScaledMarket market) =>
        market.Demands is [> 0 and var low, var high]
        && Math.Abs(high + low - 2) <= Symmetry
        && market.RushShare * high < 1
        && high - 1 > 1 - (market.RushShare * high);

    public static double[] Ends(ScaledMarket market)
    {
        double high = market.Probabilities[^1];
        double lull = market.Discount * (1 - high);
        return
        [
            0,
            lull,
            market.Discount * (1 + (lull * high)) / (1 + (market.Discount * high)),
            1,
            1 + (lull * lull / (1 + lull)),
            1 + lull,
        ];
    }
}
