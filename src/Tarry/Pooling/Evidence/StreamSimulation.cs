using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Pooling.Selling;
using Tarry.Simulation;

namespace Tarry.Pooling.Evidence;

/// <summary>The endless stream from an empty market, with every charge and cost discounted to its start.</summary>
internal sealed class StreamSimulation : ISimulation
{
    public const string Optimal = "optimal", Menu = "menu", Posted = "postedPrice", Limited = "longestWait";
    private const double UsualCustomers = 16_000, MostCustomers = 1_000_000, DiscountedAway = 9;
    private readonly PoolingMarket world;
    private readonly (Func<Mechanism> Create, bool StatesValuations)[] mechanisms;
    private readonly double patience, horizon;
    private readonly int mostIdle;

    /// <param name="solution">The mechanism's rules.</param>
    /// <param name="world">The true market.</param>
    /// <param name="patience">When customers give up.</param>
    /// <param name="units">For the description.</param>
    /// <param name="effort">Scales the customers of one batch.</param>
    public StreamSimulation(PoolingSolution solution, PoolingMarket world, double patience, Units units, double effort = 1)
    {
        (this.world, this.patience, mostIdle) = (world, patience, 1000 + (2 * solution.Policy.Top));
        PoolingMarket market = solution.Market;
        PoolingSolution unlimited = solution.WithoutLongestWait;
        List<(Policy Policy, Func<Mechanism> Create, bool StatesValuations)> all =
        [
            (new(Optimal, "Exact mechanism"), () => new PoolingMechanism(unlimited), true),
            (new(Menu, "Short menu"), () => new PoolingMechanism(unlimited), false),
            (new(Posted, "Posted price"), () => new PostedPriceMechanism(market, solution.PostedPrice), false),
        ];
        if (market.LongestWait is not null)
        {
            all = [(new(Limited, "With longest wait"), () => new PoolingMechanism(solution), false), all[1], all[0], all[2]];
        }

        (Policies, mechanisms) = ([.. all.Select(one => one.Policy)], [.. all.Select(one => (one.Create, one.StatesValuations))]);

        // A run must hold many trips and, where suppliers are scarce, let their number spread out.
        double perTrip = solution.Policy.HighestThreshold / solution.Table.Admitted.Excess;
        double customers = Math.Clamp(Math.Max(200 * perTrip, 200 * solution.Policy.Top), UsualCustomers, MostCustomers) * effort;
        horizon = Math.Min(DiscountedAway / world.DiscountRate, customers / world.ArrivalRate);
        RunsPerBatch = (int)Math.Max(1, UsualCustomers * effort / (3 + (horizon * world.ArrivalRate)));
        Method = $"A run starts with no supplier and nobody waiting, and lasts {units.Time(horizon)}. What comes later, "
            + $"{Format.Percent(Math.Exp(-world.DiscountRate * horizon), 2)} of the discounted total, is taken to earn at the rate of the run's second half.";
    }

    public IReadOnlyList<Policy> Policies { get; }

    public string Basis => "discounted to time 0";

    public string Method { get; }

    public int RunsPerBatch { get; }

    public void Run(int policy, RandomSource random, Outcome outcome, Trace? trace)
    {
        (Func<Mechanism> create, bool statesValuations) = mechanisms[policy];
        var books =
            new StreamBooks(new MarketDriver(create(), trace), world, statesValuations, random, outcome, horizon) { Patience = patience, MostIdle = mostIdle };
        books.RunUntil(horizon);
        outcome.Customers += books.Asked - books.Waiting;
    }

    /// <summary>What a longest wait takes off the menu's profit, from the same customers with and without it.</summary>
    public static Estimate CostOfLongestWait(PoolingSolution solution, CancellationToken cancellation)
    {
        const int Batches = 32;
        var simulation = new StreamSimulation(solution, solution.Market, double.PositiveInfinity, Units.Default, effort: 0.25);
        double Profit(int policy, int batch)
        {
            (RandomSource random, Outcome outcome) = (new RandomSource(1, batch), new Outcome());
            for (int run = 0; run < simulation.RunsPerBatch; run++)
            {
                simulation.Run(policy, random.Split(), outcome, trace: null);
            }

            return outcome.Profit / simulation.RunsPerBatch;
        }

        return Estimate.Of(Cores.Map(Batches, batch => Profit(1, batch) - Profit(0, batch), cancellation));
    }

    private sealed class StreamBooks(MarketDriver driver, PoolingMarket world, bool statesValuations, RandomSource random, Outcome outcome, double horizon)
        : StreamDriver(driver, world, statesValuations, random)
    {
        protected override void Settled(in WaitingCustomer customer, double time, double? charge)
        {
            if (charge is { } amount)
            {
                double weight = Weight(time), wait = time - customer.Since;
                outcome.Takings += weight * amount;
                outcome.ConsumerSurplus += weight * ((customer.Valuation * Math.Exp(-World.DecayRate * wait)) - amount);
                outcome.Waits.Add(wait);
            }
        }

        protected override void Paid(double time, double amount) => outcome.Pay += Weight(time) * amount;

        private double Weight(double time) =>
            Math.Exp(-World.DiscountRate * time) + (2 * time < horizon ? 0 : 2 * Math.Exp(-World.DiscountRate * horizon) / (World.DiscountRate * horizon));
    }
}
