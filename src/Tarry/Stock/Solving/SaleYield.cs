namespace Tarry.Stock.Solving;

/// <summary>What a sale yields, discounted to its opening.</summary>
/// <param name="Goal">The sum of the scores served: revenue or welfare.</param>
/// <param name="Revenue">The sum of the payments.</param>
/// <param name="ShortLived">The most revenue from buyers who cannot wait.</param>
internal readonly record struct SaleYield(double Goal, double Revenue, double ShortLived)
{
    /// <summary>Richardson's extrapolation of a second-order method, given the totals on a grid half as fine.</summary>
    public SaleYield Extrapolated(SaleYield coarser) =>
        new(
            Goal + ((Goal - coarser.Goal) / 3),
            Revenue + ((Revenue - coarser.Revenue) / 3),
            ShortLived + ((ShortLived - coarser.ShortLived) / 3));

    /// <summary>The largest relative difference. Pivot payments may be next to nothing, so they are measured against welfare.</summary>
    public double Distance(SaleYield other) =>
        Math.Max(
            Math.Max(Math.Abs(Goal - other.Goal), Math.Abs(Revenue - other.Revenue)) / Goal,
            Math.Abs(ShortLived - other.ShortLived) / ShortLived);

    /// <summary>Removes a negative revenue, or a loss from buyers' patience, where it is no more than the error.</summary>
    public SaleYield Ordered(StockGoal goal, double error) => goal == StockGoal.Welfare
        ? this with { Revenue = Revenue < 0 && -Revenue <= (error + 1e-5) * Goal ? 0 : Revenue }
        : this with { ShortLived = ShortLived > Revenue && ShortLived - Revenue <= 2 * error * Revenue ? Revenue : ShortLived };
}
