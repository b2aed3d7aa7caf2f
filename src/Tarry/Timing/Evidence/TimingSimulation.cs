using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;
using Tarry.Timing.Solving;

namespace Tarry.Timing.Evidence;

/// <summary>The continuum as about a thousand customers a period, who meet the menu or the surge price.</summary>
internal sealed class TimingSimulation : ISimulation
{
    private const int CustomersPerRun = 50_000;
    private const int MostCustomersPerPeriod = 2_000_000;
    private const int FluidPeriods = 10_000;
    private const int UncountedPeriods = 3;

    // Few enough a period for a timeline to show several periods.
    private const int TracedCustomers = 12;
    private readonly TimingSolution solution;
    private readonly TimingMarket actual;
    private readonly ScaledMarket world;
    private readonly double patience;
    private readonly double capacity;
    private readonly int periods;

    public TimingSimulation(TimingSolution solution, TimingMarket actual, double patience, Units units)
    {
        this.solution = solution;
        this.actual = actual;
        this.patience = patience;
        world = new ScaledMarket(actual);

        // A power of ten keeps the counts whole for round inputs.
        capacity = Math.Pow(10, Math.Max(0, Math.Round(3 - Math.Log10(world.MeanDemand))));
        Require.That(
            world.Demands[^1] * capacity <= MostCustomersPerPeriod && capacity < int.MaxValue,
            "demandLevels",
            "The highest demand is too far above the average to simulate.",
            "Leave out the rarest level.");
        periods = (int)Math.Clamp(CustomersPerRun / (world.MeanDemand * capacity), 1, 200);
        Basis = $"per {units.TimeUnit}";
    }

    public IReadOnlyList<Policy> Policies { get; } = [new("optimal", "Menu"), new("surge", "Surge pricing")];

    public string Basis { get; }

    public string Method =>
        $"The market is scaled to {Format.Number(capacity)} services a period, "
            + "with fixed shares of rush and patient customers in random order, "
        + $"and amounts are scaled back. A run counts {periods} periods after a warm-up. Each period's demand is stated to the mechanism. "
        + $"A trace shows a run of its own, with about {TracedCustomers} customers a period.";

    public int RunsPerBatch => 1;

    public void Run(int policy, RandomSource random, RunOutcome outcome, Trace? trace)
    {
        RandomSource demands = random.Split();
        RandomSource people = random.Split();
        double backlog = 0;
        double services = trace is null ? capacity : Math.Ceiling(TracedCustomers / world.MeanDemand);

        // Whole customers are too slow a way to forget the empty start where swings are small, so the backlog first moves as a fluid.
        for (int period = 0; period < FluidPeriods && trace is null; period++)
        {
            double demand = world.Demands[demands.Pick(world.Probabilities)];
            if (policy == 0)
            {
                backlog = solution.Policy.Deferred(demand, backlog);
            }
            else if (period >= FluidPeriods - 200)
            {
                backlog = solution.SurgePolicy.Act(demand, backlog).Deferred;
            }
        }

        var books = new TimingBooks(actual, outcome, actual.Capacity / services / periods);
        ITimingSeller seller = policy == 0
            ? new MenuSeller(
                new MarketDriver(new TimingMechanism(solution, random.Uniform()) { Capacity = services }, trace), books, patience)
            : new SurgeSeller(solution, services, books, patience, random);
        seller.Start((int)Math.Round(Math.Min(backlog * services, MostCustomersPerPeriod)), solution.Market.LateValue);
        List<TimingCustomer> customers = [];
        for (int period = 0; period < UncountedPeriods + periods; period++)
        {
            books.IsOpen = period >= UncountedPeriods;
            Draw(world.Demands[demands.Pick(world.Probabilities)] * services, period, people, customers);
            books.Count(customers.Count);
            seller.Sell(period, customers);
        }
    }

    // Fractions of a customer are rounded at random, which keeps the averages.
    private void Draw(double demand, int period, RandomSource random, List<TimingCustomer> customers)
    {
        double rounding = random.Uniform();
        int count = (int)(demand + rounding);
        int rushLeft = (int)((world.RushShare * demand) + rounding);
        customers.Clear();
        for (int i = 0; i < count; i++)
        {
            bool inRush = random.Below(count - i) < rushLeft;
            rushLeft -= inRush ? 1 : 0;
            customers.Add(new TimingCustomer(period + ((i + 0.5) / count), inRush));
        }
    }
}

/// <summary>Adds up a run's sales once the warm-up is over, in the market's own units per period.</summary>
internal sealed class TimingBooks(TimingMarket market, RunOutcome outcome, double weight)
{
    public TimingMarket Market => market;

    public bool IsOpen { get; set; }

    public void Count(int customers) => outcome.Customers += IsOpen ? customers : 0;

    public void Sell(TimingCustomer customer, double time, double price)
    {
        if (IsOpen)
        {
            outcome.Takings += weight * price;
            outcome.ConsumerSurplus += weight * (customer.Value(market, time) - price);
            outcome.Waits.Add(time - customer.Arrival);
        }
    }
}
