using Tarry.Numerics;
using Tarry.Planning.Fleets;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Backtesting;

/// <summary>Replays the later days under today's terms, and then under any others with the same customers.</summary>
internal sealed class PolicyReplays
{
    private const double LeastPatience = 10.0 / 60;
    private const int PilotDays = 2;
    private readonly PriceList prices;
    private readonly LaterCity city;
    private readonly CancellationToken cancellation;
    private readonly DrawnDay[] draws;
    private readonly double[][] todaysWaits;
    private readonly ReplayLedger[][] today;
    private readonly double supplyPower;
    private readonly double payPull;

    public PolicyReplays(PriceList prices, FleetCalibration fleets, LaterCity city, ServedPlan todaysPlan, CancellationToken cancellation)
    {
        this.prices = prices;
        this.city = city;
        this.cancellation = cancellation;
        double supply = prices.Basis.IsPaidByTrip ? prices.Basis.SupplyElasticity : 0;
        supplyPower = supply / (1 + supply);
        payPull = supply / (1 + (supply * fleets.IdleShare));
        draws = Cores.Map(city.Days.Length * city.Draws, run => city.Draw(city.Days[run / city.Draws], run % city.Draws), cancellation);
        double PerTrip(Func<FleetCell, double> amount) =>
            fleets.Cells.Sum(cell => cell.Observed.Rows * amount(cell)) / fleets.Cells.Sum(cell => cell.Observed.Rows);
        UsualPickup = PerTrip(cell => cell.Pickup);
        Setting = new ReplaySetting
        {
            Zones = [.. prices.Basis.Evidence.Grid.Zones.Select(zone => (zone.Key, zone.Fleet))],
            Tastes = prices.Options.Menus,
            WaitingCost = prices.Basis.WaitingCost,
            Patience = Math.Max(LeastPatience, 4 * PerTrip(cell => cell.Wait)),
        };

        // The map has no scale of its own. It is given the one at which pickups take as long as on the earlier days.
        DrawnDay[] pilots = [.. draws.Take(PilotDays * city.Draws)];
        for (int round = 0; round < 3 && UsualPickup > 0; round++)
        {
            ReplayLedger pilot = ReplayLedger.Sum(Cores.Map(pilots.Length, run => ReplayLedger.Sum(Open(pilots[run], Unchanged(todaysPlan)).Run(null))));
            Setting = Setting with { HoursPerUnit = pilot.PickupDistance > 0 ? UsualPickup * pilot.Trips / pilot.PickupDistance : 0 };
        }

        DayReplay[] replays = [.. draws.Select(day => Open(day, Unchanged(todaysPlan)))];
        today = Cores.Map(draws.Length, run => replays[run].Run(null), cancellation);
        todaysWaits = [.. replays.Select(replay => replay.Waits)];
    }

    public ReplaySetting Setting { get; }

    /// <summary>Hours.</summary>
    public double UsualPickup { get; }

    /// <summary>For each day that is replayed.</summary>
    public ReplayLedger[] Today => ByDay(today);

    /// <summary>Today's replay by band of hours.</summary>
    public ILookup<int, ReplayLedger> TodayBySlot =>
        today.SelectMany((ledgers, run) => ledgers.Select((ledger, place) => (Slot: city.SlotOf(draws[run].Day, place % 24), ledger)))
            .ToLookup(hour => hour.Slot, hour => hour.ledger);

    /// <summary>
    /// For each day that is replayed. Providers answer to each band's pay, which only a replay shows: so the days are run with today's
    /// providers, and again with those whom that pay would draw.
    /// </summary>
    public ReplayLedger[] Under(ServedPlan plan, Func<StoredCell, ZoneSight, TermsChange>? rule = null)
    {
        ReplayLedger[][] Run(Dictionary<(int Fleet, int Slot), double> factors, int step) => Cores.Map(
            draws.Length / step,
            run =>
            {
                DrawnDay day = draws[run * step];
                double Providers(int fleet, int hour) =>
                    city.Providers(day.Day, fleet, hour) * factors.GetValueOrDefault((fleet, city.SlotOf(day.Day, hour)), 1);
                return Open(day, _ => new ReplayPolicy(plan, Providers) { Rule = rule, PayPull = payPull }).Run(todaysWaits[run * step]);
            },
            cancellation);
        Dictionary<(int Fleet, int Slot), double> PayOf(IEnumerable<ReplayLedger[]> days) => days
            .SelectMany((ledgers, run) => ledgers.Select((ledger, place) => (Band: (place / 24, city.SlotOf(city.Days[run], place % 24)), ledger.Pay)))
            .GroupBy(hour => hour.Band, hour => hour.Pay)
            .ToDictionary(band => band.Key, band => band.Sum());

        Dictionary<(int Fleet, int Slot), double> drawn = [];
        if (supplyPower > 0)
        {
            Dictionary<(int Fleet, int Slot), double> usual = PayOf(today.Where((_, run) => run % city.Draws == 0));
            drawn = PayOf(Run([], city.Draws)).Where(band => usual[band.Key] > 0)
                .ToDictionary(band => band.Key, band => Math.Pow(band.Value / usual[band.Key], supplyPower));
        }

        return ByDay(Run(drawn, 1));
    }

    /// <summary>One draw of one day under a plan with today's providers, with all that its zones were told and decided.</summary>
    public (DateOnly Day, IReadOnlyList<ReplayStep> Steps) Trace(ServedPlan plan)
    {
        List<ReplayStep> steps = [];
        Open(draws[0], Unchanged(plan), steps).Run(todaysWaits[0]);
        return (draws[0].Date, steps);
    }

    private Func<DrawnDay, ReplayPolicy> Unchanged(ServedPlan plan) => day => new ReplayPolicy(plan, (fleet, hour) => city.Providers(day.Day, fleet, hour));

    private DayReplay Open(DrawnDay day, Func<DrawnDay, ReplayPolicy> policy, List<ReplayStep>? steps = null) =>
        new(Setting, policy(day), day.Customers, day.Date, new RandomSource(prices.Options.Seed, day.Stream)) { Steps = steps };

    private ReplayLedger[] ByDay(ReplayLedger[][] runs) =>
        [.. runs.Chunk(city.Draws).Select(day => ReplayLedger.Sum(day.SelectMany(ledgers => ledgers), 1.0 / city.Draws))];
}
