using Tarry.Numerics;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Pair.Solving;

/// <summary>The second customer's terms, which depend on what has become of the first.</summary>
internal sealed class SecondCustomer
{
    private static readonly double[] StrandedRanks = [0.8, 0.45, 0.1];
    private readonly PairMarket market;
    private readonly VirtualValueTable table;
    private readonly double cost, kept;

    public SecondCustomer(PairMarket market, VirtualValueTable table)
    {
        this.market = market;
        this.table = table;
        cost = market.ServiceCost;
        kept = market.SharingUtility;
        Tail alone = table.At(cost);
        PairExpectation supplied = new(alone.Excess, 0, 0, 0, alone.Share, Surplus(alone), 0);
        Alone = supplied with { Profit = market.UntilSecond(market.DiscountRate) * supplied.Profit };
        AloneAwaitingSupplier = Alone;
        if (market.AwaitsSupplier)
        {
            // Whichever comes first, she or the supplier, decides whether she must wait.
            double supply = market.SupplierRate;
            double fading = market.DiscountRate + market.DecayRate;
            PairExpectation stranded =
                new(OverWait(fading, tail => tail.Excess), 0, 0, 0, OverWait(0, tail => tail.Share), OverWait(fading, Surplus), 0);
            double sheFirst = market.UntilSecond(supply);
            double discounted = market.UntilSecond(supply + market.DiscountRate);
            AloneAwaitingSupplier =
                stranded.Weighted(discounted, 0, 0, sheFirst)
                    + Alone.Weighted(discounted * supply / market.ArrivalRate, 0, 0, 1 - sheFirst);
        }
    }

    /// <summary>What she brings if the first is gone and a supplier is at hand.</summary>
    public PairExpectation Alone { get; }

    /// <summary>The same if the first has just taken the only supplier.</summary>
    public PairExpectation AloneAwaitingSupplier { get; }

    /// <summary>
    /// Her virtual values between which the two share, when the first one's has decayed to this. Above them she is served alone.
    /// </summary>
    public (double Lowest, double Highest) Sharing(double first)
    {
        double apart = Math.Max(0, first - cost);
        double extra = market.SharingExtraCost * cost;
        double lowest = kept == 1 ? extra + Math.Max(0, cost - first) : ((cost + extra + apart) / kept) - first;
        double highest = kept == 1 ? double.PositiveInfinity : ((kept * first) - extra - apart) / (1 - kept);
        return lowest > cost ? (cost, cost) : (lowest, Math.Max(lowest, highest));
    }

    /// <summary>What happens when she finds the first waiting (Theorems 1 and EC.2).</summary>
    public PairExpectation Meeting(double first)
    {
        (double lowest, double highest) = Sharing(first);
        Tail sharing = table.At(lowest);
        Tail alone = table.At(highest);
        bool isSure = first >= cost;
        double shared = sharing.Share - alone.Share;
        double factor = isSure ? 1 - ((1 - kept) * shared) : kept * shared;
        return new PairExpectation(
            Math.Max(0, first - cost) + double.Lerp(alone.Excess, sharing.Excess, kept),
            factor,
            factor,
            isSure ? 1 : shared,
            sharing.Share,
            double.Lerp(Surplus(alone), Surplus(sharing), kept),
            shared);
    }

    /// <summary>Her options where there is a supplier, cheapest first. The first customer's virtual value is null if she is gone.</summary>
    public PoolingOption[] Menu(double? first)
    {
        (double lowest, double highest) = first is { } waiting ? Sharing(waiting) : (cost, cost);
        Tail sharing = table.At(lowest);
        Tail alone = table.At(highest);
        bool mayShare = sharing.Share > alone.Share;
        PoolingOption shared = new()
        {
            Price = sharing.Valuation,
            FromValuation = sharing.Valuation,
            DiscountFactor = kept,
            ExpectedDiscount = 1 - kept,
            SharingProbability = 1,
            IsImmediate = true,
        };
        double price = mayShare ? double.Lerp(alone.Valuation, sharing.Valuation, kept) : alone.Valuation;
        PoolingOption single = new() { Price = price, FromValuation = alone.Valuation, IsImmediate = true };
        PoolingOption[] apart = alone.Share > 0 ? [single] : [];
        return mayShare ? [shared, .. apart] : apart;
    }

    /// <summary>
    /// Her option where she finds no supplier: she is served if one comes before her virtual value has decayed to the cost.
    /// </summary>
    public PoolingOption? Stranded(double valuation)
    {
        double credit = valuation >= market.Valuation.Min ? table.Credit(valuation) : 0;
        if (credit <= cost)
        {
            return null;
        }

        double supply = market.SupplierRate;
        double fading = market.DiscountRate + market.DecayRate;
        double window = Math.Log(credit / cost) / market.DecayRate;
        double Within(double discount) => supply / (supply + discount) * -Elementary.ExpMinusOne(-(supply + discount) * window);

        // By the envelope condition, the price is the average of the lowest valuation that would still have been served.
        double price = OverWait(fading, tail => tail.Valuation, window, tolerance: 1e-7) / Within(fading);
        return new PoolingOption
        {
            Price = Math.Min(price, valuation),
            DiscountFactor = Within(fading),
            ExpectedDiscount = 1 - (Within(market.DecayRate) / Within(0)),
            ExpectedWait = Within(0) / supply,
            LongWait = Math.Min(window, Math.Log(10) / supply),
            ServiceProbability = Within(0),
            FromValuation = valuation,
            Credit = credit,
            Deadline = window,
        };
    }

    public PoolingOption[] StrandedMenu() =>
        PairMenu.Ranked(
            StrandedRanks.Select(rank => Stranded(market.Valuation.UpperQuantile(rank * table.At(cost).Share))).OfType<PoolingOption>());

    private double Surplus(Tail tail) => tail.Share == 0 ? 0 : market.Valuation.ExpectedExcess(tail.Valuation);

    // ∫ μ·exp(−(μ + discount)·s)·f(c·exp(δs)) ds, over the wait s for the supplier.
    private double OverWait(double discount, Func<Tail, double> function, double window = double.PositiveInfinity, double tolerance = 1e-9)
    {
        double rate = market.SupplierRate + discount;
        double end = Math.Min(Math.Min(window, 36 / rate), Math.Max(0, Math.Log(table.Top / cost)) / market.DecayRate);
        Tail StillServed(double wait) => table.At(cost == 0 ? 0 : cost * Math.Exp(market.DecayRate * wait));
        return Quadrature.Integrate(wait => market.SupplierRate * Math.Exp(-rate * wait) * function(StillServed(wait)), 0, end, tolerance);
    }
}
