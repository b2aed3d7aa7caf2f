using Tarry.Numerics;

namespace Tarry.Pooling.Solving;

/// <summary>Whom to admit and when to leave, by the suppliers at hand and the riders who wait.</summary>
internal interface IDispatchRule
{
    /// <summary>The lowest virtual value that gets one of the free seats.</summary>
    double Cutoff(int suppliers, int waiting, double collectiveValue);

    /// <summary>The collective value from which a vehicle with free seats leaves. Asked only where there is a supplier.</summary>
    double Threshold(int suppliers, int waiting);
}

/// <summary>
/// One drawn future on which to compare rules under a longest wait. It needs no prices: any truthful ones bring in, on average,
/// the virtual values that are served (Myerson's lemma).
/// </summary>
internal sealed class DispatchTrial
{
    private const int Runs = 4;
    private const double Supplier = -1;

    private readonly PoolingMarket market;
    private readonly double longestWait;
    private readonly StreamHorizon horizon;
    private readonly TrialArrival[][] runs;

    public DispatchTrial(PoolingMarket market, VirtualValueTable table, double customers, long seed)
    {
        this.market = market;
        longestWait = market.LongestWait ?? double.PositiveInfinity;
        double riderRate = market.ArrivalRate * table.Admitted.Share;
        horizon = new StreamHorizon(market.DiscountRate, customers / Runs / riderRate);
        int count = (int)Math.Ceiling(customers / (1 + (horizon.Length * riderRate)));
        var random = new RandomSource(seed);
        runs = [.. Enumerable.Range(0, count).Select(_ => Draw(table, riderRate, random))];
    }

    /// <summary>On the footing of <see cref="PoolingMarket.AsSimulated"/>.</summary>
    public double Profit<TRule>(TRule rule)
        where TRule : struct, IDispatchRule
    {
        var waiting = new RingQueue<TrialArrival>();
        return runs.Average(arrivals => Play(arrivals, rule, waiting));
    }

    private TrialArrival[] Draw(VirtualValueTable table, double riderRate, RandomSource random)
    {
        // A trip takes at least one rider, so suppliers who come much faster than riders are never short.
        double rate = riderRate + Math.Min(market.SupplierEvents, 3 * riderRate);
        List<TrialArrival> arrivals = [];
        for (double gap = random.Exponential(rate), time = gap; time < horizon.Length; gap = random.Exponential(rate), time += gap)
        {
            double credit = random.Uniform() * rate < riderRate
                ? table.Credit(market.Valuation.SampleFrom(table.Admitted.Valuation, table.Admitted.Share, random))
                : Supplier;
            arrivals.Add(new TrialArrival(time, credit, Math.Exp(-market.DecayRate * gap), horizon.Weight(time)));
        }

        return [.. arrivals];
    }

    private double Play<TRule>(TrialArrival[] arrivals, TRule rule, RingQueue<TrialArrival> waiting)
        where TRule : struct, IDispatchRule
    {
        int seats = market.Seats ?? int.MaxValue;
        int suppliers = market.HasUnlimitedSupply ? int.MaxValue : 0;
        double decayAtDeadline = Math.Exp(-market.DecayRate * longestWait);
        double profit = 0;
        double value = 0;
        double now = 0;
        void Leave(double weight, double worth)
        {
            profit += weight * (worth - market.ServiceCost);
            suppliers--;
            value = 0;
            waiting.Clear();
        }

        waiting.Clear();
        foreach (ref readonly TrialArrival arrival in arrivals.AsSpan())
        {
            while (waiting.Count > 0 && waiting.First.Time + longestWait <= arrival.Time)
            {
                TrialArrival first = waiting.Take();
                double deadline = first.Time + longestWait;
                double decay = Math.Exp(-market.DecayRate * (deadline - now));
                if (suppliers > 0)
                {
                    Leave(horizon.Weight(deadline), value * decay);
                }
                else
                {
                    value = waiting.Count == 0 || decay == 0 ? 0 : value - (first.Credit * decayAtDeadline / decay);
                }
            }

            now = arrival.Time;
            value *= arrival.Decay;
            if (arrival.Credit == Supplier)
            {
                suppliers++;
            }
            else if (waiting.Count < seats && arrival.Credit >= rule.Cutoff(suppliers, waiting.Count, value))
            {
                waiting.Add(arrival);
                value += arrival.Credit;
            }

            if (waiting.Count > 0 && suppliers > 0 && (waiting.Count == seats || value >= rule.Threshold(suppliers, waiting.Count)))
            {
                Leave(arrival.Weight, value);
            }
        }

        return profit;
    }

    /// <param name="Time">When somebody comes.</param>
    /// <param name="Credit">Her virtual value, or <see cref="Supplier"/>.</param>
    /// <param name="Decay">What is left of a value since the arrival before.</param>
    /// <param name="Weight">What money counts for at that time.</param>
    private readonly record struct TrialArrival(double Time, double Credit, double Decay, double Weight);
}
