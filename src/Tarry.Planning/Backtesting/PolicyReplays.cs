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
    private const int PilotRounds = 6;
    private const double FewestForAttraction = 50;
    private const double MostAttraction = 8;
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

        // The shortest waits show what any pickup takes, and the longest how long a customer is kept waiting.
        IReadOnlyList<double> waits = prices.Basis.Evidence.SampledWaits;
        double? WaitAt(double share) => waits.Count > 0 ? waits[(int)(share * waits.Count)] / 3600 : null;
        Setting = new ReplaySetting
        {
            Zones = [.. prices.Basis.Evidence.Grid.Zones.Select(zone => (zone.Key, zone.Fleet))],
            Tastes = prices.Options.Menus,
            WaitingCost = prices.Basis.WaitingCost,
            Patience = Math.Max(LeastPatience, WaitAt(0.999) ?? 4 * PerTrip(cell => cell.Wait)),
            UsualIdle = PerTrip(cell => cell.Idle / cell.Observed.Trips),
            FixedPickup = Math.Min(WaitAt(0.005) ?? UsualPickup / 4, UsualPickup / 2),
        };

        for (int round = 0; round < PilotRounds && UsualPickup > 0; round++)
        {
            Setting = Tuned(fleets, todaysPlan, withZones: round > 0 && fleets.MeasuresWaits);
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

    // The map has no scale of its own, and the log does not show where idle providers go. So the one is set, and the other leans toward
    // some zones, until pickups take as long as on the earlier days: over all, and zone by zone where those were measured.
    private ReplaySetting Tuned(FleetCalibration fleets, ServedPlan plan, bool withZones)
    {
        DrawnDay[] days = [.. draws.Take(PilotDays * city.Draws)];
        DayReplay[] pilots = [.. days.Select(day => Open(day, Unchanged(plan)))];
        ReplayLedger pilot = ReplayLedger.Sum(Cores.Map(pilots.Length, run => ReplayLedger.Sum(pilots[run].Run(null)), cancellation));
        double driving = (UsualPickup - Setting.FixedPickup) * pilot.Trips;
        ReplaySetting scaled = Setting with { HoursPerUnit = pilot.PickupDistance > 0 ? driving / pilot.PickupDistance : 0 };
        if (!withZones)
        {
            return scaled;
        }

        // One for whom no provider is in reach is told the longest wait, so the log's unserved requests must count at that too.
        double WaitOfAll(FleetCell cell) => (cell.Wait + (cell.UnservedOdds * Setting.Patience)) / (1 + cell.UnservedOdds);
        Dictionary<int, double> measured = fleets.Cells.ToDictionary(cell => cell.Observed.Index, WaitOfAll);
        var byZone = new (double Count, double Told, double Measured)[Setting.Zones.Count];
        foreach ((ReplayedCustomer customer, double told) in days.Zip(pilots).SelectMany(run => run.First.Customers.Zip(run.Second.Waits)))
        {
            (double count, double toldSoFar, double measuredSoFar) = byZone[customer.Zone];
            byZone[customer.Zone] = (count + 1, toldSoFar + told, measuredSoFar + measured[customer.Cell.Observed.Index]);
        }

        double overall = byZone.Sum(zone => zone.Told) / byZone.Sum(zone => zone.Measured);
        double Mended(int zone)
        {
            (double count, double told, double real) = byZone[zone];
            double excess = told > 0 && real > 0 ? told / real / overall : 1;
            double attraction = (Setting.Attraction?[zone] ?? 1) * Math.Pow(excess, 2 * count / (count + FewestForAttraction));
            return Math.Clamp(attraction, 1 / MostAttraction, MostAttraction);
        }

        return scaled with { Attraction = [.. Enumerable.Range(0, byZone.Length).Select(Mended)] };
    }

    private Func<DrawnDay, ReplayPolicy> Unchanged(ServedPlan plan) => day => new ReplayPolicy(plan, (fleet, hour) => city.Providers(day.Day, fleet, hour));

    private DayReplay Open(DrawnDay day, Func<DrawnDay, ReplayPolicy> policy, List<ReplayStep>? steps = null) =>
        new(Setting with { Pace = day.Pace }, policy(day), day.Customers, day.Date, new RandomSource(prices.Options.Seed, day.Stream)) { Steps = steps };

    private ReplayLedger[] ByDay(ReplayLedger[][] runs) =>
        [.. runs.Chunk(city.Draws).Select(day => ReplayLedger.Sum(day.SelectMany(ledgers => ledgers), 1.0 / city.Draws))];
}
