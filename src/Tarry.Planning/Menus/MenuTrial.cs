using Tarry.Numerics;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Menus;

/// <summary>
/// Tries menus on simulated days of one cell, each on top of those already kept, and with the same customers. The two models know
/// nothing of the queue for providers or of customers who leave over price, so their own profit cannot decide whether a menu pays.
/// </summary>
internal sealed class MenuTrial
{
    private const int FewestDays = 12, MostDays = 400, OrdersWanted = 6000, OrdersInDay = 500, MostOrdersInDay = 30_000, FewestPeriods = 6;
    private const double DurationShape = 4;
    private readonly PlannedCell cell;
    private readonly PriceList prices;
    private readonly List<(Customer[] Customers, double[] Waits, Ledger Today)> days = [];
    private readonly List<Menu> kept = [];
    private readonly double perWeek;
    private Ledger[] baseline;

    /// <param name="cell">The cell.</param>
    /// <param name="prices">The plan it is in.</param>
    /// <param name="period">Hours.</param>
    /// <param name="counts">Real days' trips by period, which the simulated days repeat; with none, trips come steadily.</param>
    /// <param name="corridors">The destinations that matter.</param>
    public MenuTrial(PlannedCell cell, PriceList prices, double period, IReadOnlyList<int[]> counts, IReadOnlyList<Corridor> corridors)
    {
        (this.cell, this.prices) = (cell, prices);
        var random = new RandomSource(prices.Settings.Seed, cell.Observed.Index);
        var crowd = new Crowd(cell);
        CellTerms today = CellTerms.Today(cell);
        MenuSettings settings = prices.Settings.Menus;
        int periods = (int)Math.Min(cell.Observed.Hours.Count / period, Math.Max(FewestPeriods, OrdersInDay / (cell.Today.Trips * period)));
        double orders = 0;
        while (days.Count < FewestDays || (orders < OrdersWanted && days.Count < MostDays))
        {
            IEnumerable<double> times = counts.Count == 0
                ? Steady(periods * period, random)
                : Repeat(counts[days.Count % counts.Count], periods, period, random);
            Order[] day = [.. times.Select(time => Draw(time, corridors, random))];
            Customer[] customers = Crowd.Around(day, _ => crowd, settings.RushShare, random);
            (Ledger ledger, double[] waits) = Replay.Today(customers, _ => today, settings);
            days.Add((customers, waits, ledger));
            orders += day.Length;
        }

        perWeek = cell.Observed.HoursPerWeek * cell.Today.Trips / Math.Max(orders, 1);
        baseline = Run(CellTerms.Planned(cell), days.Count);
    }

    /// <summary>Whether the shortest useful day of this cell fits in memory: with periods of five minutes, up to 60,000 trips an hour.</summary>
    public static bool CanTry(PlannedCell cell, double period) => cell.Today.Trips * period * FewestPeriods <= MostOrdersInDay;

    /// <summary>It pays if it surely adds profit, and more than the plan would give up to keep the trips that it loses.</summary>
    public (Menu Menu, Finding Finding) Judge(Menu menu)
    {
        // A run on a few days shows what the menu does to pay. The trial proper has the providers who would answer to that.
        int few = days.Count / 4;
        Ledger pilot = Ledger.Sum(Run(CellTerms.WithMenus(cell, [.. kept, menu]), few)), usual = Ledger.Sum(baseline.Take(few));
        double payChange = usual.Pay > 0 ? ((pilot.Pay / usual.Pay) - 1) * Ledger.Sum(baseline, perWeek).Pay : 0;
        (menu, Ledger[] ledgers) = Try(menu with { Trial = menu.Trial with { Pay = payChange } });
        TrialResult result = menu.Trial;
        Finding finding = result.Profit.Mean <= 2 * result.Profit.StandardError ? Finding.NoGain
            : result.Profit.Mean + (ShadowPriceOfTrip() * result.Trips) <= 0 ? Finding.LosesTrips
            : MeanWait(ledgers) > Math.Max(MeanWait(baseline), LongestWait()) ? Finding.LongerWaits
            : Finding.Offered;
        if (finding == Finding.Offered)
        {
            kept.Add(menu);
            baseline = ledgers;
        }

        return (menu, finding);
    }

