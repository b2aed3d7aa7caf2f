namespace Tarry.Workforce.Solving;

/// <summary>
/// Price and wage are set apart (section 5). The objective is the customers' side, which never falls with more providers, less a cost of
/// supply.
/// </summary>
internal sealed class FreeRatio(WorkforceMarket market) : IPayRule
{
    private readonly OrderCurve curve = new(market, 1 - market.WelfareWeight, market.WelfareWeight);

    public int Steps => curve.Surveys;

    public double BestFleet(FleetSearch search, double? approximation)
    {
        double weight = market.WelfareWeight;
        Dictionary<double, double> known = [];
        double Bound(double least, double most)
        {
            if (!known.TryGetValue(most, out double gains))
            {
                gains = curve.Peak(ServiceQueue.Of(market, most, approximation)).Value
                    + (weight == 0 ? 0 : weight * market.ProviderSurplus(most));
                known[most] = gains;
            }

            return gains - ((1 - weight) * market.WageBill(least));
        }

        return search.Best(count => Bound(count, count), Bound);
    }

    public WorkforceSolution? Operate(double working, double? approximation)
    {
        var queue = ServiceQueue.Of(market, working, approximation);
        double share = curve.Peak(queue).Share;
        double waiting = market.WaitingCost == 0 ? 0 : market.WaitingCost * queue.Length(share * market.FullLoad).Value;
        Input.Require.That(
            market.WelfareWeight < 1 || market.WaitingCost == 0 || share < working / market.FullLoad,
            "welfareWeight",
            "At 1, losses count for nothing, so the best queue is endless and the price that makes up for it has no floor.",
            "Use a weight below 1, or set payoutRatio.");
        double takings = (share * market.DemandRate * market.UnitsPerJob * market.Valuation.UpperQuantile(share)) - waiting;
        return share == 0 ? null : WorkforceSolution.Of(market, queue, share, takings, market.WageBill(working));
    }
}
