using Tarry.Numerics;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Pair.Solving;

/// <summary>
/// The first customer's terms with a given number of suppliers at hand: held below a threshold, and served at once from it up.
/// </summary>
internal sealed class FirstCustomer
{
    private const double NoService = 1e-10;
    private readonly PairMarket market;
    private readonly VirtualValueTable table;
    private readonly SecondCustomer second;
    private readonly FirstCustomer? later;
    private readonly Holding holding;
    private readonly double[] payments;

    /// <param name="market">The market.</param>
    /// <param name="second">The second customer's terms.</param>
    /// <param name="cells">How many cells lie below the cost, before any is split.</param>
    /// <param name="later">The terms once a second supplier has come; null if she is there already.</param>
    public FirstCustomer(PairMarket market, SecondCustomer second, int cells, FirstCustomer? later = null)
    {
        this.market = market;
        this.second = second;
        this.later = later;
        table = VirtualValueTable.Of(market.Valuation);
        double supply = later is null ? 0 : market.SupplierRate;
        double secondFirst = market.UntilSecond(supply);
        PairExpectation Outcome(double value) => later is null || secondFirst == 1
            ? second.Meeting(value)
            : (secondFirst * second.Meeting(value)) + ((1 - secondFirst) * later.Best(value));
        holding = new Holding(market, market.ArrivalRate + supply, Outcome, Start(cells), table.Scale);

        // Holding gains less than a unit for each unit of virtual value, so serving at once overtakes it once at most.
        double Advantage(double value) => AtOnce(value).Profit - holding.At(value).Profit;
        double cost = market.ServiceCost;
        double end = holding.Places[^1];
        double Crossing() => Advantage(cost) >= 0 ? cost : Roots.Find(Advantage, cost, end);
        Threshold = market.IsSimultaneous || end < cost || Advantage(end) < 0 ? double.PositiveInfinity : Crossing();

        // Corollary 1, integrated by parts: each rise in the discount factor is paid for at the valuation that earns it.
        payments = new double[holding.Places.Length];
        payments[0] = holding.Values[0].Factor * table.Admitted.Valuation;
        for (int i = 1; i < payments.Length; i++)
        {
            payments[i] = Payment(i - 1, holding.Places[i], holding.Values[i].Factor);
        }
    }

    /// <summary>The virtual value from which she is served at once; infinite if nobody is.</summary>
    public double Threshold { get; }

    /// <summary>The same as a valuation (ζ), or else the highest one.</summary>
    public double ThresholdValuation => double.IsInfinity(Threshold) ? market.Valuation.Max : market.Valuation.Demand.BestPrice(Threshold);

    public int Nodes => holding.Places.Length;

    public PairExpectation AtOnce(double virtualValue) =>
        new PairExpectation(virtualValue - market.ServiceCost, 1, 1, 1, 0, 0, 0)
            + (later is null ? second.Alone : second.AloneAwaitingSupplier);

    public PairExpectation Held(double virtualValue) => holding.At(virtualValue);

    public double Credit(double valuation) => table.Credit(valuation);

    /// <summary>The option meant for a valuation, or null if it is never served.</summary>
    public PoolingOption? Offer(double valuation)
    {
        if (!(valuation >= table.Admitted.Valuation))
        {
            return null;
        }

        double credit = Credit(valuation);
        PoolingOption? option = credit >= Threshold ? Immediate() : Waiting(credit);
        return option is null ? null : option with { Price = Math.Min(option.Price, valuation), FromValuation = valuation };
    }

    public PoolingOption Immediate()
    {
        double factor = Held(Threshold).Factor;
        return new PoolingOption
        {
            Price = Payment(Threshold, factor) + ((1 - factor) * ThresholdValuation),
            Credit = Threshold,
            IsImmediate = true,
        };
    }

    public PoolingOption? Waiting(double credit)
    {
        PairExpectation held = Held(credit);
        if (held.Factor < NoService)
        {
            return null;
        }

        // The wait ends with the second customer or, while her virtual value is above the later threshold, with the second supplier.
        double arrivals = market.ArrivalRate;
        double both = arrivals + (later is null ? 0 : market.SupplierRate);
        double window = SupplierWindow(credit);
        double beyond = window == 0 ? 1 : Math.Exp(-both * window);
        return new PoolingOption
        {
            Price = Payment(credit, held.Factor) / held.Factor,
            DiscountFactor = held.Factor,
            ExpectedDiscount = Math.Clamp(1 - (held.Decay / held.FirstServed), 0, 1),
            ExpectedWait = ((1 - beyond) / both) + (beyond / arrivals),
            LongWait = beyond < 0.1 ? Math.Log(10) / both : window + (Math.Log(10 * beyond) / arrivals),
            ServiceProbability = Math.Min(1, held.FirstServed),
            SharingProbability = Math.Min(1, held.Shared),
            Credit = credit,
        };
    }

