using Tarry.Numerics;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;
using Tarry.Planning.Running;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Menus;

/// <summary>
/// Tries menus on simulated days of one cell, each on top of those already kept, and with the same customers. The cell has its own providers
/// and the idle ones of its neighbours. The two models know nothing of the line for providers or of customers who leave over price,
/// so their own profit cannot decide whether a menu pays.
/// </summary>
internal sealed class MenuTrial
{
    private const int FewestDays = 12, MostDays = 400, OrdersWanted = 5000, OrdersInDay = 400, MostOrdersInDay = 30_000, FewestPeriods = 6;
    private const double DurationShape = 4;

    // The trial's days all start at midnight, and its one cell has every hour. No order is given up.
    private static readonly DateOnly AnyDay = new(2001, 1, 1);
    private readonly PlannedCell cell;
    private readonly PriceList prices;
    private readonly StoredCells stored;
    private readonly MenuSolutions solutions = new();
    private readonly ReplaySetting setting;
    private readonly IReadOnlyList<int[]> counts;
    private readonly IReadOnlyList<Corridor> corridors;
    private readonly RandomSource random;
    private readonly ReplayPolicy today;
    private readonly ReplayPolicy planned;
    private readonly List<TrialDay> days = [];
    private readonly List<StoredMenu> kept = [];
    private readonly double period;
    private readonly int periods;
    private readonly int dayCount;

    // For each day so far: its outcome with the menus that are kept.
    private List<ReplayLedger> baseline = [];

    /// <param name="cell">The cell.</param>
    /// <param name="prices">The plan it is in.</param>
    /// <param name="stored">Its cells as they are quoted from.</param>
    /// <param name="period">Hours.</param>
    /// <param name="counts">Real days' trips by period, which the simulated days repeat; with none, trips come steadily.</param>
    /// <param name="corridors">The destinations that matter.</param>
    public MenuTrial(
        PlannedCell cell, PriceList prices, StoredCells stored, double period, IReadOnlyList<int[]> counts, IReadOnlyList<Corridor> corridors)
    {
        this.cell = cell;
        this.prices = prices;
        this.stored = stored;
        this.period = period;
        this.counts = counts;
        this.corridors = corridors;
        PlanOptions options = prices.Options;
        setting = new ReplaySetting
        {
            Zones = [(cell.Observed.Zone.Key, 0)],
            Tastes = options.Menus,
            WaitingCost = prices.Basis.WaitingCost,
            Patience = 24,
            FixedPickup = cell.Pickup,
        };
        random = new RandomSource(options.Seed, cell.Observed.Index);
        periods = (int)Math.Min(cell.Observed.Hours.Count / period, Math.Max(FewestPeriods, OrdersInDay / (cell.Today.Trips * period)));
        dayCount = (int)Math.Clamp(Math.Ceiling(OrdersWanted / (cell.Today.Trips * Hours)), FewestDays, MostDays);
        today = Policy(stored.AsToday(cell), cell.Today.Providers);
        planned = Policy(stored.Of(cell), ProvidersWith([]));
    }

    private double Hours => periods * period;

    private double PerWeek => cell.Observed.HoursPerWeek * cell.Today.Trips / Math.Max(days.Sum(day => day.Orders), 1);

    /// <summary>Whether the shortest useful day of this cell fits in memory: with periods of five minutes, up to 60,000 trips an hour.</summary>
    public static bool CanTry(PlannedCell cell, double period) => cell.Today.Trips * period * FewestPeriods <= MostOrdersInDay;

    /// <summary>It pays if it surely adds profit, and more than the plan would give up to keep the trips that it loses.</summary>
    public MenuVerdict Judge(StoredMenu menu)
    {
        // A run on a few days shows whether the menu can gain, and what it does to pay. The trial proper has the providers who would answer to that.
        int few = dayCount / 4;
        DrawDays(few);
        ReplayLedger pilot = ReplayLedger.Sum(Run([.. kept, menu], few));
        ReplayLedger usual = ReplayLedger.Sum(baseline.Take(few));
        if (pilot.Profit <= usual.Profit)
        {
            return new(menu.Kind, MenuFinding.NoGain);
        }

        DrawDays(dayCount);
        menu = menu with { PayChange = usual.Pay > 0 ? ((pilot.Pay / usual.Pay) - 1) * ReplayLedger.Sum(baseline, PerWeek).Pay : 0 };
        ReplayLedger[] ledgers = Run([.. kept, menu], days.Count);
        menu = Measured(menu, ledgers);
        MenuFinding finding = FindingOf(menu, ledgers);
        if (finding != MenuFinding.Offered)
        {
            return new(menu.Kind, finding);
        }

        kept.Add(menu);
        baseline = [.. ledgers];
        return new(menu.Kind, finding, menu);
    }

    // Most menus fail on the first few days, so the others are drawn only when needed. No menu is kept before all are.
    private void DrawDays(int count)
    {
        PlanOptions options = prices.Options;
        double reach = Math.Min(options.Guardrails.LargestChange, 0.5) + 0.15;
        while (days.Count < count)
        {
            IEnumerable<double> times = counts.Count == 0 ? Steady() : Repeat(counts[days.Count % counts.Count]);
            ReplayedCustomer[] orders = [.. times.Select(Draw)];
            ReplayedCustomer[] customers = ReplayedCustomer.WithDecliners(orders, reach, options.Menus.RushShare, random);
            var replay = new DayReplay(setting, today, customers, AnyDay, new RandomSource(options.Seed));
            var day = new TrialDay(orders.Length, customers, replay.Waits, ReplayLedger.Sum(replay.Run(null, Hours)));
            days.Add(day);
            baseline.Add(cell.Planned == cell.Today ? day.Today : Replay(day, planned));
        }
    }

