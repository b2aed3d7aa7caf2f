using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Timing;

/// <summary>The continuum as about a thousand customers a period, who meet the menu or the surge price.</summary>
internal sealed class TimingSimulation : ISimulation
{
    private const int CustomersPerRun = 50_000;
    private const int MostCustomersPerPeriod = 2_000_000;
    private const int FluidPeriods = 10_000;
    private const int UncountedPeriods = 3;
    private readonly TimingSolution solution;
    private readonly TimingMarket actual;
    private readonly ScaledMarket world;
    private readonly double patience;
    private readonly double capacity;
    private readonly int periods;

    public TimingSimulation(TimingSolution solution, TimingMarket actual, double patience, Units units)
    {
        (this.solution, this.actual, this.patience) = (solution, actual, patience);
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
        $"The market is scaled to {Format.Number(capacity)} services a period, with fixed shares of rush and patient customers in random order, "
        + $"and amounts are scaled back. A run counts {periods} periods after a warm-up. Each period's demand is stated to the mechanism.";

    public int RunsPerBatch => 1;

    public void Run(int policy, RandomSource random, Outcome outcome, Trace? trace)
    {
        (RandomSource demands, RandomSource people) = (random.Split(), random.Split());
        double backlog = 0;

        // Whole customers are too slow a way to forget the empty start where swings are small, so the backlog first moves as a fluid.
        for (int period = 0; period < FluidPeriods && trace is null; period++)
        {
            double demand = world.Demands[demands.Pick(world.Probabilities)];
            backlog = policy == 0 ? solution.Policy.Deferred(demand, backlog)
                : period >= FluidPeriods - 200 ? solution.SurgePolicy.Act(demand, backlog).Deferred
                : 0;
        }

        var books = new TimingBooks(actual, outcome, actual.Capacity / capacity / periods);
        ITimingSeller seller = policy == 0
            ? new MenuSeller(new MarketDriver(new TimingMechanism(solution, random.Uniform()) { Capacity = capacity }, trace), books, patience)
            : new SurgeSeller(solution, capacity, books, patience, random);
        seller.Start((int)Math.Round(Math.Min(backlog * capacity, MostCustomersPerPeriod)), solution.Market.LateValue);
        List<Customer> customers = [];
        for (int period = 0; period < UncountedPeriods + periods; period++)
        {
            books.IsOpen = period >= UncountedPeriods;
            Draw(world.Demands[demands.Pick(world.Probabilities)] * capacity, period, people, customers);
            books.Count(customers.Count);
            seller.Sell(period, customers);
        }
    }

    // Fractions of a customer are rounded at random, which keeps the averages.
    private void Draw(double demand, int period, RandomSource random, List<Customer> customers)
    {
        double rounding = random.Uniform();
        int count = (int)(demand + rounding), rushLeft = (int)((world.RushShare * demand) + rounding);
        customers.Clear();
        for (int i = 0; i < count; i++)
        {
            bool inRush = random.Below(count - i) < rushLeft;
            rushLeft -= inRush ? 1 : 0;
            customers.Add(new Customer(period + ((i + 0.5) / count), inRush));
        }
    }
}

internal readonly record struct Customer(double Arrival, bool InRush)
{
    /// <summary>Service at the very end of her period is still timely.</summary>
    public double Value(TimingMarket market, double time) => (time - Math.Floor(Arrival), InRush) switch
    {
        (<= 1, true) => market.RushValue,
        (<= 1, false) => market.TimelyValue,
        (<= 2, false) => market.LateValue,
        _ => 0,
    };

    /// <summary>The option that leaves her most, if any leaves her nothing or more. When indifferent she takes the one meant for her.</summary>
    public MenuOption? Choose(TimingMarket market, IReadOnlyList<MenuOption> options)
    {
        (MenuOption? Option, double Utility) best = (null, 0);
        for (int i = 0; i < options.Count; i++)
        {
            MenuOption option = options[i];
            bool isRush = option.Id == TimingMechanism.Rush;
            double timely = TimingMechanism.TimelyChance(option);
            double utility = timely * (Value(market, Arrival) - option.Price);

            // She can cancel a late service that is not worth its price.
            double lateGain = isRush ? 0 : Value(market, Arrival + 1) - TimingMechanism.LatePrice(option);
            utility += ((option.ServiceProbability ?? 1) - timely) * Math.Max(lateGain, 0);
            bool isMeant = isRush ? InRush || options.Count == 1 : !InRush && (timely > 0 || lateGain >= 0);
            utility += (isMeant ? 1 : -1) * ScaledMarket.Tie * market.RushValue;
            best = utility > best.Utility ? (option, utility) : best;
        }

        return best.Option;
    }
}

/// <summary>Adds up a run's sales once the warm-up is over, in the market's own units per period.</summary>
internal sealed class TimingBooks(TimingMarket market, Outcome outcome, double weight)
{
    public TimingMarket Market => market;

    public bool IsOpen { get; set; }

    public void Count(int customers) => outcome.Customers += IsOpen ? customers : 0;

    public void Sell(Customer customer, double time, double price)
    {
        if (IsOpen)
        {
            outcome.Takings += weight * price;
            outcome.ConsumerSurplus += weight * (customer.Value(market, time) - price);
            outcome.Waits.Add(time - customer.Arrival);
        }
    }
}