    /// <summary>How long her virtual value stays high enough for a late supplier's coming to set her off; 0 if it never is.</summary>
    public double SupplierWindow(double credit) =>
        later is null || credit <= later.Threshold ? 0 : Math.Log(credit / later.Threshold) / market.DecayRate;

    /// <summary>The chance that she has been served by this time (the paper's Figure 4).</summary>
    public double ServedWithin(double valuation, double time)
    {
        if (Offer(valuation) is not { } option)
        {
            return 0;
        }

        if (option.IsImmediate || market.IsSimultaneous)
        {
            return option.ServiceProbability;
        }

        double window = SupplierWindow(option.Credit);
        double supply = later is null ? 0 : market.SupplierRate;
        double Density(double wait)
        {
            double stillHeld = Math.Exp(-(market.ArrivalRate * wait) - (supply * Math.Min(wait, window)));
            double withSecond = market.ArrivalRate * second.Meeting(option.Credit * Math.Exp(-market.DecayRate * wait)).FirstServed;
            return stillHeld * (withSecond + (wait < window ? supply : 0));
        }

        // The density jumps where the window closes and where she no longer covers the cost alone.
        double end = Math.Min(time, 36 / market.ArrivalRate);
        double covered = option.Credit > market.ServiceCost ? Math.Log(option.Credit / market.ServiceCost) / market.DecayRate : 0;
        double[] edges =
            [.. new[] { 0, 36 / (market.ArrivalRate + supply), window, covered, end }.Select(edge => Math.Min(edge, end)).Order()];
        return Math.Min(1, edges.Zip(edges.Skip(1), (from, to) => Quadrature.Integrate(Density, from, to, 1e-7)).Sum());
    }

    /// <summary>
    /// The average over all first customers, by parts, so that it is exact for any distribution where prospects are straight.
    /// </summary>
    public PairOutcome Outcome()
    {
        double Surplus(double level) => market.Valuation.ExpectedExcess(table.At(level).Valuation);
        double place = 0;
        PairExpectation value = holding.Values[0];
        Tail tail = table.Admitted;
        PairExpectation total = ((1 - tail.Share) * second.Alone) + (tail.Share * value);
        double utility = value.Factor * Surplus(0);
        for (int i = 1; i < Nodes && place < Threshold && tail.Share > 0; i++)
        {
            (double next, PairExpectation nextValue) = holding.Places[i] < Threshold
                ? (holding.Places[i], holding.Values[i])
                : (Threshold, Held(Threshold));
            Tail nextTail = table.At(next);
            double middle = (place + next) / 2;
            double above = next - place > 1e-7 * table.Scale ? (tail.Excess - nextTail.Excess) / (next - place) : table.At(middle).Share;
            total += above * (nextValue - value);
            utility += (nextValue.Factor - value.Factor) * Surplus(middle);
            place = next;
            value = nextValue;
            tail = nextTail;
        }

        if (place == Threshold)
        {
            total += (tail.Share * (AtOnce(place) - value)) + (default(PairExpectation) with { Profit = tail.Excess });
            utility += (1 - value.Factor) * Surplus(place);
        }

        return new PairOutcome
        {
            Profit = Math.Max(0, total.Profit),
            FirstServed = Math.Clamp(total.FirstServed, 0, 1),
            SecondServed = Math.Clamp(total.SecondServed, 0, 1),
            FirstUtility = Math.Max(0, utility),
            SecondUtility = Math.Max(0, total.SecondUtility),
        };
    }

    private PairExpectation Best(double virtualValue) => virtualValue >= Threshold ? AtOnce(virtualValue) : Held(virtualValue);

    private double Payment(double credit, double factor) => Payment(Math.Max(0, Grid.Floor(holding.Places, credit)), credit, factor);

    private double Payment(int from, double credit, double factor) =>
        payments[from] + ((factor - holding.Values[from].Factor) * table.At((holding.Places[from] + credit) / 2).Valuation);

    // Even cells up to the cost, where outcomes vary most, and growing ones up to a value that is surely served at once.
    private double[] Start(int cells)
    {
        double fading = market.DiscountRate + market.DecayRate;
        double events = market.ArrivalRate + (later is null ? 0 : market.SupplierRate);
        double sure = market.IsSimultaneous ? table.Top : 2 * (market.ServiceCost + table.Admitted.Excess) * (1 + (events / fading));
        double end = Math.Min(sure, market.Valuation.Max);
        double knee = Math.Min(Math.Max(market.ServiceCost, 1e-3 * table.Scale), end);
        IEnumerable<double> levels = market.Valuation.Demand.Ironed.Select(range => range.Level)
            .Append(table.Lowest).Where(level => level > 0 && level < end);
        int growing = 2 + (int)(cells * Math.Log(end / knee) / 2);
        return [.. Grid.Even(0, knee, cells + 1).Concat(Grid.Geometric(knee, end, growing)).Concat(levels).Distinct().Order()];
    }
}
