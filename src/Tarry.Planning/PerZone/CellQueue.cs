using Tarry.Numerics;

namespace Tarry.Planning.PerZone;

/// <summary>A cell's M/M/k queue, with trips per hour and times in hours.</summary>
internal static class CellQueue
{
    public static double Wait(double providers, double trips, double duration) => Erlang.QueueLength(providers, trips * duration) / trips;

    /// <summary>The providers at which the mean wait is this long.</summary>
    public static double ProvidersForWait(double wait, double trips, double duration) =>
        Roots.FindAbove(providers => wait - Wait(providers, trips, duration), trips * duration, Math.Sqrt(trips * duration));

    /// <summary>The providers at which this share of customers finds them all busy.</summary>
    public static double ProvidersForBusyShare(double share, double trips, double duration) =>
        Roots.FindAbove(providers => share - Erlang.Waiting(providers, trips * duration), trips * duration, Math.Sqrt(trips * duration));
}
