using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Simulation;

namespace Tarry.Timing.Evidence;

/// <summary>A way to price, as the simulation's customers meet it.</summary>
internal interface ITimingSeller
{
    /// <summary>Puts patient customers in line for late service, before the uncounted periods.</summary>
    void Start(int backlog, double latePrice);

    /// <summary>Takes a period from its start to its close.</summary>
    void Sell(int period, List<TimingCustomer> customers);
}

/// <summary>Customers who ask the mechanism for a quote, choose, and cancel once waiting is no longer worth it.</summary>
internal sealed class MenuSeller(MarketDriver driver, TimingBooks books, double patience) : ITimingSeller
{
    private readonly Dictionary<long, TimingCustomer> ordered = [];
    private readonly Queue<(long Party, double Time)> deadlines = [];
    private readonly List<long> onlyTimely = [];
    private long lastParty;

    public void Start(int backlog, double latePrice)
    {
        // They join as orders of the first period, whose own customers stay away.
        for (int i = 0; i < backlog; i++)
        {
            Order(new TimingCustomer(0, InRush: false), ++lastParty, TimingMechanism.LateOnly(latePrice));
        }
    }

    public void Sell(int period, List<TimingCustomer> customers)
    {
        bool holdsStart = period == 0 && lastParty > 0;
        for (int i = 0; i < customers.Count && !holdsStart; i++)
        {
            TimingCustomer customer = customers[i];
            GiveUpBefore(customer.Arrival);
            IReadOnlyList<MenuOption> options =
                driver.Ask(customer.Arrival, ++lastParty, new Request { Demand = customers.Count })[^1].Options ?? [];
            if (customer.Choose(books.Market, options) is { } option)
            {
                Order(customer, lastParty, option);
            }
        }

        GiveUpBefore(period + 1);
        Book(driver.AdvanceTo(period + 1));
        foreach (long party in onlyTimely)
        {
            GiveUp(period + 1, party);
        }

        onlyTimely.Clear();
    }

    private void Order(TimingCustomer customer, long party, MenuOption option)
    {
        ordered[party] = customer;
        Book(driver.Accept(customer.Arrival, party, option));
        if (option.Id == TimingMechanism.Wait && patience < 2)
        {
            deadlines.Enqueue((party, customer.Arrival + patience));
        }

        if (option.Id == TimingMechanism.Wait && customer.Value(books.Market, customer.Arrival + 1) < TimingMechanism.LatePrice(option))
        {
            onlyTimely.Add(party);
        }
    }

    private void GiveUpBefore(double time)
    {
        while (deadlines.TryPeek(out (long Party, double Time) next) && next.Time < time)
        {
            GiveUp(next.Time, deadlines.Dequeue().Party);
        }
    }

    private void GiveUp(double time, long party)
    {
        if (ordered.ContainsKey(party))
        {
            Book(driver.Cancel(time, party));
        }
    }

    private void Book(ReadOnlySpan<Decision> decisions)
    {
        foreach (ref readonly Decision decision in decisions)
        {
            if (decision.Kind != DecisionKind.Serve && ordered.Remove(decision.Party, out TimingCustomer customer)
                && decision.Kind == DecisionKind.Charge)
            {
                books.Sell(customer, decision.Time, decision.Amount);
            }
        }
    }
}

/// <summary>
/// One price for all. Those who accept it are drawn by lot for the capacity, and unserved patient customers look again next period.
/// </summary>
internal sealed class SurgeSeller(TimingSolution solution, double capacity, TimingBooks books, double patience, RandomSource random)
    : ITimingSeller
{
    private readonly List<TimingCustomer> present = [];

    public void Start(int backlog, double latePrice) =>
        present.AddRange(Enumerable.Repeat(new TimingCustomer(-0.5, InRush: false), backlog));

    public void Sell(int period, List<TimingCustomer> customers)
    {
        // Those left from the last period are served just after this one opens.
        double opening = period + 1e-9;
        present.RemoveAll(customer => customer.Arrival < period - 1 || period - customer.Arrival > patience);
        double scale = solution.Market.Capacity / capacity;
        double price = solution.At(customers.Count * scale, present.Count * scale).SurgePrice;
        present.AddRange(customers);
        bool Accepts(TimingCustomer customer) => customer.Value(books.Market, Math.Max(customer.Arrival, opening)) >= price;
        int accepting = present.Count(Accepts);
        int room = (int)capacity;
        int kept = 0;
        for (int i = 0; i < present.Count; i++)
        {
            TimingCustomer customer = present[i];
            if (Accepts(customer) && random.Below(accepting--) < room)
            {
                room--;
                books.Sell(customer, Math.Max(customer.Arrival, opening), price);
            }
            else if (!customer.InRush)
            {
                present[kept++] = customer;
            }
        }

        present.RemoveRange(kept, present.Count - kept);
    }
}
