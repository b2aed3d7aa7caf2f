using Tarry.Numerics;
using Tarry.Pooling.Evidence;
using Tarry.Simulation;

namespace Tarry.Pooling.Pair.Evidence;

/// <summary>Two customers a run, under the exact mechanism, the short menu and the posted prices.</summary>
internal sealed class PairSimulation : ISimulation
{
    public const string Optimal = "optimal";
    public const string Menu = "menu";
    public const string Hybrid = "hybrid";
    public const string IndividualOnly = "individualOnly";
    private readonly PairQuotes quotes;
    private readonly PairMarket world;
    private readonly double patience;
    private readonly PairOutcome[] posted;

    public PairSimulation(PairQuotes quotes, PairMarket world, double patience)
    {
        this.quotes = quotes;
        this.world = world;
        this.patience = patience;
        (Policy Policy, PairOutcome Prices)[] benchmarks = [.. Benchmarks(quotes.Solution)];
        posted = [.. benchmarks.Select(benchmark => benchmark.Prices)];
        Policies = [new(Optimal, "Exact mechanism"), new(Menu, "Short menu"), .. benchmarks.Select(benchmark => benchmark.Policy)];
    }

    public IReadOnlyList<Policy> Policies { get; }

    public string Basis => "for one pair of customers, discounted to time 0";

    public string Method => "A run is one pair of customers. Each one's surplus is discounted to her own arrival.";

    public int RunsPerBatch => 2000;

    public static IEnumerable<(Policy Policy, PairOutcome Prices)> Benchmarks(PairSolution solution) =>
        solution is { IndividualOnly: { } individual, SharedOnly: { } shared, Hybrid: { } hybrid }
            ?
            [
                (new(Hybrid, "Two posted prices"), hybrid),
                (new(IndividualOnly, "No sharing"), individual),
                (new("sharedOnly", "Sharing only"), shared),
            ]
            : [];

    public void Run(int policy, RandomSource random, RunOutcome outcome, Trace? trace)
    {
        PairDraw draw = PairDraw.From(world, random);
        outcome.Customers += 2;
        if (policy >= 2)
        {
            Post(posted[policy - 2], draw, outcome);
            return;
        }

        // The paper's short menu is the first customer's alone.
        PairArrival first = new(0, draw.First, policy == 0 ? new RiderMove(draw.First) : null);
        PairArrival second = new(draw.Gap, draw.Second, new RiderMove(draw.Second));
        PairDriver encounter =
            new PairDriver(new MarketDriver(new PairMechanism(quotes), trace), world, first, second, patience).Run(draw.SupplierGap);
        outcome.Pay += encounter.Pay;
        for (int who = 0; who < 2; who++)
        {
            if (encounter.Served[who] is { } time)
            {
                Add(outcome, encounter.Outcomes[who], who * draw.Gap, time);
            }
        }
    }

    private void Add(RunOutcome outcome, RiderOutcome rider, double since, double served)
    {
        outcome.Takings += Math.Exp(-world.DiscountRate * served) * rider.Charge;
        outcome.ConsumerSurplus += rider.Utility;
        outcome.Waits.Add(served - since);
    }

    // Proposition 1. A price that is not posted is out of everybody's reach.
    private void Post(PairOutcome prices, PairDraw draw, RunOutcome outcome)
    {
        double single = prices.IndividualPrice ?? double.PositiveInfinity;
        double shared = prices.SharedPrice ?? double.PositiveInfinity;
        void Serve(double valuation, double since, double time, double price, double costShare)
        {
            double wait = time - since;
            Add(
                outcome,
                new RiderOutcome(valuation * Math.Exp(-world.DecayRate * wait), price, Math.Exp(-world.DiscountRate * wait)),
                since,
                time);
            outcome.Pay += Math.Exp(-world.DiscountRate * time) * costShare * world.ServiceCost;
        }

        bool isGone = draw.First >= prices.BuysAtOnce;
        double left = isGone || draw.Gap > patience ? 0 : draw.First * Math.Exp(-world.DecayRate * draw.Gap);
        double kept = world.SharingUtility;
        if (kept * Math.Min(left, draw.Second) >= shared)
        {
            Serve(kept * draw.First, 0, draw.Gap, shared, (1 + world.SharingExtraCost) / 2);
            Serve(kept * draw.Second, draw.Gap, draw.Gap, shared, (1 + world.SharingExtraCost) / 2);
            return;
        }

        if (isGone || left >= single)
        {
            Serve(draw.First, 0, isGone ? 0 : draw.Gap, single, 1);
        }

        if (draw.Second >= single)
        {
            Serve(draw.Second, draw.Gap, draw.Gap, single, 1);
        }
    }
}
