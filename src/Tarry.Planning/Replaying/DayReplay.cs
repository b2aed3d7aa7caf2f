using System.Numerics;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Planning.Running;

namespace Tarry.Planning.Replaying;

/// <summary>
/// One day's customers under one policy, with providers who end where each trip ends and drive to the next. It plays the platform's part,
/// which is to post the nearest free provider to a zone that wants one. Quoting, queueing, charging and paying are the zones' own.
/// </summary>
internal sealed class DayReplay
{
    // Staff changes, and idle providers move, so many times an hour.
    private const int TicksInHour = 20;
    private const double Tick = 1.0 / TicksInHour;

    // Hours of work that were wanted and not done are made up over so long.
    private const double CatchUpHours = 1.0 / 6;
    private readonly ReplaySetting setting;
    private readonly ReplayPolicy policy;
    private readonly ReplayedCustomer[] customers;
    private readonly DateTime midnight;
    private readonly RandomSource random;
    private readonly ZoneMechanism?[] zones;
    private readonly ReplayedFleet[] fleets;
    private readonly int[] idleByZone;
    private readonly double[] dueByZone;
    private readonly DemandPull pull;
    private readonly IdleDrift drift;
    private readonly PriorityQueue<(Happening Kind, int Who), double> agenda = new();
    private readonly List<int> wanting = [];
    private readonly List<int> heldByMenus = [];
    private readonly double[] inLineSince;
    private readonly double[] worths;
    private readonly Decisions decisions = new();
    private readonly ReplayLedger[] ledgers;
    private long lastProvider;

    /// <param name="setting">The ground.</param>
    /// <param name="policy">The terms and the providers.</param>
    /// <param name="customers">In order of time.</param>
    /// <param name="day">Which cells apply.</param>
    /// <param name="random">For where providers start and drift.</param>
    public DayReplay(ReplaySetting setting, ReplayPolicy policy, ReplayedCustomer[] customers, DateOnly day, RandomSource random)
    {
        this.setting = setting;
        this.policy = policy;
        this.customers = customers;
        this.random = random;
        midnight = day.ToDateTime(TimeOnly.MinValue);
        zones = new ZoneMechanism?[setting.Zones.Count];
        idleByZone = new int[zones.Length];
        dueByZone = new double[zones.Length];
        fleets = [.. Enumerable.Range(0, setting.Fleets).Select(_ => new ReplayedFleet(idleByZone))];
        ledgers = new ReplayLedger[fleets.Length * 24];
        inLineSince = new double[customers.Length];
        worths = new double[customers.Length];
        Waits = new double[customers.Length];
        lastProvider = customers.Length;
        double ByPay(ReplayedCustomer customer) =>
            policy.PayPull == 0 ? 1 : Math.Pow(1 + (ZoneOf(customer.Zone).CellAt(customer.Time)?.WageChange ?? 0), policy.PayPull);
        double Attraction(ReplayedCustomer customer) => (setting.Attraction?[customer.Zone] ?? 1) * ByPay(customer);
        pull = new DemandPull(customers, setting, Attraction);
        drift = new IdleDrift(setting, pull, random);
    }

    private enum Happening
    {
        Staff,
        TripEnds,
        MenuDue,
        GivesUp,
        AsksAgain,
    }

    /// <summary>The wait that each customer was told.</summary>
    public double[] Waits { get; }

    /// <summary>Where set, it is filled with all that the zones were told and decided.</summary>
    public List<ReplayStep>? Steps { get; init; }

    /// <summary>Runs the day, once.</summary>
    /// <param name="todaysWaits">
    /// The <see cref="Waits"/> under today's policy, against which a customer judges her wait. Null for that policy itself,
    /// under which just those order who really did.
    /// </param>
    /// <param name="hours">How long providers work.</param>
    /// <returns>By fleet, and within that by hour of the request.</returns>
    public ReplayLedger[] Run(double[]? todaysWaits, double hours = 24)
    {
        for (int tick = 0; tick <= Math.Ceiling(hours / Tick); tick++)
        {
            agenda.Enqueue((Happening.Staff, tick), tick * Tick);
        }

        for (int customer = 0; customer < customers.Length; customer++)
        {
            AdvanceTo(customers[customer].Time);
            Quote(customer, todaysWaits?[customer]);
        }

        AdvanceTo(double.MaxValue);
        return ledgers;
    }

    private ZoneMechanism ZoneOf(int zone) => zones[zone] ??= new ZoneMechanism(policy.Plan, setting.Zones[zone].Key, midnight);

    private int FleetOf(int zone) => setting.Zones[zone].Fleet;

    private ref ReplayLedger LedgerOf(ReplayedCustomer customer) => ref ledgers[(24 * FleetOf(customer.Zone)) + Math.Min((int)customer.Time, 23)];

    private double Drive(double time, float distance) => setting.FixedPickup + (setting.HoursPerUnitAt(time) * distance);

