using System.Runtime.ExceptionServices;

namespace Tarry.Numerics;

/// <summary>Work on all cores whose result does not depend on how many there are.</summary>
internal static class Cores
{
    /// <summary>The results in index order. Of several faults, the one with the lowest index is thrown as it was.</summary>
    public static T[] Map<T>(int count, Func<int, T> work, CancellationToken cancellation = default)
    {
        var results = new T[count];
        var faults = new ExceptionDispatchInfo?[count];

        // The caller's scheduler, so that the service can keep solves off the threads that answer quotes.
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount, TaskScheduler = TaskScheduler.Current };
        Parallel.For(0, count, options, (index, loop) =>
        {
            try
            {
                results[index] = work(index);
            }
            catch (Exception fault)
            {
                faults[index] = ExceptionDispatchInfo.Capture(fault);
                loop.Break();
            }
        });
        Array.Find(faults, fault => fault is not null)?.Throw();
        return results;
    }
}
