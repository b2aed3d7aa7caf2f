using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>Where completed trips go and how long they take, between the zones of the measuring grid.</summary>
internal sealed class ZoneFlows(CellGrid grid)
{
    private readonly Route[] routes = new Route[grid.Zones.Count * grid.Zones.Count];
    private readonly int[] arrivals = new int[grid.Count];
    private readonly int[] departures = new int[grid.Count];

    public int Zones { get; } = grid.Zones.Count;

    public long Total { get; private set; }

    /// <summary>Whether lengths are seconds. Without durations they are distances, or nothing.</summary>
    public required bool IsTimed { get; init; }

    public void Add(in Trip trip, int zone, int slot)
    {
        int end = grid.ZoneOf(trip.Destination);
        if (end < 0)
        {
            return;
        }

        Total++;
        departures[grid.Index(zone, slot)]++;
        arrivals[grid.Index(end, slot)]++;
        ref Route route = ref routes[(zone * Zones) + end];
        route.Trips++;
        double length = IsTimed ? trip.Duration : trip.Distance;
        if (length > 0)
        {
            route.Measured++;
            route.Length += length;
        }
    }

    public int Trips(int from, int to) => routes[(from * Zones) + to].Trips;

    /// <summary>Trips that end in a zone, by the slot in which they start.</summary>
    public int Arrivals(int zone, int slot) => arrivals[grid.Index(zone, slot)];

    /// <summary>Only those with a known end.</summary>
    public int Departures(int zone, int slot) => departures[grid.Index(zone, slot)];

    /// <summary>The lengths of the trips between two zones, in either direction.</summary>
    public Mean Length(int one, int other)
    {
        Route there = routes[(one * Zones) + other];
        Route back = one == other ? default : routes[(other * Zones) + one];
        return new Mean(there.Measured + back.Measured, there.Length + back.Length);
    }

    private struct Route
    {
        public int Trips;
        public int Measured;
        public double Length;
    }
}
