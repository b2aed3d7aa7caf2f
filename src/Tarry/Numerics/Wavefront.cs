namespace Tarry.Numerics;

/// <summary>
/// Work on a grid of turns and stages, in which each piece needs the stage before it in its turn, and its stage in the turn before.
/// A worker takes a whole turn, so all have the same load, and one alone can finish should no other get a core.
/// </summary>
internal static class Wavefront
{
    /// <param name="turns">How many there are.</param>
    /// <param name="stages">How many each turn has.</param>
    /// <param name="cores">The most workers to use.</param>
    /// <param name="newWorker">Makes what does a turn's stage. It is called once for each worker, which may so keep buffers of its own.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Run(int turns, int stages, int cores, Func<Action<int, int>> newWorker, CancellationToken cancellation)
    {
        int[] turnsDone = new int[stages];
        int taken = 0;
        bool failed = false;
        bool Work(int worker)
        {
            Action<int, int>? work = null;
            try
            {
                for (int turn; (turn = Interlocked.Increment(ref taken) - 1) < turns;)
                {
                    work ??= newWorker();
                    for (int stage = 0; stage < stages; stage++)
                    {
                        // The worker ahead is running, and seldom more than microseconds from done.
                        for (SpinWait spin = default; Volatile.Read(ref turnsDone[stage]) < turn; spin.SpinOnce(sleep1Threshold: 1000))
                        {
                            if (Volatile.Read(ref failed))
                            {
                                return false;
                            }
                        }

                        cancellation.ThrowIfCancellationRequested();
                        work(turn, stage);
                        Volatile.Write(ref turnsDone[stage], turn + 1);
                    }
                }

                return true;
            }
            catch
            {
                Volatile.Write(ref failed, true);
                throw;
            }
        }

        _ = cores == 1 ? [Work(0)] : Cores.Map(cores, Work, cancellation);
    }
}
