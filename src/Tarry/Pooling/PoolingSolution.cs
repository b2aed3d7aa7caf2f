using Tarry.Input;
using Tarry.Output;
using Tarry.Pooling.Evidence;
using Tarry.Pooling.Reporting;
using Tarry.Pooling.Selling;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling;

/// <summary>The best mechanism for a <see cref="PoolingMarket"/>. Safe to share between threads.</summary>
public sealed class PoolingSolution : IPoolingRules
{
    private readonly GridSolution solved;
    private readonly Lazy<SoloPostedPrice> solo;
    private readonly Lazy<SharedPostedPrice> shared;
    private readonly Lazy<StreamMenus> menus;
    private readonly Lazy<MenuAverages> averages;
    private readonly Lazy<LimitedOutcome?> limited;

    internal PoolingSolution(PoolingMarket market, VirtualValueTable table, GridSolution solved, Accuracy accuracy, bool serves)
    {
        Market = market;
        Table = table;
        this.solved = solved;
        Policy = solved.Policy;
        Accuracy = accuracy;
        Serves = serves;
        solo = new(() => SoloPostedPrice.Best(market));
        shared = new(() => Limited?.Shared ?? SharedPriceSearch.Best(market));
        menus = new(() => new StreamMenus(this));
        averages = new(() => market.LongestWait is null ? MenuAverages.Of(this) : WithoutLongestWait.Averages);
        limited = new(() => TunedSharedPrice is { } rival ? LimitedOutcome.Measure(this, rival) : null);
    }

    /// <summary>The market that was solved.</summary>
    public PoolingMarket Market { get; }

    /// <summary>The estimated error covers profit and the first ten thresholds. An iteration is one sweep over all states.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>Sentences on anything to know before acting on the result.</summary>
    public IReadOnlyList<string> Warnings => [.. PoolingWarnings.For(this, Units.Unnamed)];

    /// <summary>
    /// The steady profit per time unit that is worth as much as all the future, from an empty market with no supplier.
    /// With a longest wait it is what the menu earns under that limit, by simulation.
    /// </summary>
    public double ProfitRate => Limited?.ProfitRate.Mean ?? IdealRate;

    /// <summary>The best simple way to share, under any longest wait.</summary>
    public SharedPostedPrice SharedPostedPrice => shared.Value;

    /// <summary>The best single price without sharing, where a customer who finds no supplier leaves.</summary>
    public double PostedPrice => solo.Value.Price;

    /// <summary>What that price earns, discounted, from an empty market with no supplier.</summary>
    public double PostedPriceProfit => Market.PresentValue(PostedPriceRate);

    /// <summary>
    /// What is earned, on the same footing and without a longest wait, if every customer chooses from <see cref="Menu"/>.
    /// </summary>
    public double MenuProfit => Market.PresentValue(Averages.Profit);

    bool IPoolingRules.Serves => Serves;

    internal VirtualValueTable Table { get; }

    internal DispatchPolicy Policy { get; private init; }

    /// <summary>False where no trip can be made to pay. Then nobody is offered anything.</summary>
    internal bool Serves { get; }

    /// <summary>The exact mechanism's profit rate without a longest wait.</summary>
    internal double IdealRate => Serves ? solved.Values.Rate : 0;

    internal double PostedPriceRate => solo.Value.ProfitRate;

    /// <summary>Riders, trips, takings and waits per time unit when customers choose from the menu, without a longest wait.</summary>
    internal MenuAverages Averages => averages.Value;

    /// <summary>What happens under the longest wait; null unless the rules are tuned to one.</summary>
    internal LimitedOutcome? Limited => limited.Value;

    internal StreamMenus Menus => menus.Value;

    internal PoolingSolution WithoutLongestWait => Market.LongestWait is null ? this : field ??= With(Market.MenuSize, longestWait: null);

    private SharedPostedPrice? TunedSharedPrice { get; init; }

    /// <summary>
    /// The discounted profit of all the future, with so many suppliers at hand and nobody waiting, and without a longest wait: V(m, 0).
    /// It is infinite at a discount rate of 0.
    /// </summary>
    public double Profit(int suppliers = 0)
    {
        IEnumerable<double> worths = solved.Values.Worths.Skip(1).Take(Require.Count(suppliers, 0, int.MaxValue, nameof(suppliers)));
        return Serves ? Market.PresentValue(IdealRate) + worths.Sum(worth => Math.Max(worth, 0)) : 0;
    }

