using Tarry.Numerics;
using Tarry.Output;
using Tarry.Pooling.Evidence;
using Tarry.Pooling.Solving;
using Tarry.Simulation;

namespace Tarry.Pooling.Pair.Evidence;

/// <summary>
/// Tempts the first customer, and the second after several first customers and gaps. The other one states her true valuation.
/// </summary>
internal sealed class PairAudit(PairQuotes quotes, double spoil)
{
    private static readonly double[] Ranks = [0.98, 0.8, 0.6, 0.4, 0.2, 0.05];
    private static readonly double[] FirstRanks = [0.8, 0.4, 0.02];
    private static readonly double[] Decays = [0.02, 0.3];
    private readonly PairSolution solution = quotes.Solution;
    private readonly PairMarket market = quotes.Solution.Market;
    private readonly VirtualValueTable table = VirtualValueTable.Of(quotes.Solution.Market.Valuation);

    public AuditPlan Create()
    {
        double threshold = solution.ImmediateThreshold;
        double[] nearThreshold = double.IsFinite(solution.First.Threshold)
            ? [0.995 * threshold, Math.Min(1.005 * threshold, market.Valuation.Max)]
            : [];
        double[] valuations = [.. Ranks.Select(Valuation).Append(0.97 * table.Admitted.Valuation).Concat(nearThreshold).Distinct()];

        // A short delay and a long one, both within the time over which anything happens.
        double[] delays = [.. Decays.Select(decay => decay / (market.DecayRate + (market.IsSimultaneous ? 0 : market.ArrivalRate / 5)))];
        var first = new RiderDeviations("who comes first", PlayFirst);
        List<Deviation> deviations = [.. first.OfStating(valuations, delays, market.DecayRate), .. first.OfChoosing(quotes.First)];
        double gap = 0.5 / market.ArrivalRate;
        foreach (double before in FirstRanks.Select(Valuation).Distinct())
        {
            PoolingOption? taken = solution.Offer(before);
            var second = new RiderDeviations(
                $"who comes {Format.Number(gap, 2)} after one of {Format.Number(before)}",
                (valuation, move, random) => PlaySecond(before, gap, valuation, move, random));
            deviations.AddRange(second.OfStating(valuations, delays, market.DecayRate));
            deviations.AddRange(second.OfChoosing(taken is { IsImmediate: true } && market.AwaitsSupplier
                ? quotes.Stranded
                : solution.Second.Menu(taken is { IsImmediate: false } ? taken.Credit * Math.Exp(-market.DecayRate * gap) : null)));
        }

        return new AuditPlan(deviations, 1e-4 * (table.Admitted.Valuation + table.Scale)) { Samples = 400 };
    }

    private double Valuation(double rank) => market.Valuation.UpperQuantile(rank * table.Admitted.Share);

    private RiderOutcome PlayFirst(double valuation, RiderMove move, RandomSource random)
    {
        PairDraw draw = PairDraw.From(market, random);
        return Play(
            new PairArrival(0, valuation, move),
            new PairArrival(draw.Gap, draw.Second, new RiderMove(draw.Second)),
            draw.SupplierGap).Outcomes[0];
    }

    // The second supplier has not come yet, which is the harder case.
    private RiderOutcome PlaySecond(double before, double gap, double valuation, RiderMove move, RandomSource random) =>
        Play(
            new PairArrival(0, before, new RiderMove(before)),
            new PairArrival(gap, valuation, move),
            gap + random.Exponential(market.SupplierRate)).Outcomes[1];

    private PairDriver Play(PairArrival first, PairArrival second, double supplierTime) =>
        new PairDriver(new MarketDriver(new PairMechanism(quotes, spoil)), market, first, second).Run(supplierTime);
}
