using Tarry.Numerics;

namespace Tarry.Pooling.Solving;

/// <summary>
/// Fits the rules to a longest wait. The exact problem would need each rider's deadline in its state, so this searches a family
/// instead. Whoever boards an empty vehicle commits it to a trip, and so must be worth more; seats that will not fill in time are
/// worth less; and thresholds move.
/// </summary>
internal sealed class DeadlineTuner
{
    // The search can fit the chance in its own sample, so its result must also win by this share on a fresh one.
    private const double LeastGain = 2e-4;
    private const double Tolerance = 2e-5;

    private readonly PoolingMarket market;
    private readonly VirtualValueTable table;
    private readonly DispatchPolicy policy;
    private readonly CancellationToken cancellation;
    private readonly double customers;
    private readonly DispatchTrial trial;

    public DeadlineTuner(PoolingMarket market, VirtualValueTable table, DispatchPolicy policy, CancellationToken cancellation)
    {
        this.market = market;
        this.table = table;
        this.policy = policy;
        this.cancellation = cancellation;
        customers = Math.Clamp(600 * MostRiders, 30_000, 120_000);
        trial = new DispatchTrial(market, table, customers, seed: 1);
        Shared = BestSharedPrice();
    }

    /// <summary>The best shared posted price under the limit. Its profit is left to be measured afresh.</summary>
    public SharedPostedPrice Shared { get; }

    // More than this hardly ever come within one wait.
    private int MostRiders
    {
        get
        {
            double coming = market.ArrivalRate * table.Admitted.Share * Math.Min(market.LongestWait ?? 0, 5 / market.DecayRate);
            return (int)Math.Min(market.Seats ?? 10_000, 3 + coming + (4 * Math.Sqrt(coming)));
        }
    }

    public DispatchPolicy Tune()
    {
        double cost = market.ServiceCost;
        var untuned = new Tuning(policy, SeatShare: 1, ThresholdFactor: 1);
        List<Tuning> starts = [untuned, new(policy, SeatShare: 0, Tuning.LargestFactor) { Surcharge = table.Credit(Shared.Price) }];
        foreach (double share in new[] { 0, 0.25, 0.5, 0.75, 1, 1.5 })
        {
            double first = share * cost;
            starts.Add(untuned with { SeatShare = 0, FirstWithNone = first, FirstWithOne = first, FirstWithMany = first });
            starts.Add(starts[^1] with { SeatShare = 1 });
        }

        Tuning best = starts.MaxBy(Profit);
        foreach (double reach in new[] { 0.4, 0.15 })
        {
            double money = reach * table.Scale;
            double[] steps = [reach, reach, money / 2, money, money, money];
            best = FromNumbers(
                Peaks.Simplex(numbers => Profit(FromNumbers(numbers)), ToNumbers(best), steps, Tolerance, mostTries: 120).At);
        }

        var fresh = new DispatchTrial(market, table, customers, seed: 2);
        double before = fresh.Profit(untuned);
        return fresh.Profit(best) > before + (LeastGain * Math.Abs(before)) ? Tabulate(best) : policy;
    }

    private static double[] ToNumbers(Tuning tuning) =>
        [tuning.SeatShare, tuning.ThresholdFactor, tuning.Surcharge, tuning.FirstWithNone, tuning.FirstWithOne, tuning.FirstWithMany];

    private Tuning FromNumbers(double[] numbers) => new(policy, Math.Max(numbers[0], 0), Math.Clamp(numbers[1], 0.05, Tuning.LargestFactor))
    {
        Surcharge = numbers[2],
        FirstWithNone = numbers[3],
        FirstWithOne = numbers[4],
        FirstWithMany = numbers[5],
    };

    private double Profit(Tuning tuning)
    {
        cancellation.ThrowIfCancellationRequested();
        return trial.Profit(tuning);
    }

