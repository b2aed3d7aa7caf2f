using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;
using Tarry.Planning.Backtesting;
using Tarry.Planning.Geography;
using Tarry.Planning.Measuring;
using Tarry.Planning.Menus;
using Tarry.Planning.Settings;

namespace Tarry.Planning;

/// <summary>All that a plan takes from its log's trips.</summary>
/// <param name="Cells">For prices.</param>
/// <param name="Menus">Null where none are looked for.</param>
/// <param name="Later">Null where there is no backtest.</param>
internal sealed record MeasuredLog(CellMeter Cells, MenuMeter? Menus, LaterDays? Later);

/// <summary>
/// Reads a log for a plan. Prices alone are measured in the pass that inspects it. Menus and the backtest need a second pass,
/// since only the first shows which cells are the busiest and which days are the later ones.
/// </summary>
internal sealed class LogMeter
{
    private readonly ZonedLog zoned;
    private readonly PlanOptions options;
    private readonly CancellationToken cancellation;
    private readonly WeekSlots week;
    private FirstPass? first;

    public LogMeter(ZonedLog zoned, PlanOptions options, IProgress<double> progress, CancellationToken cancellation)
    {
        this.zoned = zoned;
        this.options = options;
        this.cancellation = cancellation;
        week = new WeekSlots(options.Cells);
        bool needsSecondPass = options.Menus.Include || options.Backtest.Include;
        Summary = needsSecondPass ? zoned.Log.Inspect(progress, cancellation) : zoned.Log.InspectAndRead(Begin, progress, cancellation);
    }

    public LogSummary Summary { get; }

    public MeasuredLog Measure(IProgress<double> progress)
    {
        var pools = new ZonePools(Summary, options.Cells);
        CellGrid grid = pools.Measuring;
        if (first is { } pass && Summary.Zones.Count <= ZonePools.MostMeasured)
        {
            Dictionary<string, int> numbers = Enumerable.Range(0, Summary.Zones.Count).ToDictionary(pass.Keys.Zone);
            int[] summedZones = [.. grid.Zones.Select(zone => numbers[zone.Key])];
            return new MeasuredLog(new CellMeter(Summary, options, pools, pass.Sums, summedZones, zoned.Map), null, null);
        }

        first = null;
        DaySplit? split = options.Backtest.Include && Summary.HasTrueOrder ? DaySplit.Of(Summary, grid) : null;
        var sums = new TripSums(grid.Zones.Count, grid.Slots, options, split?.FirstLaterDay);
        MenuMeter? menus = options.Menus.Include && Summary.HasTrueOrder ? new(Summary, grid, options.Menus, options.Guardrails) : null;
        LaterDays? later = split is null ? null : new(Summary, grid, split);
        zoned.Log.Read(trips => AddInSecondPass(trips, grid, sums, menus, later), progress, cancellation);
        int[] same = [.. Enumerable.Range(0, grid.Zones.Count)];
        return new MeasuredLog(new CellMeter(Summary, options, pools, sums, same, zoned.Map), menus, later);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddInSecondPass(ReadOnlySpan<Trip> trips, CellGrid grid, TripSums sums, MenuMeter? menus, LaterDays? later)
    {
        DateTime laterFrom = later?.Split.FirstLaterDay.ToDateTime(TimeOnly.MinValue) ?? DateTime.MaxValue;
        foreach (ref readonly Trip trip in trips)
        {
            int zone = grid.ZoneOf(trip.Zone);
            int slot = grid.Slot(trip.Start);
            ulong ticket = TripLot.TicketOf(trip);
            bool isLater = trip.Start >= laterFrom;
            sums.Add(trip, zone, grid.ZoneOf(trip.Destination), slot, ticket);
            if (trip.Status == TripStatus.Completed)
            {
                menus?.Add(trip, grid.Index(zone, slot), isLater);
            }

            if (isLater)
            {
                later?.Add(trip, zone, slot, ticket);
            }
        }
    }

    // Zones keep the pass's own numbers. A log with too many of them is measured again, once the small ones are known.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddInFirstPass(ReadOnlySpan<Trip> trips, TripSums sums)
    {
        foreach (ref readonly Trip trip in trips)
        {
            if (trip.Zone < ZonePools.MostMeasured && trip.Destination < ZonePools.MostMeasured)
            {
                sums.Add(trip, trip.Zone, trip.Destination, week.Slot(trip.Start), TripLot.TicketOf(trip));
            }
        }
    }

    private Action<ReadOnlySpan<Trip>> Begin(TripKeys keys)
    {
        var sums = new TripSums(ZonePools.MostMeasured, week.Slots, options);
        first = new FirstPass(sums, keys);
        return trips => AddInFirstPass(trips, sums);
    }

    private sealed record FirstPass(TripSums Sums, TripKeys Keys);
}
