using Tarry.Input;
using Tarry.Pooling.Selling;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling;

/// <summary>The best mechanism for a <see cref="PoolingMarket"/>. Safe to share between threads.</summary>
public sealed class PoolingSolution
{
    private readonly EmptyValues values;
    private readonly Lazy<SoloPostedPrice> posted;
    private readonly Lazy<StreamMenus> menus;
    private readonly Lazy<MenuAverages> averages;

    internal PoolingSolution(PoolingMarket market, VirtualValueTable table, GridSolution solution, Accuracy accuracy, bool serves)
    {
        (Market, Table, Solved, Policy, values, Accuracy, Serves) = (market, table, solution, solution.Policy, solution.Values, accuracy, serves);
        posted = new(() => SoloPostedPrice.Best(market));
        menus = new(() => new StreamMenus(this));
        averages = new(() => MenuAverages.Of(this));
    }

    /// <summary>The market that was solved.</summary>
    public PoolingMarket Market { get; }

    /// <summary>The estimated error covers profit and the first ten thresholds. An iteration is one sweep over all states.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>The best single price without sharing, where a customer who finds no supplier leaves.</summary>
    public double PostedPrice => posted.Value.Price;

    /// <summary>What that price earns, discounted, from an empty market with no supplier.</summary>
    public double PostedPriceProfit => posted.Value.Profit;

    /// <summary>What is earned, on the same footing, if every customer chooses from <see cref="Menu"/>.</summary>
    public double MenuProfit => Averages.Profit / Market.DiscountRate;

    internal VirtualValueTable Table { get; }

    internal DispatchPolicy Policy { get; }

    /// <summary>False where no trip can be made to pay. Then nobody is offered anything.</summary>
    internal bool Serves { get; }

    /// <summary>The profit per time unit that is worth as much as <see cref="Profit"/> with no supplier.</summary>
    internal double ProfitRate => Serves ? values.Rate : 0;

    /// <summary>Riders, trips, takings and waits per time unit when customers choose from the menu.</summary>
    internal MenuAverages Averages => averages.Value;

    internal StreamMenus Menus => menus.Value;

    internal PoolingSolution WithoutLongestWait => Market.LongestWait is null ? this : field ??= With(Market.MenuSize, longestWait: null);

    private GridSolution Solved { get; }

    /// <summary>The discounted profit of all the future, with so many suppliers at hand and nobody waiting: V(m, 0).</summary>
    public double Profit(int suppliers = 0) => Serves
        ? (values.Rate / Market.DiscountRate) + values.Worths.Skip(1)
            .Take(Require.Count(suppliers, 0, int.MaxValue, nameof(suppliers))).Sum(worth => Math.Max(worth, 0))
        : 0;

    /// <summary>The collective value from which those who wait are served (Φ̄ₘ). It is infinite without a supplier, and 0 for a full vehicle.</summary>
    public double Threshold(int suppliers, int waiting = 1)
    {
        double threshold =
            Policy.Rule(Require.Count(suppliers, 0, int.MaxValue, nameof(suppliers)), Require.Count(waiting, 1, int.MaxValue, nameof(waiting))).Threshold;
        return waiting >= Market.Seats && double.IsFinite(threshold) ? 0 : threshold;
    }

    /// <summary>The short menu for a customer who arrives in this state, slowest and cheapest first. It is empty if there is no seat to sell.</summary>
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

    /// <summary>The same policy, with another menu size or longest wait.</summary>
    internal PoolingSolution With(int menuSize, double? longestWait) =>
        new(Market with { MenuSize = menuSize, LongestWait = longestWait }, Table, Solved, Accuracy, Serves);

    /// <summary>The exact mechanism's terms, without a longest wait. Corollary 2, integrated by parts from the lowest valuation that is served.</summary>
    internal ExactTerms? Terms(PoolingState state, double valuation)
    {
        double collective = state.CollectiveValue;
        (double admitted, double atOnce) = Policy.Cutoffs(state.Suppliers, state.Waiting, collective);
        Tail lowest = Table.At(admitted);
        if (!HasSeat(state) || valuation < lowest.Valuation || admitted > Market.Valuation.Max)
        {
            return null;
        }

        double credit = Math.Max(admitted, Table.Credit(valuation)), end = Math.Min(credit, atOnce);
        StageRule rule = Policy.Rule(state.Suppliers, state.Waiting + 1);
        double[] places = Policy.Grid.Places;
        int piece = Table.Find(admitted);
        double level = admitted, factor = Policy.WaitingFactor(rule, collective + level), integral = Table.ValuationIntegral(level, ref piece);
        double payment = factor * lowest.Valuation, sliver = 1e-9 * (end + collective);
        for (int place = Policy.Grid.CellOf(collective + level) + 1; level < end; place++)
        {
            bool isLast = place >= rule.Factors.Length || places[place] - collective >= end;
            double next = isLast ? end : places[place] - collective;
            double nextFactor = isLast ? Policy.WaitingFactor(rule, collective + end) : rule.Factors[place];
            double nextIntegral = Table.ValuationIntegral(next, ref piece);
            payment += (nextFactor - factor) * (next - level > sliver ? (nextIntegral - integral) / (next - level) : Table.At(next).Valuation);
            (level, factor, integral) = (next, nextFactor, nextIntegral);
        }

        return credit >= atOnce
            ? new ExactTerms(Math.Min(valuation, payment + ((1 - factor) * Table.At(atOnce).Valuation)), 1, credit, valuation, IsImmediate: true)
            : new ExactTerms(Math.Min(valuation, payment / factor), factor, credit, valuation, IsImmediate: false);
    }

    private bool HasSeat(PoolingState state) => Serves && !(state.Waiting >= Market.Seats);
}

/// <summary>What the exact mechanism promises one customer.</summary>
internal readonly record struct ExactTerms(double Price, double DiscountFactor, double Credit, double Valuation, bool IsImmediate);
