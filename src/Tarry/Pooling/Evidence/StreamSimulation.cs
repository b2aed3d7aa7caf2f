using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Pooling.Selling;
using Tarry.Pooling.Solving;
using Tarry.Simulation;

namespace Tarry.Pooling.Evidence;

/// <summary>The endless stream from an empty market, with every charge and cost discounted to its start.</summary>
internal sealed class StreamSimulation : ISimulation
{
    public const string Optimal = "optimal";
    public const string Menu = "menu";
    public const string Shared = "sharedPostedPrice";
    public const string Posted = "postedPrice";
    public const string Limited = "longestWait";

    private const double UsualCustomers = 16_000;
    private const double MostCustomers = 1_000_000;

    private readonly PoolingMarket world;
    private readonly StreamPolicy[] policies;
    private readonly StreamHorizon horizon;
    private readonly double patience;
    private readonly int mostIdle;

    /// <param name="solution">The mechanism's rules.</param>
    /// <param name="shared">Its simple rival.</param>
    /// <param name="world">The true market.</param>
    /// <param name="patience">When customers give up.</param>
    /// <param name="units">For the description.</param>
    /// <param name="effort">Scales the customers of one batch.</param>
    public StreamSimulation(
        PoolingSolution solution, SharedPostedPrice shared, PoolingMarket world, double patience, Units units, double effort = 1)
    {
        this.world = world;
        this.patience = patience;
        mostIdle = 1000 + (2 * solution.Policy.Top);
        policies = PoliciesOf(solution, shared);
        Policies = [.. policies.Select(one => one.Policy)];

        // A run must hold many trips and, where suppliers are scarce, let their number spread out.
        double mostValue = solution.Policy.Seats is { } seats ? solution.Policy.MostValue(solution.Table, seats) : double.PositiveInfinity;
        double perTrip = Math.Min(solution.Policy.HighestThreshold, mostValue) / solution.Table.Admitted.Excess;
        double customers = Math.Clamp(Math.Max(200 * perTrip, 200 * solution.Policy.Top), UsualCustomers, MostCustomers) * effort;
        horizon = new StreamHorizon(world.DiscountRate, customers / world.ArrivalRate);
        RunsPerBatch = (int)Math.Max(1, UsualCustomers * effort / (3 + (horizon.Length * world.ArrivalRate)));
        Basis = world.DiscountRate > 0 ? "discounted to time 0" : $"per {units.TimeUnit} in the long run";
        string later = world.DiscountRate > 0
            ? $"What comes later, {Format.Percent(horizon.Beyond, 2)} of the discounted total, "
                + "is taken to earn at the rate of its second half."
            : "Only its second half counts.";
        Method = $"A run starts with no provider and nobody waiting, and lasts {units.Time(horizon.Length)}. {later}";
    }

    public IReadOnlyList<Policy> Policies { get; }

    public string Basis { get; }

    public string Method { get; }

    public int RunsPerBatch { get; }

    public void Run(int policy, RandomSource random, RunOutcome outcome, Trace? trace)
    {
        var driver = new MarketDriver(policies[policy].Open(), trace);
        var books = new StreamBooks(driver, world, policies[policy].StatesValuations, random, outcome, horizon)
        {
            Patience = patience,
            MostIdle = mostIdle,
        };
        books.RunUntil(horizon.Length);
        outcome.Customers += books.Asked - books.Waiting;
    }

    private static StreamPolicy[] PoliciesOf(PoolingSolution solution, SharedPostedPrice shared)
    {
        PoolingMarket market = solution.Market;
        PoolingSolution unlimited = solution.WithoutLongestWait;
        var sharedRules = new SharedPriceRules(market, shared);
        string without = market.LongestWait is null ? "" : ", no limit";
        StreamPolicy exact = new(new(Optimal, "Exact mechanism" + without), () => new PoolingMechanism(unlimited), StatesValuations: true);
        StreamPolicy menu = new(new(Menu, "Short menu" + without), () => new PoolingMechanism(unlimited));
        StreamPolicy sharing = new(new(Shared, "One shared price"), () => new PoolingMechanism(sharedRules));
        StreamPolicy solo = new(new(Posted, "No sharing"), () => new PostedPriceMechanism(market, solution.PostedPrice));
        StreamPolicy limited = new(new(Limited, "With longest wait"), () => new PoolingMechanism(solution));
        return market.LongestWait is null ? [exact, menu, sharing, solo] : [limited, menu, sharing, exact, solo];
    }

    private sealed record StreamPolicy(Policy Policy, Func<Mechanism> Open, bool StatesValuations = false);

    private sealed class StreamBooks(
        MarketDriver driver, PoolingMarket world, bool statesValuations, RandomSource random, RunOutcome outcome, StreamHorizon horizon)
        : StreamDriver(driver, world, statesValuations, random)
    {
        protected override void Settled(in WaitingCustomer customer, double time, double? charge)
        {
            if (charge is { } amount)
            {
                double weight = horizon.Weight(time);
                double wait = time - customer.Since;
                outcome.Takings += weight * amount;
                outcome.ConsumerSurplus += weight * ((customer.Valuation * Math.Exp(-World.DecayRate * wait)) - amount);
                outcome.Waits.Add(wait);
            }
        }

        protected override void Paid(double time, double amount)
        {
            outcome.Pay += horizon.Weight(time) * amount;
            outcome.Services++;
        }
    }
}
