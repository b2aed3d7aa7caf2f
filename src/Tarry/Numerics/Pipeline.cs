namespace Tarry.Numerics;

/// <summary>
/// Stages that each go through the same turns, a stage after the one before it and at most <c>lead</c> turns ahead of the one after.
/// Given enough threads each has a worker, in whose cache its data stay. A worker takes another's stage only when it would be idle.
/// So one worker can finish alone, should no other get a core.
/// </summary>
internal sealed class Pipeline(int stages, int turns, int lead, Action<int, int> work)
{
    private readonly int[] done = new int[stages];
    private readonly int[] taken = new int[stages];
    private volatile bool failed;

    /// <summary>Calls the work with each stage and turn.</summary>
    public void Run(CancellationToken cancellation)
    {
        bool Work(int own)
        {
            try
            {
                WorkFrom(own, cancellation);
                return true;
            }
            catch
            {
                failed = true;
                throw;
            }
        }

        Cores.Map(stages, Work, cancellation);
    }

    private void WorkFrom(int own, CancellationToken cancellation)
    {
        for (SpinWait idle = default; !failed && Volatile.Read(ref done[^1]) < turns;)
        {
            cancellation.ThrowIfCancellationRequested();
            bool worked = TryTurn(own);
            for (int distance = 1; !worked && distance < stages; distance++)
            {
                worked = TryTurn(own - distance) || TryTurn(own + distance);
            }

            if (worked)
            {
                idle.Reset();
            }
            else
            {
                // Another worker is in the middle of a turn, which seldom takes a millisecond.
                idle.SpinOnce(sleep1Threshold: 1000);
            }
        }
    }

    private bool TryTurn(int stage)
    {
        if (stage < 0 || stage >= stages || Volatile.Read(ref done[stage]) is var turn && turn == turns
            || (stage > 0 && Volatile.Read(ref done[stage - 1]) <= turn)
            || (stage < stages - 1 && Volatile.Read(ref done[stage + 1]) + lead <= turn)
            || Interlocked.CompareExchange(ref taken[stage], turn + 1, turn) != turn)
        {
            return false;
        }

        work(stage, turn);
        Volatile.Write(ref done[stage], turn + 1);
        return true;
    }
}