    private void AdvanceTo(double time)
    {
        while (agenda.TryPeek(out (Happening Kind, int Who) next, out double due) && due <= time)
        {
            agenda.Dequeue();
            switch (next.Kind)
            {
                case Happening.Staff:
                    Staff(due, next.Who);
                    break;
                case Happening.TripEnds:
                    EndTrip(due, customers[next.Who]);
                    break;
                case Happening.MenuDue when ZoneOf(next.Who).NextDue <= due:
                    Tell(next.Who, new MarketEvent(EventKind.TimePasses, due));
                    SendProviders(due, next.Who);
                    break;
                case Happening.GivesUp when ZoneOf(customers[next.Who].Zone).IsInLine(next.Who + 1):
                    GiveUp(due, next.Who);
                    SendProviders(due, customers[next.Who].Zone);
                    break;
                case Happening.AsksAgain:
                    AskAgain(due, next.Who);
                    break;
            }
        }
    }

    private void GiveUp(double time, int customer)
    {
        Tell(customers[customer].Zone, new MarketEvent(EventKind.Cancel, time, customer + 1));
        LedgerOf(customers[customer]).Unserved++;
    }

    private void Staff(double time, int tick)
    {
        foreach ((int number, ReplayedFleet fleet) in fleets.Index())
        {
            fleet.Staff(time, policy.Providers(number, Math.Min(tick / TicksInHour, 23)), CatchUpHours);
            ledgers[(24 * number) + Math.Clamp((tick - 1) / TicksInHour, 0, 23)].ProviderHours += fleet.TakeHours();
            if (setting.HoursPerUnit > 0)
            {
                fleet.Drift(provider => drift.Drifted(provider, time));
            }

            for (int count = fleet.Lacking; count > 0 && pull.Draw(number, time, random) is { } near; count--)
            {
                fleet.Change(time, 1);
                Free(time, new IdleProvider(near.Nearby, near.Zone, time));
            }
        }
    }

    private void EndTrip(double time, ReplayedCustomer customer)
    {
        ReplayedFleet fleet = fleets[FleetOf(customer.Zone)];
        if (fleet.HasTooMany && !wanting.Exists(zone => FleetOf(zone) == FleetOf(customer.Zone)))
        {
            fleet.Change(time, -1);
        }
        else
        {
            Free(time, drift.Headed(new IdleProvider(customer.To, customer.EndZone, time)));
        }
    }

    // A provider who comes free takes the nearest of the trips that are first in their zones' lines.
    private void Free(double time, IdleProvider provider)
    {
        int fleet = FleetOf(provider.Zone);
        fleets[fleet].Rest(provider);
        (int Zone, float Distance) nearest = (-1, float.PositiveInfinity);
        foreach (int zone in wanting)
        {
            float distance = Vector2.Distance(FirstInLine(zone).From, provider.Place);
            nearest = FleetOf(zone) == fleet && distance < nearest.Distance ? (zone, distance) : nearest;
        }

        if (nearest.Zone >= 0)
        {
            SendProviders(time, nearest.Zone);
        }
    }

    private ReplayedCustomer FirstInLine(int zone) => customers[ZoneOf(zone).InLine.First() - 1];

    private void SendProviders(double time, int zone)
    {
        ReplayedFleet fleet = fleets[FleetOf(zone)];
        while (ZoneOf(zone).WantsProvider && fleet.IdleCount > 0)
        {
            int first = (int)ZoneOf(zone).InLine.First() - 1;
            (int place, float distance) = fleet.Nearest(customers[first].From);
            if (time - inLineSince[first] + Drive(time, distance) > setting.Patience)
            {
                GiveUp(time, first);
                continue;
            }

            fleet.Take(place);
            Book(time, distance, Tell(zone, new MarketEvent(EventKind.ProviderArrives, time, ++lastProvider)));
        }

        wanting.Remove(zone);
        if (ZoneOf(zone).WantsProvider)
        {
            wanting.Add(zone);
        }
    }

    private void Book(double time, float distance, ReadOnlySpan<Decision> made)
    {
        (int First, int Riders, double Durations) trip = default;
        foreach (ref readonly Decision decision in made)
        {
            if (decision.Kind == DecisionKind.Charge)
            {
                int rider = (int)decision.Party - 1;
                ReplayedCustomer customer = customers[rider];
                ref ReplayLedger ledger = ref LedgerOf(customer);
                ledger.Trips++;
                ledger.Takings += decision.Amount;
                ledger.FareWeightedTrips += customer.Cell.Today.Price;
                ledger.WaitHours += time - inLineSince[rider] + Drive(time, distance);
                ledger.ChosenHours += inLineSince[rider] - customer.Time;
                ledger.PickupDistance += distance;
                trip = (trip.Riders == 0 ? rider : trip.First, trip.Riders + 1, trip.Durations + customer.Duration);
            }
            else if (decision.Kind == DecisionKind.Pay)
            {
                ref ReplayLedger ledger = ref LedgerOf(customers[trip.First]);
                ledger.Pay += decision.Amount;
                ledger.MenuTrips += trip.Riders > 1 ? trip.Riders : 0;
                double duration = trip.Durations / trip.Riders * (1 + (setting.Tastes.DetourPay * (trip.Riders - 1)));
                agenda.Enqueue((Happening.TripEnds, trip.First), time + Drive(time, distance) + duration);
            }
        }
    }

