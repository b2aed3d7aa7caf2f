using Tarry.Mechanisms;
using Tarry.Planning.Menus;
using Tarry.Planning.Settings;
using Tarry.Pooling;
using Tarry.Simulation;
using Tarry.Timing;
using Tarry.Workforce;

namespace Tarry.Planning.Replaying;

/// <summary>
/// One zone's customers of one day under one policy, through the mechanisms that run live. Today's policy serves exactly those who
/// ordered. Under another, a customer orders if her headroom covers what it adds to her price and to the wait that she is told.
/// </summary>
internal sealed class Replay
{
    private const double LongestPeriods = 2;
    private readonly Customer[] customers;
    private readonly MenuSettings settings;
    private readonly Fleet fleet = new();
    private readonly List<OpenMenu> menus = [];
    private double chosenHours, menuTrips;

    private Replay(Customer[] customers, MenuSettings settings) => (this.customers, this.settings) = (customers, settings);

    /// <summary>Also gives the wait that each customer was told, against which she judges other policies.</summary>
    public static (Ledger Ledger, double[] Waits) Today(Customer[] customers, Func<int, CellTerms> terms, MenuSettings settings)
    {
        double[] waits = new double[customers.Length];
        return (new Replay(customers, settings).Run(terms, waits, isToday: true), waits);
    }

    public static Ledger Under(Customer[] customers, Func<int, CellTerms> terms, double[] todaysWaits, MenuSettings settings) =>
        new Replay(customers, settings).Run(terms, todaysWaits, isToday: false);

    private Ledger Run(Func<int, CellTerms> termsOf, double[] todaysWaits, bool isToday)
    {
        Counter? counter = null;
        for (int i = 0; i < customers.Length; i++)
        {
            ref readonly Customer customer = ref customers[i];
            AdvanceTo(customer.Order.Time);
            if (counter?.Terms.Cell.Observed.Index != customer.Order.Cell)
            {
                counter = Open(termsOf(customer.Order.Cell), customer.Order.Time);
            }

            if (counter.Terms.Providers > 0)
            {
                todaysWaits[i] = isToday ? fleet.ExpectedWait : todaysWaits[i];
                double waitingCost = counter.Terms.Cell.Market.WaitingCost * (customer.IsRush ? settings.RushCost : settings.PatientCost);
                Serve(counter, i, customer.Headroom - (waitingCost * (fleet.ExpectedWait - todaysWaits[i])), waitingCost);
            }
        }

        AdvanceTo(double.MaxValue);
        return fleet.Ledger with { ChosenHours = chosenHours, MenuTrips = menuTrips };
    }

    private Counter Open(CellTerms terms, double time)
    {
        if (terms.Providers > 0)
        {
            fleet.Staff(time, terms);
        }

        var counter = new Counter(terms);
        menus.RemoveAll(menu => double.IsInfinity(menu.NextDue));
        counter.Menus.AddRange(terms.Menus.Select(menu => new OpenMenu(menu, counter)));
        menus.AddRange(counter.Menus);
        return counter;
    }

    // Her room is the most that she would pay above today's price for the average trip, served in her turn.
    private void Serve(Counter counter, int index, double room, double waitingCost)
    {
        ref readonly Customer customer = ref customers[index];
        CellTerms terms = counter.Terms;
        bool isSurging = terms.Surge > 0 && fleet.ExpectedWait > 0;
        double spare = room - ((terms.Price * (isSurging ? 1 + terms.Surge : 1)) - terms.Cell.Today.Price);
        foreach (OpenMenu menu in counter.Menus)
        {
            if (menu.Menu.Destination is null ? TryTier(menu, index, spare, waitingCost) : TrySharing(menu, index, spare))
            {
                return;
            }
        }

        if (spare >= 0)
        {
            fleet.Take(new Job(customer.Order.Time, customer.Order.Duration, 1), counter.Quote(customer.Order.Size, isSurging));
        }
    }

    // A shared ride is worth the price of the ordinary one, which she can always have, less what sharing costs her.
    private bool TrySharing(OpenMenu menu, int index, double spare)
    {
        ref readonly Customer customer = ref customers[index];
        if (customer.IsRush || customer.Order.Destination != menu.Menu.DestinationId)
        {
            return false;
        }

        double worth = menu.Menu.OrdinaryPrice * (1 - (2 * settings.DetourCost * customer.Aversion));
        return Quoted.Best(Ask(menu, index), worth) is { } option
            && spare + (Quoted.DiscountFactor(option) * (worth - option.Price)) >= 0
            && Accept(menu, index, option);
    }

