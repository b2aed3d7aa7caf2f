using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Measuring;

/// <summary>
/// Sums trips by zone and slot, in four parts: even and odd days, before a split and after it. A place is a zone's slot in one part.
/// It needs no summary of the log, and so can be filled in the pass that makes one.
/// </summary>
internal sealed class TripSums
{
    public const int Parts = 4;
    private readonly int zones;
    private readonly int slots;
    private readonly int firstLaterDay;
    private readonly MeasuredTrips[] usual;
    private readonly CellSums[] others;

    public TripSums(int zones, int slots, PlanOptions options, DateOnly? firstLaterDay = null)
    {
        this.zones = zones;
        this.slots = slots;
        this.firstLaterDay = firstLaterDay?.DayNumber ?? int.MaxValue;
        usual = new MeasuredTrips[Parts * zones * slots];
        others = new CellSums[usual.Length];
        ClockHours = options.Fleet == FleetMethod.PerZone ? new() : null;
    }

    public int Zones => zones;

    public RouteSample Routes { get; } = new();

    public ProviderJobs Jobs { get; } = new();

    public ProviderHours? ClockHours { get; }

    public HourlyWaits Waits { get; } = new();

    public TripSample Sample { get; } = new();

    /// <summary>Completed ones.</summary>
    public long TripsWithProvider { get; private set; }

    public double LongestDistance { get; private set; }

    public CellSums this[int place] => usual[place].Sums() + others[place];

    public int PartOf(int day) => (day >= firstLaterDay ? 2 : 0) + (day & 1);

    public int PlaceOf(int part, int zone, int slot) => (((part * zones) + zone) * slots) + slot;

    public (int Part, int Zone, int Slot) Split(int place) => (place / slots / zones, place / slots % zones, place % slots);

    /// <param name="trip">Any request.</param>
    /// <param name="zone">Where it starts.</param>
    /// <param name="end">Where it ends, or −1.</param>
    /// <param name="slot">Of its start.</param>
    /// <param name="ticket">See <see cref="TripLot"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Trip trip, int zone, int end, int slot, ulong ticket)
    {
        int place = PlaceOf(PartOf((int)((ulong)trip.Start.Ticks / TimeSpan.TicksPerDay)), zone, slot);
        if (!usual[place].TryAdd(trip))
        {
            others[place].Add(trip);
        }

        if (trip.Distance > LongestDistance)
        {
            LongestDistance = trip.Distance;
        }

        if (trip.Driver != Trip.None)
        {
            AddJob(trip, place);
        }

        if (trip.Status != TripStatus.Completed)
        {
            return;
        }

        if (end >= 0)
        {
            Routes.Add(trip, zone, end, slot, ticket);
        }

        Waits.Add(trip);
        Sample.Add(trip, ticket);
    }

    private void AddJob(in Trip trip, int place)
    {
        if (trip.Status == TripStatus.Completed)
        {
            TripsWithProvider++;
            Jobs.Add(trip, place);
        }

        // A job of several hours keeps its provider at work in hours in which he takes no other.
        int hours = trip.Duration > 3600 ? (int)Math.Min(Math.Round(trip.Duration / 3600), 24) : 1;
        for (int hour = 0; hour < hours; hour++)
        {
            ClockHours?.Add(trip.Driver, (trip.Start.Ticks / TimeSpan.TicksPerHour) + hour, place);
        }
    }
}