    private SharedPostedPrice BestSharedPrice()
    {
        double Profit(double cutoff, int riders)
        {
            cancellation.ThrowIfCancellationRequested();
            return trial.Profit(new SharedPriceRule(cutoff, riders));
        }

        // The two hardly depend on each other, so they are found by turns.
        double highest = table.Credit(market.Valuation.UpperQuantile(1e-3 * table.Admitted.Share));
        double[] cutoffs = Array.ConvertAll(Grid.Even(0, 1, 10), root => root * root * Math.Max(highest, market.ServiceCost));
        int riders = MostRiders;
        double cutoff = Peaks.Scan(tried => Profit(tried, riders), cutoffs, tolerance: 0.03).At;
        riders = Grid.Whole(1, MostRiders, 20).MaxBy(tried => Profit(cutoff, tried));
        cutoff = Peaks.Scan(tried => Profit(tried, riders), cutoffs, tolerance: 0.03).At;
        return new SharedPostedPrice(table.At(cutoff).Valuation, riders, profitRate: 0);
    }

    private DispatchPolicy Tabulate(Tuning tuning)
    {
        double stretch = Math.Max(tuning.ThresholdFactor, 1);
        var grid = new ValueGrid(stretch * policy.Grid.Range, policy.Grid.Cells, extended: !market.HasUnlimitedSupply);
        StageRule RuleFor(int suppliers, int stage)
        {
            StageRule rule = policy.Rule(suppliers, stage);
            if (stage == policy.Seats)
            {
                return rule
                    with
                { Factors = Array.ConvertAll(grid.Places[..rule.Factors.Length], place => policy.WaitingFactor(rule, place)) };
            }

            // Without seats there is one stage, in which an empty vehicle is a collective value of 0.
            int Waiting(double place) => policy.Seats is null && place > 0 ? 1 : stage;
            double threshold = tuning.ThresholdFactor * rule.Threshold;
            double[] places = grid.Places[..Math.Min(Grid.Floor(grid.Places, threshold) + 2, grid.Places.Length)];
            int level = market.HasUnlimitedSupply ? int.MaxValue : suppliers;
            return new StageRule(
                threshold,
                Array.ConvertAll(places, place => policy.WaitingFactor(rule, place / tuning.ThresholdFactor)),
                Array.ConvertAll(places, place => tuning.Cutoff(level, Waiting(place), place)));
        }

        StageRule[] Level(int suppliers) => [.. Enumerable.Range(0, policy.Stages).Select(stage => RuleFor(suppliers, stage))];
        return new DispatchPolicy(grid, [.. Enumerable.Range(0, policy.Top + 1).Select(Level)], policy.Seats);
    }

    private readonly record struct SharedPriceRule(double Lowest, int Riders) : IDispatchRule
    {
        public double Cutoff(int suppliers, int waiting, double collectiveValue) => Lowest;

        public double Threshold(int suppliers, int waiting) => waiting >= Riders ? 0 : double.PositiveInfinity;
    }

    /// <param name="Policy">The best rules without the limit.</param>
    /// <param name="SeatShare">How much of their price for a seat is kept.</param>
    /// <param name="ThresholdFactor">Multiplies their thresholds.</param>
    private readonly record struct Tuning(DispatchPolicy Policy, double SeatShare, double ThresholdFactor) : IDispatchRule
    {
        public const double LargestFactor = 3;

        /// <summary>Added to every cutoff.</summary>
        public double Surcharge { get; init; }

        /// <summary>Added for the first rider, with no supplier at hand.</summary>
        public double FirstWithNone { get; init; }

        public double FirstWithOne { get; init; }

        public double FirstWithMany { get; init; }

        public double Cutoff(int suppliers, int waiting, double collectiveValue)
        {
            double seat = Policy.Grid.Interpolate(Policy.Rule(suppliers, waiting).Cutoffs, collectiveValue);
            return Math.Max(0, (SeatShare * seat) + Surcharge + (waiting == 0 ? First(suppliers) : 0));
        }

        public double Threshold(int suppliers, int waiting) => ThresholdFactor * Policy.Rule(suppliers, waiting).Threshold;

        private double First(int suppliers) => suppliers == 0 ? FirstWithNone : double.Lerp(FirstWithMany, FirstWithOne, 1.0 / suppliers);
    }
}