    // The tier stands in place of the one price, which applies again when it has nothing for her, or lets her go unserved.
    private bool TryTier(OpenMenu menu, int index, double spare, double waitingCost)
    {
        double planned = menu.Counter.Terms.Price;
        if (spare + planned - menu.Menu.LowestPrice < 0)
        {
            return true;
        }

        (MenuOption? Option, double Gain) best = (null, double.NegativeInfinity);
        foreach (MenuOption option in Ask(menu, index))
        {
            double served = planned - (option.ExpectedCharge ?? option.Price) - (waitingCost * (option.ExpectedWait ?? 0) * menu.Hours);
            double gain = spare + double.Lerp(-waitingCost * LongestPeriods * menu.Hours, served, option.ServiceProbability ?? 1);
            if (gain > best.Gain && (option.Id == TimingMechanism.Rush || !customers[index].IsRush))
            {
                best = (option, gain);
            }
        }

        return best.Option is { } chosen && (best.Gain < 0 || Accept(menu, index, chosen));
    }

    private IReadOnlyList<MenuOption> Ask(OpenMenu menu, int index)
    {
        ReadOnlySpan<Decision> decisions = menu.Driver.Ask(customers[index].Order.Time / menu.Hours, index + 1);
        Dispatch(menu, decisions);
        return decisions[^1].Options ?? [];
    }

    private bool Accept(OpenMenu menu, int index, MenuOption option)
    {
        ReadOnlySpan<Decision> decisions = menu.Driver.Accept(customers[index].Order.Time / menu.Hours, index + 1, option);
        Dispatch(menu, decisions);
        return decisions is not [.., { Kind: DecisionKind.Refuse }];
    }

    private void AdvanceTo(double time)
    {
        while (true)
        {
            OpenMenu? due = null;
            double next = fleet.NextReturn;
            foreach (OpenMenu menu in menus)
            {
                (due, next) = menu.NextDue < next ? (menu, menu.NextDue) : (due, next);
            }

            if (next > time)
            {
                return;
            }

            if (due is null)
            {
                fleet.Return();
            }
            else
            {
                Dispatch(due, due.Driver.AdvanceTo(due.Driver.Mechanism.NextDue));
            }
        }
    }

    // Those whom a menu serves still need a provider, and join the zone's queue at the menu's own charge and pay.
    private void Dispatch(OpenMenu menu, ReadOnlySpan<Decision> decisions)
    {
        (double Charges, double Durations, int Riders) trip = default;
        foreach (ref readonly Decision decision in decisions)
        {
            double time = decision.Time * menu.Hours;
            if (decision.Kind == DecisionKind.Charge)
            {
                Order order = customers[decision.Party - 1].Order;
                double waited = Math.Max(0, time - order.Time);
                chosenHours += waited;
                if (menu.Menu.Destination is null)
                {
                    menuTrips += waited > 1e-9 ? 1 : 0;
                    fleet.Take(new Job(time, order.Duration, 1), menu.Counter.Quote(order.Size, false) with { Price = decision.Amount * order.Size });
                }
                else
                {
                    trip = (trip.Charges + decision.Amount, trip.Durations + order.Duration, trip.Riders + 1);
                }
            }
            else if (decision.Kind == DecisionKind.Release)
            {
                Order order = customers[decision.Party - 1].Order;
                chosenHours += time - order.Time;
                fleet.Take(new Job(time, order.Duration, 1), menu.Counter.Quote(order.Size, false));
            }
            else if (decision.Kind == DecisionKind.Pay && trip.Riders > 0)
            {
                var job = new Job(time, trip.Durations / trip.Riders * (1 + (settings.DetourPay * (trip.Riders - 1))), trip.Riders);
                fleet.Take(job, menu.Counter.Quote(decision.Amount / menu.Counter.Terms.Wage, false) with { Price = trip.Charges });
                menuTrips += trip.Riders > 1 ? trip.Riders : 0;
                trip = default;
            }
        }
    }

    /// <summary>Where one cell's prices are quoted.</summary>
    private sealed class Counter(CellTerms terms)
    {
        private readonly MarketDriver usual = new(new WorkforceMechanism(terms.Price, terms.Wage, 1, null));
        private readonly MarketDriver surging = new(new WorkforceMechanism(terms.Price * (1 + terms.Surge), terms.Wage * (1 + terms.Surge), 1, null));

        public CellTerms Terms => terms;

        /// <summary>Shared menus come before the tier.</summary>
        public List<OpenMenu> Menus { get; } = [];

        public MenuOption Quote(double size, bool isSurging) =>
            (isSurging ? surging : usual).Ask(0, 1, new Request { Units = size })[^1].Options is [var only]
            ? only
            : throw new InvalidOperationException("An open workforce market quotes one option.");
    }

    private sealed class OpenMenu(Menu menu, Counter counter)
    {
        public Menu Menu => menu;

        public Counter Counter => counter;

        public MarketDriver Driver { get; } = new(menu.Opener.Value());

        /// <summary>The length of the mechanism's time unit.</summary>
        public double Hours { get; } = (menu.Scenario.Units.Seconds ?? 3600) / 3600;

        public double NextDue => Driver.Mechanism.NextDue * Hours;
    }
}
