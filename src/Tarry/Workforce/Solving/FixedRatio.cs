namespace Tarry.Workforce.Solving;

/// <summary>
/// The wage is a fixed share of the price (section 4), so takings must equal the wage bill over that share: equation (13).
/// Only when everybody works may they be more.
/// </summary>
internal sealed class FixedRatio(WorkforceMarket market, double ratio) : IPayRule
{
    private readonly OrderCurve takings = new(market);

    public int Steps => takings.Surveys;

    private double Weight => market.WelfareWeight;

    // With everybody at work, the platform keeps part of any further takings and providers the rest.
    private OrderCurve FullHouse =>
        field ??= Weight == 0 ? takings : new OrderCurve(market, ((1 - Weight) * (1 - ratio)) + (Weight * ratio), Weight);

    public double BestFleet(FleetSearch search, double? approximation) => Weight == 0
        ? search.LargestPaid(
            count => ratio * takings.Peak(ServiceQueue.Of(market, count, approximation)).Value) // Profit (14) rises with k.
        : search.Best(
            count => Operate(count, approximation)?.Objective ?? double.NegativeInfinity,
            (least, most) => Bound(least, most, approximation));

    public WorkforceSolution? Operate(double working, double? approximation)
    {
        var queue = ServiceQueue.Of(market, working, approximation);
        double needed = market.WageBill(working) / ratio;
        if (working == market.Providers && takings.At(queue, FullHouse.Peak(queue).Share) is var best && best.Value >= needed)
        {
            return WorkforceSolution.Of(market, queue, best.Share, best.Value, ratio * best.Value);
        }

        // Every root earns the same. Footnote 7 takes the smallest; customers are best off at the largest.
        // At the very last number that can be paid the two are one, and rounding may hide it.
        double? share = takings.Crossing(queue, needed, largest: Weight > 0)
            ?? (takings.Peak(queue) is var peak && peak.Value >= needed * (1 - 1e-11) ? peak.Share : null);
        return share > 0 ? WorkforceSolution.Of(market, queue, share.Value, needed, ratio * needed) : null;
    }

    private double Bound(double least, double most, double? approximation)
    {
        if (most == market.Providers)
        {
            return double.PositiveInfinity;
        }

        ServiceQueue smallest = ServiceQueue.Of(market, least, approximation);
        ServiceQueue largest = ServiceQueue.Of(market, most, approximation);
        double leastNeeded = market.WageBill(least) / ratio;
        double mostNeeded = market.WageBill(most) / ratio;
        double limit = takings.Limit(largest);

        // No root lies beyond the last share at which the largest fleet takes the least that is needed.
        // Where even the smallest fleet takes too much at its limit, none lies beyond the last share at which it takes little enough.
        bool overshoots = (market.WaitingCost == 0 || takings.Limit(smallest) == 1)
            && takings.At(smallest, takings.Limit(smallest)).Value > mostNeeded
            && takings.At(largest, limit).Value > mostNeeded
            && (limit == takings.Limit(smallest) || market.Valuation.Demand.Ironed.Count == 0);
        double? LastEnough() =>
            takings.At(largest, limit).Value >= leastNeeded ? limit : takings.Crossing(largest, leastNeeded, largest: true);
        double? share = overshoots ? takings.Crossing(smallest, mostNeeded, largest: true) : LastEnough();
        return share is { } ordering
            ? ((1 - Weight) * (1 - ratio) * mostNeeded) + (Weight * (SurplusUpTo(ordering) + market.ProviderSurplus(most)))
            : double.NegativeInfinity;
    }

    // A hair past the share, since at a gap in valuations the price may lie anywhere down to the gap's foot.
    private double SurplusUpTo(double share) => market.ConsumerSurplus(market.Valuation.UpperQuantile(share * (1 + 1e-9)));
}
