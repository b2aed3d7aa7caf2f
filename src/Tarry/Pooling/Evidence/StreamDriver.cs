using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Simulation;

namespace Tarry.Pooling.Evidence;

/// <summary>A customer who has taken an option.</summary>
internal readonly record struct WaitingCustomer(long Party, double Since, double Valuation);

/// <summary>Customers and suppliers who come to a mechanism at random. Each customer takes what is best for her, if anything.</summary>
/// <param name="driver">The mechanism.</param>
/// <param name="world">The true rates and valuations.</param>
/// <param name="statesValuations">Whether customers state their valuations, or choose from the short menu.</param>
/// <param name="random">Spent on the same people whatever the mechanism does.</param>
internal abstract class StreamDriver(MarketDriver driver, PoolingMarket world, bool statesValuations, RandomSource random)
{
    private readonly RandomSource customers = random.Split();
    private readonly RandomSource suppliers = random.Split();
    private readonly List<WaitingCustomer> waiting = [];
    private double nextCustomer = double.NaN;
    private double nextSupplier = double.NaN;

    /// <summary>Customers cancel after waiting this long.</summary>
    public double Patience { get; init; } = double.PositiveInfinity;

    /// <summary>While this many suppliers stand idle no more are announced, since none of them could matter.</summary>
    public required int MostIdle { get; init; }

    public long Asked { get; private set; }

    public int Waiting => waiting.Count;

    protected double Now { get; private set; }

    protected PoolingMarket World => world;

    protected long LastParty { get; private set; }

    protected virtual bool IsOver => false;

    private int Idle { get; set; }

    /// <summary>
    /// Follows events up to a time. At one instant deadlines come first, then giving up, then a supplier, then a customer.
    /// </summary>
    public void RunUntil(double end)
    {
        if (double.IsNaN(nextCustomer))
        {
            (nextCustomer, nextSupplier) =
                (Now + customers.Exponential(world.ArrivalRate), Now + suppliers.Exponential(world.SupplierEvents));
        }

        while (!IsOver)
        {
            double loss = waiting.Count > 0 ? waiting[0].Since + Patience : double.PositiveInfinity;
            double due = driver.Mechanism.NextDue;
            double next = Math.Min(Math.Min(due, loss), Math.Min(nextSupplier, nextCustomer));
            Now = Math.Min(next, end);
            if (next > end)
            {
                return;
            }

            if (Now == due)
            {
                Record(driver.AdvanceTo(Now));
            }
            else if (Now == loss)
            {
                Record(driver.Cancel(Now, waiting[0].Party));
            }
            else if (Now == nextSupplier)
            {
                AddSupplier();
                nextSupplier = Idle < MostIdle ? Now + suppliers.Exponential(world.SupplierEvents) : double.PositiveInfinity;
            }
            else
            {
                double valuation = world.Valuation.Sample(customers);
                Asked++;
                if (Quoted.Best(Ask(statesValuations ? valuation : null), valuation) is { } option)
                {
                    Accept(option, valuation);
                }

                nextCustomer += customers.Exponential(world.ArrivalRate);
            }

            if (double.IsInfinity(nextSupplier) && Idle < MostIdle && !world.HasUnlimitedSupply)
            {
                nextSupplier = Now + suppliers.Exponential(world.SupplierEvents);
            }
        }
    }

    public void AddSupplier()
    {
        Idle++;
        Record(driver.ProviderArrives(Now, ++LastParty));
    }

    /// <summary>The offer to a new customer.</summary>
    public IReadOnlyList<MenuOption> Ask(double? stated)
    {
        ReadOnlySpan<Decision> decisions = driver.Ask(Now, ++LastParty, new Request { Valuation = stated });
        IReadOnlyList<MenuOption> options = decisions[^1].Options ?? [];
        Record(decisions);
        return options;
    }

    /// <summary>The customer who asked last takes an option.</summary>
    public void Accept(MenuOption option, double valuation)
    {
        waiting.Add(new WaitingCustomer(LastParty, Now, valuation));
        Record(driver.Accept(Now, LastParty, option));
    }

    /// <summary>Adds a rider on given terms, without a quote.</summary>
    protected void Admit(MenuOption option)
    {
        LastParty++;
        Accept(option, option.Price);
    }

    /// <summary>Moves the clock with nobody coming.</summary>
    protected void SkipTo(double time) => Now = time;

    /// <summary>A customer is served and charged or, with no charge, let go.</summary>
    protected abstract void Settled(in WaitingCustomer customer, double time, double? charge);

    protected virtual void Paid(double time, double amount)
    {
    }

    private void Record(ReadOnlySpan<Decision> decisions)
    {
        foreach (ref readonly Decision decision in decisions)
        {
            if (decision.Kind is DecisionKind.Charge or DecisionKind.Release or DecisionKind.Refuse)
            {
                int index = 0;
                while (waiting[index].Party != decision.Party)
                {
                    index++;
                }

                Settled(waiting[index], decision.Time, decision.Kind == DecisionKind.Charge ? decision.Amount : null);
                waiting.RemoveAt(index);
            }
            else if (decision.Kind == DecisionKind.Pay)
            {
                Idle--;
                Paid(decision.Time, decision.Amount);
            }
        }
    }
}
