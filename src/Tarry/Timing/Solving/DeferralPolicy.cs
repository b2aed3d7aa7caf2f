namespace Tarry.Timing.Solving;

/// <summary>
/// The best number of patient customers to defer, for any demand and backlog: problem (P̂) of the paper, or with v₁ as the margin,
/// its first best (17). Value iteration runs on the kinks of the backlog's value, with no grid.
/// </summary>
internal sealed class DeferralPolicy
{
    private const double Rounding = 1e-15;
    private const double Settled = 1e-13;
    private const long MostWork = 30_000_000;
    private const int MostSweeps = 20_000;
    private const int MostStalls = 5;
    private readonly ScaledMarket market;
    private readonly double margin;
    private readonly BacklogValue future;
    private readonly double emptyValue;

    /// <param name="market">The market.</param>
    /// <param name="margin">What one more timely service to a patient customer earns.</param>
    /// <param name="cancellation">Stops the iteration.</param>
    public DeferralPolicy(ScaledMarket market, double margin, CancellationToken cancellation)
    {
        this.market = market;
        this.margin = margin;
        future = Iterate(cancellation);
        Floor = future.BestBacklog(margin);
        Ceiling = future.BestBacklog(margin - market.LateValue);

        // W(0) = δ E V(D, 0), and V holds W(0) once more.
        double emptyGain = market.Average(demand => RelativeValue(demand, 0));
        emptyValue = market.Discount * emptyGain / (1 - market.Discount);
        EstimatedError = emptyGain > 0 ? EstimatedError / emptyGain : 0;
    }

    /// <summary>x₀: so many are deferred even if capacity then stands idle. Infinite where all are.</summary>
    public double Floor { get; }

    /// <summary>x₁: no more are deferred to make room for the backlog. Infinite where the backlog always goes first.</summary>
    public double Ceiling { get; }

    public int Sweeps { get; private set; }

    /// <summary>MacQueen's bound on the error of the value, as a share of it.</summary>
    public double EstimatedError { get; private set; }

    /// <summary>Γ*(D, Γ).</summary>
    public double Deferred(double demand, double backlog) =>
        Math.Clamp(Math.Clamp(backlog + demand - 1, Floor, Ceiling), market.Overflow(demand), market.Patient(demand));

    /// <summary>q_t. Without demand, it is what a lone patient customer would get.</summary>
    public double TimelyProbability(double demand, double backlog)
    {
        demand = Math.Max(demand, Rounding);
        double probability = 1 - (Deferred(demand, backlog) / market.Patient(demand));
        if (probability < ScaledMarket.Tie)
        {
            return 0;
        }

        if (probability > 1 - ScaledMarket.Tie)
        {
            return 1;
        }

        return probability;
    }

    /// <summary>The most late services that a period with this demand gives.</summary>
    public double LateRoom(double demand) => Math.Max(1 - demand + Deferred(demand, double.PositiveInfinity), 0);

    public PeriodOutcome Act(double demand, double backlog)
    {
        double deferred = Deferred(demand, backlog);
        double timely = market.Patient(demand) - deferred;
        double late = Math.Clamp(1 - demand + deferred, 0, backlog);
        return new PeriodOutcome(
            deferred,
            market.Rush(demand) + (margin * timely) + (market.LateValue * late),
            (market.TimelyValue - margin) * timely,
            market.Rush(demand) + timely + late);
    }

    /// <summary>V(D, Γ), this period included.</summary>
    public double Value(double demand, double backlog) => RelativeValue(demand, backlog) + emptyValue;

    private double RelativeValue(double demand, double backlog) => Act(demand, backlog).Profit + future.At(Deferred(demand, backlog));

    private BacklogValue Iterate(CancellationToken cancellation)
    {
        // With many levels the kinks multiply without end, but they also get small and crowd together, so that few need be kept.
        int levels = market.Demands.Length;
        int mostKinks = Math.Max(256, 16_384 / (levels * levels));
        var value = new BacklogValue([]);
        double allowance = Rounding;
        double smallest = double.PositiveInfinity;
        long work = 0;
        for (int stalls = 0; stalls < MostStalls && work < MostWork && Sweeps < MostSweeps; Sweeps++)
        {
            cancellation.ThrowIfCancellationRequested();
            List<Kink> kinks = BacklogValue.Sum([.. Enumerable.Range(0, levels).Select(level => KinksOfLevel(value, level))]);
            work += kinks.Count;
            BacklogValue.Thin(kinks, allowance);
            while (kinks.Count > mostKinks)
            {
                BacklogValue.Thin(kinks, allowance *= 4);
            }

            var next = new BacklogValue(kinks);
            double change = next.DistanceTo(value);
            value = next;
            EstimatedError = change + allowance;

            // Unthinned, the change shrinks at every sweep. Once it no longer does, thinning is all that is left of it.
            stalls = change < smallest ? 0 : stalls + 1;
            stalls = change <= Math.Max(Settled, allowance / 2) ? MostStalls : stalls;
            smallest = Math.Min(smallest, change);
        }

        return value;
    }

    // To serve one more of the backlog, u = Γ + D − 1 must be deferred. So ∂V/∂Γ is v₂ while u is below the overflow, 0 once it is
    // above all patient customers, and between them v₂ − A + W′(u), held within those two.
    private List<Kink> KinksOfLevel(BacklogValue value, int level)
    {
        double demand = market.Demands[level];
        double weight = market.Discount * market.Probabilities[level];
        double least = market.Overflow(demand);
        double most = market.Patient(demand);
        double slope = market.LateValue;
        double unheld = market.LateValue - margin + value.FirstSlope;
        List<Kink> kinks = [];
        void FallTo(double lower, double deferred)
        {
            lower = Math.Max(lower, 0);
            if (weight * (slope - lower) > 0 && deferred + 1 - demand > Rounding)
            {
                kinks.Add(new Kink(deferred + 1 - demand, weight * (slope - lower)));
            }

            slope = Math.Min(slope, lower);
        }

        FallTo(unheld, least);
        for (int i = 0; i < value.Kinks.Count && value.Kinks[i].At < most && slope > 0; i++)
        {
            FallTo(unheld -= value.Kinks[i].Drop, Math.Max(value.Kinks[i].At, least));
        }

        FallTo(0, most);
        return kinks;
    }
}
