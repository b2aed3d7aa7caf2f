using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;
using Tarry.Numerics;

namespace Tarry.Planning.Measuring;

/// <summary>Draws a share of a log's trips by lot. A trip's fate depends on itself alone, and not on the order of rows or its zone's name.</summary>
internal readonly struct TripLot(double share)
{
    private readonly ulong highest = share >= 1 ? ulong.MaxValue : (ulong)(share * ulong.MaxValue);

    public double Share => Math.Min(share, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong TicketOf(in Trip trip)
    {
        ulong amounts = BitConverter.DoubleToUInt64Bits(trip.Fare) + (3 * BitConverter.DoubleToUInt64Bits(trip.Distance));
        return RandomSource.Scramble((ulong)trip.Start.Ticks ^ (amounts + (5 * BitConverter.DoubleToUInt64Bits(trip.Duration))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Takes(ulong ticket) => ticket <= highest;
}