    private static double MeanWait(IEnumerable<Ledger> ledgers) => Ledger.Sum(ledgers) is { Trips: > 0 } sum ? sum.QueueHours / sum.Trips : 0;

    private static IEnumerable<double> Repeat(int[] counts, int periods, double period, RandomSource random) =>
        counts.Skip(random.Below(Math.Max(1, counts.Length - periods + 1))).Take(periods)
            .SelectMany((count, place) => Enumerable.Range(0, count).Select(_ => (place + random.Uniform()) * period));

    private IEnumerable<double> Steady(double hours, RandomSource random)
    {
        for (double time = random.Exponential(cell.Today.Trips); time < hours; time += random.Exponential(cell.Today.Trips))
        {
            yield return time;
        }
    }

    private Order Draw(double time, IReadOnlyList<Corridor> corridors, RandomSource random)
    {
        ObservedCell observed = cell.Observed;
        double place = random.Uniform(), spread = random.Gamma(DurationShape) / DurationShape, rest = 1, size = 1, duration = observed.Duration;
        foreach (Corridor corridor in corridors)
        {
            if ((place -= corridor.Share) < 0)
            {
                return new Order(time, observed.Index, corridor.Destination, corridor.Size, spread * corridor.Duration);
            }

            (rest, size, duration) = (rest - corridor.Share, size - (corridor.Share * corridor.Size), duration - (corridor.Share * corridor.Duration));
        }

        // The other trips make up the cell's averages.
        return new Order(
            time, observed.Index, Logs.Trips.Trip.None, Math.Max(size / rest, 0.1), spread * Math.Max(duration / rest, observed.Duration / 10));
    }

    private Ledger[] Run(CellTerms terms, int count) =>
        [.. days.Take(count).Select(day => Replay.Under(day.Customers, _ => terms, day.Waits, prices.Settings.Menus))];

    private (Menu Menu, Ledger[] Ledgers) Try(Menu menu)
    {
        CellTerms terms = CellTerms.WithMenus(cell, [.. kept, menu]);
        Ledger[] ledgers = Run(terms, days.Count);
        Ledger with = Ledger.Sum(ledgers, perWeek), without = Ledger.Sum(baseline, perWeek);
        var result = new TrialResult(
            Estimate.Of(ledgers.Zip(baseline, (ledger, before) => (ledger.Profit - before.Profit) * perWeek * days.Count)),
            with.Trips - without.Trips,
            with.Pay - without.Pay,
            cell.Observed.HoursPerWeek * (terms.Providers - CellTerms.WithMenus(cell, kept).Providers),
            with.MenuTrips - without.MenuTrips);
        return (menu with { Trial = result }, ledgers);
    }

    // Simulated days are burstier than the queueing formula, so the guardrail is measured from today's simulated wait.
    private double LongestWait()
    {
        GuardrailSettings rails = prices.Settings.Guardrails;
        return Math.Min(rails.GrownWait(MeanWait(days.Select(day => day.Today))), rails.LongestWait / 60 ?? double.PositiveInfinity);
    }

    // A lost trip takes with it the provider time that its pay drew, and the goal holds both.
    private double ShadowPriceOfTrip()
    {
        double elasticity = cell.Market.SupplyElasticity, providerHours = elasticity / (1 + elasticity) * cell.Planned.Providers / cell.Planned.Trips;
        return (prices.Optimum.Multipliers.Trips * cell.Today.Price)
            + (prices.Optimum.Multipliers.Hours * prices.Today.Pay / prices.Today.ProviderHours * providerHours);
    }
}
