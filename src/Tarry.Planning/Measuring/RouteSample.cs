using System.Numerics;
using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>A trip from zone to zone. Amounts that the log lacks are NaN.</summary>
/// <param name="Zone">Where it starts.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Slot">Of its start.</param>
/// <param name="Halvings">It stays in a sample that is halved so many times.</param>
/// <param name="Seconds">Of the trip.</param>
/// <param name="Distance">Of the trip.</param>
internal readonly record struct SampledRoute(short Zone, short End, byte Slot, byte Halvings, float Seconds, float Distance);

/// <summary>
/// The routes of all trips, or in a large log of a share drawn by lot, which does not depend on the order of the rows.
/// To count every trip in a table of zone by zone would take longer than to read it, since that table outgrows the processor's cache.
/// </summary>
internal sealed class RouteSample(int mostKept = 1 << 21)
{
    // Memory that is never written is never taken from the system, while a growing list would leave its old arrays behind.
    private SampledRoute[] routes = GC.AllocateUninitializedArray<SampledRoute>(mostKept);
    private int count;
    private int halvings;

    /// <summary>Hands them over, and lets go of their memory. No more can be added.</summary>
    public ReadOnlySpan<SampledRoute> Take()
    {
        ReadOnlySpan<SampledRoute> all = routes.AsSpan(0, count);
        routes = [];
        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Trip trip, int zone, int end, int slot, ulong ticket)
    {
        int outlasts = BitOperations.LeadingZeroCount(ticket);
        if (outlasts < halvings)
        {
            return;
        }

        routes[count++] = new SampledRoute((short)zone, (short)end, (byte)slot, (byte)outlasts, (float)trip.Duration, (float)trip.Distance);
        while (count == routes.Length)
        {
            Halve();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Halve()
    {
        halvings++;
        int kept = 0;
        foreach (SampledRoute route in routes)
        {
            routes[kept] = route;
            kept += route.Halvings >= halvings ? 1 : 0;
        }

        count = kept;
    }
}
