using Tarry.Logs.Trips;
using Tarry.Planning.Geography;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Measuring;

/// <summary>Days of a log. The two halves alternate, so that each has every kind of day and the same seasons.</summary>
internal enum LogDays
{
    All,
    Earlier,
    EvenHalf,
    OddHalf,
}

/// <summary>Turns a log's sums into evidence on the cells of a plan. A place is a cell of the measuring grid in one part of the days.</summary>
internal sealed class CellMeter
{
    private const double LeastShareWithProvider = 0.9;
    private readonly LogSummary log;
    private readonly CellGrid measuring;
    private readonly TripSums sums;
    private readonly int[] summedZones;
    private readonly CellGrid grid;
    private readonly FleetMap map;
    private readonly ProviderShifts? shifts;
    private readonly double[]? clockHours;
    private readonly WaitLaw? waitLaw;
    private readonly SampledFare[] fares;
    private readonly double[] waits;
    private readonly double freeShare;

    /// <param name="log">The whole log.</param>
    /// <param name="options">Of the plan.</param>
    /// <param name="pools">Its zones.</param>
    /// <param name="sums">All its trips.</param>
    /// <param name="summedZones">For each zone of the measuring grid, its number in the sums.</param>
    /// <param name="shapes">Of the zones, if they have any.</param>
    public CellMeter(LogSummary log, PlanOptions options, ZonePools pools, TripSums sums, int[] summedZones, ZoneMap? shapes)
    {
        this.log = log;
        this.sums = sums;
        this.summedZones = summedZones;
        measuring = pools.Measuring;
        int[] zoneOf = [.. Enumerable.Range(0, sums.Zones).Select(zone => Array.IndexOf(summedZones, zone))];
        int Renumbered(int place)
        {
            (int part, int zone, int slot) = sums.Split(place);
            return PlaceOf(part, zoneOf[zone], slot);
        }

        if (NamesProviders())
        {
            int places = TripSums.Parts * measuring.Count;
            double minutes = options.Assumptions.TypicalDuration ?? AssumptionSettings.UsualMinutes;
            double usualSeconds = log.Measures.GetValueOrDefault(TripField.Duration).Mean ?? 60 * minutes;
            shifts = ProviderShifts.Of(sums.Jobs.Sorted(Renumbered), measuring, places, usualSeconds);
            clockHours = sums.ClockHours?.ByCell(places, Renumbered);
        }

        var flows = new ZoneFlows(measuring, sums.Routes.Take(), zoneOf, isTimed: log.Measures.ContainsKey(TripField.Duration));
        map = new FleetMap(measuring, flows, shifts, shapes);
        grid = options.Fleet == FleetMethod.PerZone ? pools.BySize(map) : pools.ByNeighbours(map);
        waitLaw = !sums.Waits.IsEmpty && log.HasTrueOrder ? WaitLaw.Of(shifts?.Hours(map.FleetOfZone) ?? sums.Waits.Hours, measuring) : null;
        Trip[] sample = [.. sums.Sample.Trips()];
        freeShare = (double)sample.Count(trip => trip.Fare == 0) / Math.Max(sample.Length, 1);
        waits = [.. sample.Select(trip => trip.Wait).Where(wait => wait >= 0).Order()];
        fares =
        [
            .. sample.Where(trip => trip is { Fare: > 0, Distance: > 0, Duration: > 0 })
                .Select(trip => new SampledFare(trip.Fare, trip.Pay, trip.Distance, trip.Duration / 60)),
        ];
    }

    public CellEvidence Evidence(LogDays days)
    {
        int[] parts = [.. Enumerable.Range(0, TripSums.Parts).Where(part => Holds(days, part))];
        T[] ByCell<T>(Func<int, int, int, T> at, Func<T, T, T> add)
            where T : struct
        {
            var cells = new T[grid.Count];
            for (int cell = 0; cell < cells.Length; cell++)
            {
                foreach (int zone in grid.Zones[cell / grid.Slots].Parts)
                {
                    foreach (int part in parts)
                    {
                        cells[cell] = add(cells[cell], at(part, zone, cell % grid.Slots));
                    }
                }
            }

            return cells;
        }

        Mean[] Means(Mean[] byPlace) => ByCell((part, zone, slot) => byPlace[PlaceOf(part, zone, slot)], (one, other) => one + other);
        return new CellEvidence
        {
            Log = log,
            Grid = grid,
            Measuring = measuring,
            Map = map,
            Days = [.. log.Coverage.Days.Where(day => Holds(days, sums.PartOf(day.DayNumber)))],
            Sums = ByCell((part, zone, slot) => sums[sums.PlaceOf(part, summedZones[zone], slot)], (one, other) => one + other),
            ProviderHours = clockHours is null ? null : ByCell((part, zone, slot) => clockHours[PlaceOf(part, zone, slot)], (one, other) => one + other),
            Gaps = shifts is null ? null : Means(shifts.Gaps),
            Pickups = shifts is null ? null : Means(shifts.Pickups),
            WaitLaw = waitLaw,
            Fares = fares,
            SampledWaits = waits,
            FreeShare = freeShare,
            LongestDistance = sums.LongestDistance > 0 ? sums.LongestDistance : null,
        };
    }

    private static bool Holds(LogDays days, int part) => days switch
    {
        LogDays.Earlier => part < 2,
        LogDays.EvenHalf => part % 2 == 0,
        LogDays.OddHalf => part % 2 == 1,
        _ => true,
    };

    // In a sample, most of a provider's jobs are missing.
    private bool NamesProviders() => log is { Drivers: > 0, SampleRate: 1, HasTrueOrder: true }
        && sums.TripsWithProvider >= LeastShareWithProvider * log.Statuses[TripStatus.Completed];

    private int PlaceOf(int part, int zone, int slot) => (part * measuring.Count) + measuring.Index(zone, slot);
}
