using Tarry.Logs.Trips;
using Tarry.Numerics;

namespace Tarry.Planning.Measuring;

/// <summary>A completed trip as its provider saw it. Times are in seconds, and the start is from year 1.</summary>
/// <param name="Start">Of the trip itself.</param>
/// <param name="Provider">Who.</param>
/// <param name="Place">See <see cref="CellMeter"/>.</param>
/// <param name="Duration">NaN where the log lacks it, as is the wait.</param>
/// <param name="Wait">From the request to the start.</param>
internal readonly record struct ProviderJob(long Start, int Provider, int Place, float Duration, float Wait) : IComparable<ProviderJob>
{
    public int CompareTo(ProviderJob other) =>
        Provider != other.Provider ? Provider.CompareTo(other.Provider) : (Start, Place, Duration).CompareTo((other.Start, other.Place, other.Duration));
}

/// <summary>Keeps every job of a hashed sample of providers, which bounds memory and does not depend on the order of the rows.</summary>
internal sealed class ProviderJobs(int mostKept = 1 << 19)
{
    private readonly List<ProviderJob> jobs = [];
    private ulong highestKey = ulong.MaxValue;

    public void Add(in Trip trip, int place)
    {
        if (Key(trip.Driver) > highestKey)
        {
            return;
        }

        jobs.Add(new ProviderJob(trip.Start.Ticks / TimeSpan.TicksPerSecond, trip.Driver, place, (float)trip.Duration, (float)trip.Wait));
        while (jobs.Count >= mostKept)
        {
            highestKey /= 2;
            jobs.RemoveAll(job => Key(job.Provider) > highestKey);
        }
    }

    /// <summary>By provider, and then in order of time.</summary>
    /// <param name="placeOf">Numbers their places anew.</param>
    public List<ProviderJob> Sorted(Func<int, int> placeOf)
    {
        List<ProviderJob> sorted = jobs.ConvertAll(job => job with { Place = placeOf(job.Place) });
        sorted.Sort();
        return sorted;
    }

    private static ulong Key(int provider) => RandomSource.Scramble((ulong)provider + 1);
}