    private void Quote(int index, double? todaysWait)
    {
        ReplayedCustomer customer = customers[index];
        ZoneMechanism zone = ZoneOf(customer.Zone);
        Waits[index] = ExpectedWait(customer);
        if (zone.CellAt(customer.Time) is not { } cell)
        {
            return;
        }

        double ordinary = cell.PriceFor(customer.Distance);
        double todaysPrice = ordinary / (1 + cell.PriceChange);
        double waitingCost = setting.WaitingCost * (customer.IsRush ? setting.Tastes.RushCost : setting.Tastes.PatientCost);
        double worth = (todaysPrice * (1 + customer.Headroom)) - (waitingCost * (Waits[index] - (todaysWait ?? Waits[index])));
        worths[index] = worth;
        var request = new TripRequest
        {
            Distance = customer.Distance,
            Destination = customer.IsRush ? null : customer.Destination,
            WaitAndSave = true,
            Change = policy.Rule?.Invoke(cell, new ZoneSight(idleByZone[customer.Zone], zone.WaitingTrips, Waits[index])) ?? default,
        };
        IReadOnlyList<MenuOption> options = Tell(customer.Zone, new MarketEvent(EventKind.Ask, customer.Time, index + 1), request)[^1].Options ?? [];
        if (CustomerChoice.Of(options, customer, worth, ordinary, waitingCost, setting.Tastes) is { } option)
        {
            heldByMenus.Add(index);
            LedgerOf(customer).MenuTrips += option.Id == Timing.TimingMechanism.Wait ? 1 : 0;
            Tell(customer.Zone, new MarketEvent(EventKind.Accept, customer.Time, index + 1) { Option = option });
        }

        SendProviders(customer.Time, customer.Zone);
    }

    // One whom a menu has let go orders the ordinary trip, if that is worth its price to her.
    private void AskAgain(double time, int index)
    {
        ReplayedCustomer customer = customers[index];
        var request = new TripRequest { Distance = customer.Distance };
        IReadOnlyList<MenuOption>? options = Tell(customer.Zone, new MarketEvent(EventKind.Ask, time, index + 1), request)[^1].Options;
        if (options is [var ordinary] && ordinary.Price <= worths[index])
        {
            heldByMenus.Add(index);
            Tell(customer.Zone, new MarketEvent(EventKind.Accept, time, index + 1) { Option = ordinary });
            SendProviders(time, customer.Zone);
        }
    }

    // What an app would tell her: the drive of the nearest idle provider, or else her turn in the fleet's line.
    private double ExpectedWait(ReplayedCustomer customer)
    {
        int fleet = FleetOf(customer.Zone);
        (int place, float distance) = fleets[fleet].Nearest(customer.From);
        if (place >= 0)
        {
            return Math.Min(Drive(customer.Time, distance), setting.Patience);
        }

        int ahead = wanting.Sum(other => FleetOf(other) == fleet ? ZoneOf(other).WaitingTrips : 0);
        double providers = Math.Max(policy.Providers(fleet, Math.Min((int)customer.Time, 23)), 0.1);
        return Math.Min(customer.Cell.Pickup + ((ahead + 1) * (customer.Cell.Duration + customer.Cell.Pickup) / providers), setting.Patience);
    }

    /// <returns>The zone's decisions, which are valid until the next call.</returns>
    private ReadOnlySpan<Decision> Tell(int place, in MarketEvent happening, in TripRequest request = default)
    {
        ZoneMechanism zone = ZoneOf(place);
        decisions.Clear();
        if (happening.Kind == EventKind.Ask)
        {
            zone.Offer(happening.Time, happening.Party, request, decisions);
        }
        else
        {
            zone.Apply(happening, decisions);
        }

        Steps?.Add(new ReplayStep(setting.Zones[place].Key, happening, request, [.. decisions.All]));
        FollowMenus(place, happening.Time);
        return decisions.All;
    }

    // Notes who has joined the line or been let go, and when the zone's menus next have something to do.
    private void FollowMenus(int place, double time)
    {
        ZoneMechanism zone = ZoneOf(place);
        foreach (ref readonly Decision decision in decisions.All)
        {
            if (decision.Kind is DecisionKind.Release or DecisionKind.Refuse && heldByMenus.Remove((int)decision.Party - 1))
            {
                agenda.Enqueue((Happening.AsksAgain, (int)decision.Party - 1), time);
            }
        }

        for (int i = heldByMenus.Count - 1; i >= 0; i--)
        {
            int customer = heldByMenus[i];
            if (customers[customer].Zone == place && zone.IsInLine(customer + 1))
            {
                inLineSince[customer] = time;
                heldByMenus.RemoveAt(i);

                // With a provider for everybody in line, she is dealt with at once.
                if (fleets[FleetOf(place)].IdleCount < zone.WaitingTrips)
                {
                    agenda.Enqueue((Happening.GivesUp, customer), time + setting.Patience);
                }
            }
        }

        if (zone.NextDue is var due && double.IsFinite(due) && due != dueByZone[place])
        {
            dueByZone[place] = due;
            agenda.Enqueue((Happening.MenuDue, place), due);
        }
    }
}
