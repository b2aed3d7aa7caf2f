using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Selling;

/// <summary>
/// Quotes from tables. Each option is meant for a band of valuations, and is priced so that the lowest of them is indifferent
/// between it and the next slower one. So everybody's best option is her own, and a longer wait is never dearer.
/// </summary>
internal sealed class StreamMenus
{
    // Discount factors closer than this share are equal, within the tables' error.
    private const double Distinguishable = 2e-4;
    private const double LeastFactor = 1e-12;
    private readonly PoolingSolution solution;
    private readonly PoolingMarket market;
    private readonly VirtualValueTable table;
    private readonly DispatchPolicy policy;
    private readonly MenuStates states;
    private readonly double[] factors, decays, waits, served, alone;
    private readonly WaitDistribution distribution;
    private readonly DeadlineOutlook? deadline;

    public StreamMenus(PoolingSolution solution)
    {
        var chain = new MenuChain(solution);
        this.solution = solution;
        market = solution.Market;
        table = solution.Table;
        policy = solution.Policy;
        states = chain.States;
        double[] OnService(double discount) => chain.Expect(new Expectation(discount, ByRider: 1, BySupplier: 1));
        (factors, decays, served) =
            (OnService(market.WorkingDiscount + market.DecayRate), OnService(market.DecayRate), OnService(chain.Vanishing));
        waits = chain.Expect(chain.MeanWait);
        alone = chain.Expect(new Expectation(chain.Vanishing, BySupplier: 1, EndsOnJoining: true));
        distribution = new WaitDistribution(
            waits.Length > WaitDistribution.MostStates ? new MenuChain(solution, WaitDistribution.MostStates) : chain, market.LongestWait);
        deadline = market.LongestWait is { } longest ? new DeadlineOutlook(market, distribution, longest) : null;
    }

    public PoolingOption[] Quote(in PoolingState state)
    {
        Span<Band> bands = stackalloc Band[market.MenuSize];
        Span<CustomerOutlook> outlooks = stackalloc CustomerOutlook[market.MenuSize];
        (int split, double atOnce) = Band.Split(solution, state.Suppliers, state.Waiting, state.CollectiveValue, bands);
        int count = Distinct(state, bands[..split], outlooks);
        Tail immediate = table.At(atOnce);
        var options = new PoolingOption[immediate.Share > 0 ? count + 1 : count];
        double price = 0;
        double factor = 0;
        double longWait = double.PositiveInfinity;
        for (int i = 0; i < count; i++)
        {
            price = double.Lerp(bands[i].Valuation, price, factor / outlooks[i].Factor);
            factor = outlooks[i].Factor;
            options[i] = Waiting(
                state, new ExactTerms(price, factor, bands[i].Credit, bands[i].Valuation, IsImmediate: false), outlooks[i], longWait);
            longWait = options[i].LongWait;
        }

        if (immediate.Share > 0)
        {
            double credit = atOnce + (immediate.Excess / immediate.Share);
            options[count] =
                Describe(
                    state,
                    new ExactTerms(double.Lerp(immediate.Valuation, price, factor), 1, credit, immediate.Valuation, IsImmediate: true));
        }

        return options;
    }

    /// <summary>Adds waits and chances to terms.</summary>
    public PoolingOption Describe(in PoolingState state, in ExactTerms terms) => terms.IsImmediate
        ? new PoolingOption
        {
            Price = terms.Price,
            Credit = terms.Credit,
            FromValuation = terms.Valuation,
            IsImmediate = true,
            SharingProbability = HasCompany(state) ? 1 : 0,
        }
        : Waiting(state, terms, OutlookOf(state, terms.Credit), double.PositiveInfinity);

    private static bool HasCompany(in PoolingState state) => state.Waiting > 0 || state.CollectiveValue > 0;

    private static TablePoint After(MenuStates layout, in PoolingState state, double credit) =>
        layout.Find(layout.RunOf(state.Suppliers, state.Waiting + 1), state.CollectiveValue + credit);

    private CustomerOutlook OutlookOf(in PoolingState state, double credit)
    {
        TablePoint spot = After(states, state, credit);
        CustomerOutlook outlook = deadline?.At(After(distribution.States, state, credit), state)
            ?? new CustomerOutlook(spot.In(factors), spot.In(decays), spot.In(waits), spot.In(served));
        if (deadline is null)
        {
            outlook = outlook.Served > 1 - 1e-4 ? outlook with { Served = 1 } : outlook with { Wait = double.PositiveInfinity };
        }

        return outlook with { Factor = Math.Clamp(outlook.Factor, LeastFactor, 1), Served = Math.Max(outlook.Served, LeastFactor) };
    }

    // Joins each band to the slower one before it unless it is better, which a deadline that binds for both can prevent.
    private int Distinct(in PoolingState state, Span<Band> bands, Span<CustomerOutlook> outlooks)
    {
        // Where riders ahead may be released the outlook is only an estimate, and a single option is truthful whatever its error.
        bool isEstimate = deadline is not null && state is { Suppliers: 0, Waited: > 0 } && !market.HasUnlimitedSupply;
        static bool IsBetter(in CustomerOutlook faster, in CustomerOutlook slower) =>
            faster.Factor > (1 + Distinguishable) * slower.Factor && faster.Wait <= slower.Wait;
        int count = 0;
        for (int i = 0; i < bands.Length; i++, count++)
        {
            (bands[count], outlooks[count]) = (bands[i], OutlookOf(state, bands[i].Credit));
            while (count > 0 && (isEstimate || !IsBetter(outlooks[count], outlooks[count - 1])))
            {
                count--;
                bands[count] = bands[count].Join(bands[count + 1]);
                outlooks[count] = OutlookOf(state, bands[count].Credit);
            }
        }

        return count;
    }

    private PoolingOption Waiting(in PoolingState state, in ExactTerms terms, in CustomerOutlook outlook, double slowerLongWait)
    {
        double longWait = After(distribution.States, state, terms.Credit).In(distribution.LongWaits);
        double joined = policy.Seats == 1 ? 0 : 1 - After(states, state, terms.Credit).In(alone);
        double sharing = HasCompany(state) ? 1 : joined;
        if (market.LongestWait is { } longest)
        {
            longWait = Math.Min(longWait, state.Suppliers > 0 || market.HasUnlimitedSupply ? Math.Max(0, longest - state.Waited) : longest);
            double joining = market.ArrivalRate * table.At(policy.Cutoffs(state.Suppliers, 1, terms.Credit).Admitted).Share;
            sharing = HasCompany(state) ? sharing : Math.Min(sharing, 1 - Math.Exp(-joining * longest));
        }

        return new PoolingOption
        {
            Price = terms.Price,
            DiscountFactor = terms.DiscountFactor,
            Credit = terms.Credit,
            FromValuation = terms.Valuation,
            ExpectedDiscount = Math.Clamp(1 - (outlook.Decay / outlook.Served), 0, 1),
            ExpectedWait = outlook.Wait,
            LongWait = Math.Min(slowerLongWait, longWait < 1e200 ? longWait : double.PositiveInfinity),
            ServiceProbability = outlook.Served,
            Deadline = market.LongestWait ?? double.PositiveInfinity,
            SharingProbability = Math.Round(Math.Clamp(sharing, 0, 1) * outlook.Served, 9),
        };
    }
}
