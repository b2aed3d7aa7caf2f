using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Selling;

/// <summary>
/// A market in which everybody chooses from the menu, from an empty start and without a longest wait. Each figure is the steady rate
/// per time unit that has the same discounted total, so at a small discount rate it is the long-run average.
/// </summary>
/// <param name="Profit">Takings less the cost of trips.</param>
/// <param name="Riders">Customers served, who like trips and takings count from when they leave.</param>
/// <param name="Trips">Services.</param>
/// <param name="Takings">What riders are charged.</param>
/// <param name="MeanWait">The average wait of a rider, in time units.</param>
internal sealed record MenuAverages(double Profit, double Riders, double Trips, double Takings, double MeanWait)
{
    private const int Slices = 6;

    public static MenuAverages Of(PoolingSolution solution)
    {
        if (!solution.Serves)
        {
            return new MenuAverages(0, 0, 0, 0, 0);
        }

        var chain = new MenuChain(solution);
        PoolingMarket market = solution.Market;
        DispatchPolicy policy = solution.Policy;
        MenuStates states = chain.States;
        int size = states.Places.Length;
        double[] regret = new double[size];
        double[] riders = new double[size];
        double[] waiting = new double[size];
        double[] waits = chain.Expect(chain.MeanWait);
        double[] delayed = new double[size];

        // A rider who leaves after a wait W counts for e^(−rW), which is 1 less r times her discounted wait.
        double[] discountedWaits = chain.Expect(chain.MeanWait with { Discount = market.WorkingDiscount });
        var bands = new Band[market.MenuSize];
        foreach ((int state, int suppliers, int present) in chain.All())
        {
            double collective = states.Places[state];
            (double lowest, double atOnce) = policy.Cutoffs(suppliers, present, collective);
            riders[state] = market.ArrivalRate * solution.Table.At(lowest).Share;
            (int count, double offeredAtOnce) = Band.Split(solution, suppliers, present, collective, bands);
            if (offeredAtOnce > atOnce)
            {
                // Those who would have left at once wait too, and lose the jump in the discount factor.
                double jump = 1 - policy.WaitingFactor(policy.Rule(suppliers, present + 1), collective + atOnce);
                regret[state] = market.ArrivalRate * jump * solution.Table.At(atOnce).Excess;
            }

            foreach (Band band in bands.AsSpan(0, count))
            {
                regret[state] += market.ArrivalRate * Regret(solution, policy.Rule(suppliers, present + 1), collective, band);
                TablePoint joined = states.Find(states.RunOf(suppliers, present + 1), collective + band.Credit);
                waiting[state] += market.ArrivalRate * band.Share * joined.In(waits);
                delayed[state] += market.ArrivalRate * band.Share * market.WorkingDiscount * joined.In(discountedWaits);
            }
        }

        double Rate(double[]? flow, double perTrip = 0) => Math.Max(0, market.WorkingDiscount * Total(chain, solution, flow, perTrip));
        double profit = Math.Max(0, solution.IdealRate - Rate(regret));
        double admitted = Rate(riders);
        double trips = Rate(null, perTrip: 1);
        return new MenuAverages(
            profit, admitted - Rate(delayed), trips, profit + (market.ServiceCost * trips), admitted > 0 ? Rate(waiting) / admitted : 0);
    }

    // What is lost by crediting a band with its mean: the gap in Jensen's inequality for V, whose slope is b*. Adding up these
    // gaps gives the menu's loss directly, so its error is a share of the loss and not of the profit.
    private static double Regret(PoolingSolution solution, StageRule rule, double collective, Band band)
    {
        Tail above = solution.Table.At(band.To);
        double regret = 0;
        double level = band.From;
        double factor = solution.Policy.WaitingFactor(rule, collective + level);
        double width = (band.Credit - band.From) / Slices;
        for (int slice = 1; slice <= 3 * Slices && level < band.To; slice++)
        {
            // Slices grow beyond the mean, since the last band may have a long tail.
            width *= slice > Slices + 3 ? 1.5 : 1;
            double next = slice == 3 * Slices ? band.To : Math.Min(level + width, band.To);
            double middle = (level + next) / 2;
            double nextFactor = solution.Policy.WaitingFactor(rule, collective + next);
            double excess = solution.Table.At(middle).Excess - above.Excess - ((band.To - middle) * above.Share);
            regret += (nextFactor - factor) * Math.Max(0, excess - (band.Share * Math.Max(0, band.Credit - middle)));
            level = next;
            factor = nextFactor;
        }

        return regret;
    }

    /// <summary>
    /// The discounted total over all trips. Going down, each level is kept as constant + slope × the total of the empty level below.
    /// </summary>
    private static double Total(MenuChain chain, PoolingSolution solution, double[]? flow, double perTrip)
    {
        int size = chain.States.Places.Length;
        double discount = solution.Market.WorkingDiscount;
        double[] constant = new double[size];
        double[] slope = new double[size];
        double[] byRider = new double[size];
        for (int suppliers = solution.Policy.Top; ; suppliers--)
        {
            int empty = chain.States.RunOf(suppliers, 0).Start;
            int end = chain.States.RunOf(suppliers, int.MaxValue).Last + 1;
            chain.ExpectAt(suppliers, new Expectation(discount, flow, perTrip, perTrip), constant);
            chain.ExpectAt(suppliers, new Expectation(discount, BySupplier: 1), slope);
            chain.ExpectAt(suppliers, new Expectation(discount, ByRider: 1), byRider);
            if (suppliers == 0)
            {
                return constant[empty] / (1 - slope[empty] - byRider[empty]);
            }

            double ownConstant = constant[empty] / (1 - slope[empty]);
            double ownSlope = byRider[empty] / (1 - slope[empty]);
            for (int state = empty; state < end; state++)
            {
                (constant[state], slope[state], byRider[state]) =
                    (constant[state] + (slope[state] * ownConstant), byRider[state] + (slope[state] * ownSlope), 0);
            }
        }
    }
}
