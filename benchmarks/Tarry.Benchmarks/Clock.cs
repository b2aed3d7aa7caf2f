using System.Diagnostics;

namespace Tarry.Benchmarks;

internal static class Clock
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2.5), Measuring = TimeSpan.FromSeconds(1.5);

    /// <summary>The median of as many runs as fit in the time, after a warm-up for the compiler. Work that outlasts both is run once.</summary>
    public static Cost Median<T>(Func<T> work)
    {
        List<double> first = Repeat(work, WarmUp);
        List<double> times = first[0] > 2 * (WarmUp + Measuring).TotalSeconds ? first : Repeat(work, Measuring);
        return new Cost(times.Order().ElementAt(times.Count / 2));
    }

    /// <summary>The same, with the work's answer.</summary>
    public static (Cost Cost, T Answer) Measure<T>(Func<T> work)
        where T : struct
    {
        T answer = default;
        return (Median(() => answer = work()), answer);
    }

    private static List<double> Repeat<T>(Func<T> work, TimeSpan span)
    {
        List<double> times = [];
        for (var total = Stopwatch.StartNew(); total.Elapsed < span;)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            times.Add((Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency);
        }

        return times;
    }
}
