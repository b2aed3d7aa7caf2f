using System.Runtime.ExceptionServices;

namespace Tarry.Numerics;

/// <summary>Work on all cores whose result does not depend on how many there are.</summary>
internal static class Cores
{
    /// <summary>Two pieces of work side by side.</summary>
    public static (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second, CancellationToken cancellation = default)
    {
        object?[] results = Map(2, index => index == 0 ? first() : (object?)second(), cancellation);
        return ((TFirst)results[0]!, (TSecond)results[1]!);
    }

    /// <summary>The results in index order. Of several faults, the one with the lowest index is thrown as it was.</summary>
    public static T[] Map<T>(int count, Func<int, T> work, CancellationToken cancellation = default)
    {
        if (count == 1)
        {
            cancellation.ThrowIfCancellationRequested();
            return [work(0)];
        }

        var results = new T[count];
        var faults = new ExceptionDispatchInfo?[count];

        // The caller's scheduler, so that the service can keep solves off the threads that answer quotes.
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            TaskScheduler = TaskScheduler.Current,
        };
        int taken = 0;
        bool failed = false;

        // Each worker takes one index at a time; Parallel.For's own runs of indices would leave a core idle at the end.
        Parallel.For(0, Math.Min(count, Environment.ProcessorCount), options, _ =>
        {
            for (int index; !Volatile.Read(ref failed) && (index = Interlocked.Increment(ref taken) - 1) < count;)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    results[index] = work(index);
                }
                catch (Exception fault)
                {
                    faults[index] = ExceptionDispatchInfo.Capture(fault);
                    Volatile.Write(ref failed, true);
                }
            }
        });
        Array.Find(faults, fault => fault is not null)?.Throw();
        return results;
    }
}
