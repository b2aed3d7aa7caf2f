using System.Runtime.CompilerServices;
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

/// <summary>
/// Sums a log's trips by cell of the measuring grid, in four parts: even and odd days, before a split and after it.
/// A place is a cell in one part.
/// </summary>
internal sealed class CellMeter
{
    private const int Parts = 4;
    private const double LeastShareWithProvider = 0.9;
    private const double FlowsWanted = 2_000_000;
    private const double FaresWanted = 10_000;
    private readonly LogSummary log;
    private readonly PlanOptions options;
    private readonly ZonePools pools;
    private readonly CellGrid grid;
    private readonly int firstLaterDay;
    private readonly MeasuredTrips[] usual;
    private readonly CellSums[] sums;
    private readonly ZoneFlows flows;
    private readonly TripLot flowLot;
    private readonly TripLot fareLot;
    private readonly List<SampledFare> fares = [];
    private readonly List<double> waits = [];
    private readonly Dictionary<long, Mean> waitsByHour = [];
    private readonly ProviderJobs? jobs;
    private readonly ProviderHours? clockHours;
    private long tripsWithProvider;
    private double longestDistance;
    private Survey? survey;

    public CellMeter(LogSummary log, PlanOptions options, ZonePools pools, DateOnly? firstLaterDay)
    {
        this.log = log;
        this.options = options;
        this.pools = pools;
        this.firstLaterDay = firstLaterDay?.DayNumber ?? int.MaxValue;
        grid = pools.Measuring;
        usual = new MeasuredTrips[Parts * grid.Count];
        sums = new CellSums[Parts * grid.Count];
        flows = new ZoneFlows(grid) { IsTimed = log.Measures.ContainsKey(TripField.Duration) };
        flowLot = new TripLot(FlowsWanted / log.Used);
        fareLot = new TripLot(FaresWanted / log.Used);

        // In a sample, most of a provider's jobs are missing.
        bool hasProviders = log is { Drivers: > 0, SampleRate: 1, HasTrueOrder: true };
        jobs = hasProviders ? new() : null;
        clockHours = hasProviders && options.Fleet == FleetMethod.PerZone ? new() : null;
    }

    public ZoneMap? Shapes { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Trip trip, int zone, int slot, ulong ticket)
    {
        int place = (PartOf((int)((ulong)trip.Start.Ticks / TimeSpan.TicksPerDay)) * grid.Count) + grid.Index(zone, slot);
        if (!usual[place].TryAdd(trip))
        {
            sums[place].Add(trip);
        }

        longestDistance = trip.Distance > longestDistance ? trip.Distance : longestDistance;
        if (jobs is not null && trip.Driver != Trip.None)
        {
            AddJob(trip, place);
        }

        if (flowLot.Takes(ticket) && trip.Status == TripStatus.Completed)
        {
            AddSampled(trip, zone, slot, ticket);
        }
    }

    /// <summary>Only once all trips are in.</summary>
    public CellEvidence Evidence(LogDays days)
    {
        Survey found = survey ??= Finish();
        int[] parts = [.. Enumerable.Range(0, Parts).Where(part => Holds(days, part))];
        T[] ByCell<T>(Func<int, T> at, Func<T, T, T> add)
        {
            IEnumerable<int> Places(int cell) =>
                found.Grid.Zones[cell / grid.Slots].Parts.SelectMany(zone => parts, (zone, part) => (part * grid.Count) + grid.Index(zone, cell % grid.Slots));
            return [.. Enumerable.Range(0, found.Grid.Count).Select(cell => Places(cell).Select(at).Aggregate(add))];
        }

        return new CellEvidence
        {
            Log = log,
            Grid = found.Grid,
            Measuring = grid,
            Map = found.Map,
            Days = [.. log.Coverage.Days.Where(day => Holds(days, PartOf(day.DayNumber)))],
            Sums = ByCell(place => usual[place].Sums() + sums[place], (one, other) => one + other),
            ProviderHours = found.ClockHours is { } hours ? ByCell(place => hours[place], (one, other) => one + other) : null,
            Gaps = found.Gaps is { } gaps ? ByCell(place => gaps[place], (one, other) => one + other) : null,
            Pickups = found.Pickups is { } pickups ? ByCell(place => pickups[place], (one, other) => one + other) : null,
            WaitLaw = found.WaitLaw,
            Fares = fares,
            SampledWaits = waits,
            LongestDistance = longestDistance > 0 ? longestDistance : null,
        };
    }

    private static bool Holds(LogDays days, int part) => days switch
    {
        LogDays.Earlier => part < 2,
        LogDays.EvenHalf => part % 2 == 0,
        LogDays.OddHalf => part % 2 == 1,
        _ => true,
    };

    private int PartOf(int day) => (day >= firstLaterDay ? 2 : 0) + (day & 1);

    private void AddJob(in Trip trip, int place)
    {
        if (trip.Status == TripStatus.Completed)
        {
            tripsWithProvider++;
            jobs?.Add(trip, place);
        }

        // A job of several hours keeps its provider at work in hours in which he takes no other.
        int hours = trip.Duration > 3600 ? (int)Math.Min(Math.Round(trip.Duration / 3600), 24) : 1;
        for (int hour = 0; hour < hours; hour++)
        {
            clockHours?.Add(trip.Driver, (trip.Start.Ticks / TimeSpan.TicksPerHour) + hour, place);
        }
    }

    private void AddSampled(in Trip trip, int zone, int slot, ulong ticket)
    {
        flows.Add(trip, zone, slot);
        if (trip.Wait >= 0)
        {
            long hour = trip.Request.Ticks / TimeSpan.TicksPerHour;
            System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(waitsByHour, hour, out _).Add(trip.Wait);
            if (fareLot.Takes(ticket) && waits.Count < 2 * FaresWanted)
            {
                waits.Add(trip.Wait);
            }
        }

        if (fareLot.Takes(ticket) && trip is { Fare: > 0, Distance: > 0, Duration: > 0 } && fares.Count < 2 * FaresWanted)
        {
            fares.Add(new SampledFare(trip.Fare, trip.Pay, trip.Distance, trip.Duration / 60));
        }
    }

    private Survey Finish()
    {
        waits.Sort();
        bool namesProviders = tripsWithProvider >= LeastShareWithProvider * log.Statuses[TripStatus.Completed];
        double minutes = options.Assumptions.TypicalDuration ?? AssumptionSettings.UsualMinutes;
        double usualSeconds = log.Measures.GetValueOrDefault(TripField.Duration).Mean ?? 60 * minutes;
        ProviderShifts? shifts = namesProviders && jobs is not null ? ProviderShifts.Of(jobs.Sorted(), grid, sums.Length, usualSeconds) : null;
        var map = new FleetMap(grid, flows, shifts, Shapes);
        IEnumerable<HourOfWaits> hours =
            shifts?.Hours(map.FleetOfZone) ?? waitsByHour.Select(hour => new HourOfWaits(0, hour.Key, hour.Value.Count, hour.Value));
        return new Survey(
            options.Fleet == FleetMethod.PerZone ? pools.BySize(map) : pools.ByNeighbours(map),
            map,
            namesProviders ? clockHours?.ByCell(sums.Length) : null,
            shifts?.Gaps,
            shifts?.Pickups,
            waitsByHour.Count > 0 && log.HasTrueOrder ? WaitLaw.Of(hours, grid) : null);
    }

    private sealed record Survey(CellGrid Grid, FleetMap Map, double[]? ClockHours, Mean[]? Gaps, Mean[]? Pickups, WaitLaw? WaitLaw);
}
