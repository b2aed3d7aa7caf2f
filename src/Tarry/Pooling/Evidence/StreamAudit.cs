using Tarry.Numerics;
using Tarry.Output;
using Tarry.Pooling.Solving;
using Tarry.Simulation;

namespace Tarry.Pooling.Evidence;

/// <summary>
/// Puts one customer into several states of the stream, and follows each future until she is served or her valuation is gone.
/// </summary>
internal sealed class StreamAudit(PoolingSolution solution, double spoil)
{
    // After this many e-folds of decay and discounting, nothing that she could gain is left.
    private const double Faded = 14;
    private static readonly double[] Ranks = [0.97, 0.7, 0.4, 0.1];
    private static readonly double[] DelaysInArrivals = [0.3, 2];
    private readonly PoolingMarket market = solution.Market;

    public AuditPlan Create()
    {
        VirtualValueTable table = solution.Table;
        double tolerance = Math.Max(5e-4, 5 * solution.Accuracy.EstimatedError) * (table.Admitted.Valuation + table.Scale);
        double eventsPerTrip =
            Math.Min(solution.Policy.HighestThreshold / table.Admitted.Excess, Faded * market.ArrivalRate / market.DecayRate);
        int samples = (int)Math.Clamp(800 / (1 + eventsPerTrip), 8, 100);
        return new AuditPlan(solution.Serves ? [.. States().SelectMany(Deviations)] : [], tolerance) { Samples = samples };
    }

    private IEnumerable<PoolingState> States()
    {
        int most = Math.Min(solution.Policy.Seats ?? 3, 8) - 1;
        foreach (int suppliers in market.HasUnlimitedSupply ? [0] : new[] { 0, 1, 3 })
        {
            yield return new PoolingState { Suppliers = suppliers };
            foreach ((int waiting, double fill) in new[] { (1, 0.35), (most, 0.8) })
            {
                if (most > 0 && fill * solution.Threshold(Math.Max(suppliers, 1), waiting) is > 0 and double value)
                {
                    // They cannot have waited so long that they would have passed the threshold when they came.
                    double waited = Math.Min(fill * (market.LongestWait ?? 0), Math.Log(0.95 / fill) / market.DecayRate);
                    yield return new PoolingState { Suppliers = suppliers, Waiting = waiting, CollectiveValue = value, Waited = waited };
                }
            }
        }
    }

    private IEnumerable<Deviation> Deviations(PoolingState state)
    {
        string suppliers = market.HasUnlimitedSupply
            ? ""
            : $"{Format.Number(state.Suppliers)} provider{(state.Suppliers == 1 ? "" : "s")} and ";
        string riders = state.Waiting == 0
            ? "nobody waiting"
            : $"{Format.Number(state.Waiting)} waiting with a collective value of {Format.Number(state.CollectiveValue)}";
        var temptations = new RiderDeviations(
            $"who finds {suppliers}{riders}", (valuation, move, random) => Play(state, valuation, move, random));
        (double admitted, double atOnce) = solution.Policy.Cutoffs(state.Suppliers, state.Waiting, state.CollectiveValue);
        Tail served = solution.Table.At(admitted);
        Tail immediate = solution.Table.At(atOnce);
        if (served.Share == 0)
        {
            served = solution.Table.Admitted;
        }

        double[] nearImmediate = immediate.Share > 0
            ? [0.995 * immediate.Valuation, Math.Min(1.005 * immediate.Valuation, market.Valuation.Max)]
            : [];
        double[] valuations = [.. Ranks.Select(rank => market.Valuation.UpperQuantile(rank * served.Share))
            .Append(0.97 * served.Valuation).Concat(nearImmediate).Distinct()];

        // Where seats have a price or deadlines bind, whoever is refused now may be admitted later. Those models take arrival times as
        // given.
        double[] delays = market.Seats is null && market.LongestWait is null
            ? [.. DelaysInArrivals.Select(arrivals => arrivals / market.ArrivalRate)]
            : [];
        return temptations.OfStating(valuations, delays, market.DecayRate).Concat(temptations.OfChoosing(solution.Menu(state)));
    }

    private RiderOutcome Play(PoolingState state, double valuation, RiderMove move, RandomSource random)
    {
        var driver = new MarketDriver(new PoolingMechanism(solution, spoil));
        var trial =
            new AuditedStream(driver, market, move.Stated is not null, random) { MostIdle = state.Suppliers + solution.Policy.Top + 4 };
        return trial.Play(state, valuation, move);
    }

    private sealed class AuditedStream(MarketDriver driver, PoolingMarket market, bool statesValuations, RandomSource random)
        : StreamDriver(driver, market, statesValuations, random)
    {
        private long tested;
        private (double Time, double? Charge)? end;

        protected override bool IsOver => end is not null;

        public RiderOutcome Play(PoolingState state, double valuation, RiderMove move)
        {
            // Those who wait come before the suppliers do, and the collective value decays to the state's own by the time she arrives.
            double start = state.Waited;
            double credit = state.CollectiveValue * Math.Exp(World.DecayRate * start) / state.Waiting;
            for (int rider = 0; rider < state.Waiting; rider++)
            {
                var terms = new PoolingOption { Credit = credit, Deadline = World.LongestWait ?? double.PositiveInfinity };
                Admit(Quoted.Menu([terms], new QuoteRules(World.DecayRate))[0]);
            }

            SkipTo(start);
            for (int supplier = 0; supplier < state.Suppliers; supplier++)
            {
                AddSupplier();
            }

            RunUntil(start + move.Delay);
            if (move.From(Ask(move.Stated)) is not { } option)
            {
                return default;
            }

            tested = LastParty;
            Accept(option, valuation);
            RunUntil(start + (Faded / (World.DecayRate + World.DiscountRate)));
            return end is (double time, { } charge)
                ? new RiderOutcome(
                    valuation * Math.Exp(-World.DecayRate * (time - start)), charge, Math.Exp(-World.DiscountRate * (time - start)))
                : default;
        }

        protected override void Settled(in WaitingCustomer customer, double time, double? charge) =>
            end = customer.Party == tested ? (time, charge) : end;
    }
}