    private IEnumerable<double> Repeat(int[] realDay) =>
        realDay.Skip(random.Below(Math.Max(1, realDay.Length - periods + 1))).Take(periods)
            .SelectMany((count, place) => Enumerable.Range(0, count).Select(_ => (place + random.Uniform()) * period));

    private IEnumerable<double> Steady()
    {
        for (double time = random.Exponential(cell.Today.Trips); time < Hours; time += random.Exponential(cell.Today.Trips))
        {
            yield return time;
        }
    }

    // A shared price is for the corridor's average trip, so its longer trips are the keener to share, and their spread matters.
    private ReplayedCustomer Draw(double time)
    {
        var customer = new ReplayedCustomer { Time = time, Zone = 0, Cell = cell, Duration = random.Gamma(DurationShape) / DurationShape };
        double place = random.Uniform();
        foreach (Corridor corridor in corridors)
        {
            place -= corridor.Share;
            if (place < 0)
            {
                double shape = 1 / Math.Max(corridor.Spread * corridor.Spread, 1e-4);
                double? distance = corridor.Distance * random.Gamma(shape) / shape;
                return customer with { Destination = corridor.Destination.Key, Distance = distance, Duration = customer.Duration * corridor.Duration };
            }
        }

        // The other trips make up the cell's averages.
        double Rest(double mean, Func<Corridor, double> amount) => Math.Max(
            (mean - corridors.Sum(corridor => corridor.Share * amount(corridor))) / (1 - corridors.Sum(corridor => corridor.Share)), mean / 10);
        return customer with
        {
            Distance = cell.Observed.Distance is { } usual ? Rest(usual, corridor => corridor.Distance ?? usual) : null,
            Duration = customer.Duration * Rest(cell.Duration, corridor => corridor.Duration),
        };
    }

    private ReplayPolicy Policy(StoredCell terms, double providers)
    {
        StoredCell always = terms with { Days = DayKind.Weekday, Hours = [.. Enumerable.Range(0, 24)] };
        PlanDocument plan = stored.Servable([cell.Observed.Zone], [always]) with { Weekend = [] };
        return new ReplayPolicy(new ServedPlan(plan, menus: solutions), (_, _) => providers + cell.NearbyProviders);
    }

    // Providers answer to what the menus do to their pay.
    private double ProvidersWith(IEnumerable<StoredMenu> menus)
    {
        double pay = cell.Planned.Pay + (menus.Sum(menu => menu.PayChange) / cell.Observed.HoursPerWeek);
        double power = prices.SupplyElasticity / (1 + prices.SupplyElasticity);
        return cell.Planned.Providers * (cell.Planned.Pay > 0 ? Math.Pow(Math.Max(pay / cell.Planned.Pay, 0.1), power) : 1);
    }

    private ReplayLedger[] Run(StoredMenu[] menus, int count)
    {
        ReplayPolicy policy = Policy(stored.Of(cell) with { Menus = menus }, ProvidersWith(menus));
        return [.. days.Take(count).Select(day => Replay(day, policy))];
    }

    private ReplayLedger Replay(TrialDay day, ReplayPolicy policy) =>
        ReplayLedger.Sum(new DayReplay(setting, policy, day.Customers, AnyDay, new RandomSource(prices.Options.Seed)).Run(day.Waits, Hours));

    private StoredMenu Measured(StoredMenu menu, ReplayLedger[] ledgers)
    {
        ReplayLedger with = ReplayLedger.Sum(ledgers, PerWeek);
        ReplayLedger without = ReplayLedger.Sum(baseline, PerWeek);
        var gain = Estimate.Of(ledgers.Zip(baseline, (ledger, before) => (ledger.Profit - before.Profit) * PerWeek * days.Count));
        return menu with
        {
            ProfitGain = new TrialGain(gain.Mean, gain.StandardError),
            TripsChange = with.Trips - without.Trips,
            PayChange = with.Pay - without.Pay,
            ProviderHoursChange = cell.Observed.HoursPerWeek * (ProvidersWith([.. kept, menu]) - ProvidersWith(kept)),
            MenuTrips = with.MenuTrips - without.MenuTrips,
        };
    }

    private MenuFinding FindingOf(StoredMenu menu, ReplayLedger[] ledgers)
    {
        if (menu.ProfitGain.Mean <= 2 * menu.ProfitGain.StandardError)
        {
            return MenuFinding.NoGain;
        }

        if (menu.ProfitGain.Mean + (cell.TripValue * menu.TripsChange) <= 0)
        {
            return MenuFinding.LosesTrips;
        }

        // Simulated days are burstier than the planner's market, so the guardrail is measured from today's simulated wait.
        GuardrailSettings rails = prices.Options.Guardrails;
        double todaysWait = ReplayLedger.Sum(days.Select(day => day.Today)).MeanWait;
        double allowed = Math.Min(rails.GrownWait(todaysWait), rails.LongestWait / 60 ?? double.PositiveInfinity);
        bool isSlower = ReplayLedger.Sum(ledgers).MeanWait > Math.Max(ReplayLedger.Sum(baseline).MeanWait, allowed);
        return isSlower ? MenuFinding.LongerWaits : MenuFinding.Offered;
    }

    private sealed record TrialDay(int Orders, ReplayedCustomer[] Customers, double[] Waits, ReplayLedger Today);
}
