using System.Runtime.CompilerServices;

namespace Tarry.Planning.Measuring;

/// <summary>Where completed trips go and how long they take, between the zones of the measuring grid.</summary>
internal sealed class ZoneFlows
{
    private readonly CellGrid grid;
    private readonly Route[] routes;
    private readonly int[] arrivals;
    private readonly int[] departures;

    /// <param name="grid">The measuring grid.</param>
    /// <param name="sample">The trips.</param>
    /// <param name="zoneOf">The grid's zone for each of the sample's, or −1.</param>
    /// <param name="isTimed">Whether the log has durations.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ZoneFlows(CellGrid grid, ReadOnlySpan<SampledRoute> sample, int[] zoneOf, bool isTimed)
    {
        this.grid = grid;
        IsTimed = isTimed;
        Zones = grid.Zones.Count;
        routes = new Route[Zones * Zones];
        arrivals = new int[grid.Count];
        departures = new int[grid.Count];
        foreach (SampledRoute trip in sample)
        {
            (int zone, int end) = (zoneOf[trip.Zone], zoneOf[trip.End]);
            if (end < 0)
            {
                continue;
            }

            Total++;
            departures[grid.Index(zone, trip.Slot)]++;
            arrivals[grid.Index(end, trip.Slot)]++;
            ref Route route = ref routes[(zone * Zones) + end];
            route.Trips++;
            double length = isTimed ? trip.Seconds : trip.Distance;
            if (length > 0)
            {
                route.Measured++;
                route.Length += length;
            }
        }
    }

    public int Zones { get; }

    public long Total { get; }

    /// <summary>Whether lengths are seconds. Without durations they are distances, or nothing.</summary>
    public bool IsTimed { get; }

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