    /// <summary>
    /// The collective value from which those who wait are served (Φ̄ₘ). It is infinite without a supplier, and 0 for a full vehicle.
    /// </summary>
    public double Threshold(int suppliers, int waiting = 1)
    {
        double threshold =
            Policy.Rule(
                Require.Count(suppliers, 0, int.MaxValue, nameof(suppliers)),
                Require.Count(waiting, 1, int.MaxValue, nameof(waiting))).Threshold;
        return waiting >= Market.Seats && double.IsFinite(threshold) ? 0 : threshold;
    }

    /// <summary>
    /// The short menu for a customer who arrives in this state, slowest and cheapest first. It is empty if there is no seat to sell.
    /// </summary>
    public IReadOnlyList<PoolingOption> Menu(PoolingState state) => HasSeat(state) ? Menus.Quote(state) : [];

    /// <summary>
    /// The option of the exact mechanism for a customer of this valuation, or null if she is not served.
    /// With a longest wait it is her best option on the menu, whose prices allow for that limit.
    /// </summary>
    public PoolingOption? Offer(PoolingState state, double valuation)
    {
        Require.NotNegative(valuation, nameof(valuation));
        if (Market.LongestWait is not null)
        {
            return Menu(state).LastOrDefault(option => option.FromValuation <= valuation);
        }

        return Terms(state, valuation) is { } terms ? Menus.Describe(state, terms) : null;
    }

    /// <summary>The solution with its rules fitted to the market's longest wait, if there is one.</summary>
    internal PoolingSolution Tuned(CancellationToken cancellation)
    {
        if (Market.LongestWait is null || !Serves || !Accuracy.Converged)
        {
            return this;
        }

        var tuner = new DeadlineTuner(Market, Table, solved.Policy, cancellation);
        return new PoolingSolution(Market, Table, solved, Accuracy, Serves) { Policy = tuner.Tune(), TunedSharedPrice = tuner.Shared };
    }

    /// <summary>The untuned policy, with another menu size or longest wait.</summary>
    internal PoolingSolution With(int menuSize, double? longestWait) =>
        new(Market with { MenuSize = menuSize, LongestWait = longestWait }, Table, solved, Accuracy, Serves);

    /// <summary>
    /// The exact mechanism's terms, without a longest wait. Corollary 2, integrated by parts from the lowest valuation that is served.
    /// </summary>
    internal ExactTerms? Terms(PoolingState state, double valuation)
    {
        double collective = state.CollectiveValue;
        (double admitted, double atOnce) = Policy.Cutoffs(state.Suppliers, state.Waiting, collective);
        Tail lowest = Table.At(admitted);
        if (!HasSeat(state) || valuation < lowest.Valuation || admitted > Market.Valuation.Max)
        {
            return null;
        }

        double credit = Math.Max(admitted, Table.Credit(valuation));
        double end = Math.Min(credit, atOnce);
        StageRule rule = Policy.Rule(state.Suppliers, state.Waiting + 1);
        double[] places = Policy.Grid.Places;
        int piece = Table.Find(admitted);
        double level = admitted;
        double factor = Policy.WaitingFactor(rule, collective + level);
        double integral = Table.ValuationIntegral(level, ref piece);
        double payment = factor * lowest.Valuation;
        double sliver = 1e-9 * (end + collective);
        for (int place = Policy.Grid.CellOf(collective + level) + 1; level < end; place++)
        {
            bool isLast = place >= rule.Factors.Length || places[place] - collective >= end;
            double next = isLast ? end : places[place] - collective;
            double nextFactor = isLast ? Policy.WaitingFactor(rule, collective + end) : rule.Factors[place];
            double nextIntegral = Table.ValuationIntegral(next, ref piece);
            payment +=
                (nextFactor - factor) * (next - level > sliver ? (nextIntegral - integral) / (next - level) : Table.At(next).Valuation);
            level = next;
            factor = nextFactor;
            integral = nextIntegral;
        }

        return credit >= atOnce
            ? new ExactTerms(
                Math.Min(valuation, payment + ((1 - factor) * Table.At(atOnce).Valuation)), 1, credit, valuation, IsImmediate: true)
            : new ExactTerms(Math.Min(valuation, payment / factor), factor, credit, valuation, IsImmediate: false);
    }

    private bool HasSeat(PoolingState state) => Serves && !(state.Waiting >= Market.Seats);
}

/// <summary>What the exact mechanism promises one customer.</summary>
internal readonly record struct ExactTerms(double Price, double DiscountFactor, double Credit, double Valuation, bool IsImmediate);
