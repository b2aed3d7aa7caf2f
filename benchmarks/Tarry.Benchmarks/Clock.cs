using System.Diagnostics;

namespace Tarry.Benchmarks;

internal static class Clock
{
    private const int Rounds = 9;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2.5), Measuring = TimeSpan.FromSeconds(1.5);

    /// <summary>The median of as many runs as fit in the time, after a warm-up for the compiler. Work that outlasts both is run once.</summary>
    public static Cost Median<T>(Func<T> work)
    {
        List<double> first = Repeat(work, WarmUp);
        return Middle(first[0] > 2 * (WarmUp + Measuring).TotalSeconds ? first : Repeat(work, Measuring));
    }

    /// <summary>The same, with the work's answer.</summary>
    public static (Cost Cost, T Answer) Measure<T>(Func<T> work)
        where T : struct
    {
        T answer = default;
        return (Median(() => answer = work()), answer);
    }

    /// <summary>The same for two quick pieces of work, which take turns after their warm-ups.</summary>
    public static (Cost Cost, T Answer)[] Race<T>(Func<T> ours, Func<T> theirs)
    {
        Func<(Cost Cost, T Answer)> Warmed(Func<T> work)
        {
            Repeat(work, WarmUp);
            T answer = work();
            return () => (Middle(Repeat(work, Measuring / 3)), answer);
        }

        return Turns.Medians(Rounds, run => run.Cost.Seconds, Warmed(ours), Warmed(theirs));
    }

    private static Cost Middle(List<double> times) => new(times.Order().ElementAt(times.Count / 2));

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
