using System.Runtime.CompilerServices;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>Requests by hour of the test, zone and arm. An hour's counts lie together, since a log's rows mostly come in order of time.</summary>
internal sealed class ArmCounts(int hours)
{
    /// <summary>Bounds the memory of a log whose zones are really addresses.</summary>
    private const int MostZones = 2000;
    private readonly int[][] byHour = [.. Enumerable.Repeat(Array.Empty<int>(), hours)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int zone, int hour, bool treated)
    {
        int place = (2 * zone) + (treated ? 1 : 0);
        if (place < byHour[hour].Length || Grow(zone, hour))
        {
            byHour[hour][place]++;
        }
    }

    /// <summary>By hour and then by arm. Empty for a zone that is not counted.</summary>
    public int[] Of(int zone)
    {
        int[] counts = new int[zone < MostZones ? 2 * hours : 0];
        for (int place = 0; place < counts.Length; place += 2)
        {
            if (byHour[place / 2] is var hour && 2 * zone < hour.Length)
            {
                counts[place] = hour[2 * zone];
                counts[place + 1] = hour[(2 * zone) + 1];
            }
        }

        return counts;
    }

    private bool Grow(int zone, int hour)
    {
        if (zone < MostZones)
        {
            Array.Resize(ref byHour[hour], 2 * Math.Min(2 * (zone + 1), MostZones));
        }

        return zone < MostZones;
    }
}
