using Tarry.Output;
using Tarry.Server.Settings;

namespace Tarry.Server.Markets;

/// <summary>Heavy work for callers: a few jobs at a time, each within the time limit, on threads that answer no requests.</summary>
internal sealed class SolverQueue(ServiceLimits limits) : IDisposable
{
    private static readonly OwnThreads Scheduler = new();
    private readonly SemaphoreSlim turns = new(Math.Max(2, Environment.ProcessorCount / 2));
    private readonly CancellationTokenSource stopping = new();
    private int jobs;

    /// <summary>Runs the work in its turn, within the service's time limit unless another is given.</summary>
    /// <exception cref="RefusalException">429 if too many jobs wait, 422 if this one took too long.</exception>
    public async Task<T> Run<T>(Func<CancellationToken, T> work, TimeSpan? timeLimit = null, CancellationToken cancellation = default)
    {
        TimeSpan allowed = timeLimit ?? limits.SolveTime;
        try
        {
            if (Interlocked.Increment(ref jobs) > limits.Solves)
            {
                throw new RefusalException(Problem.Of(
                    429, "solver-busy", $"{limits.Solves} solves are already running or waiting. Try again shortly."));
            }

            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stopping.Token);
            await turns.WaitAsync(limit.Token).ConfigureAwait(false);
            try
            {
                limit.CancelAfter(allowed);
                return await Start(work, limit.Token).ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested && !stopping.IsCancellationRequested)
            {
                throw new RefusalException(Problem.Of(
                    422,
                    "solve-too-long",
                    $"Solving took over {Format.Number(allowed.TotalSeconds)} s, the limit. "
                    + "Make the market smaller, or raise --max-solve-seconds."));
            }
            finally
            {
                turns.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref jobs);
        }
    }

    /// <summary>For a market that was accepted before: it has orders to honour, so no limit applies and it waits for nobody.</summary>
    public Task<T> RunUnlimited<T>(Func<CancellationToken, T> work) => Start(work, stopping.Token);

    // Jobs that are still ending go on using the semaphore and the token, and neither holds anything but memory.
    public void Dispose() => stopping.Cancel();

    private static Task<T> Start<T>(Func<CancellationToken, T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => work(cancellation), cancellation, TaskCreationOptions.RunContinuationsAsynchronously, Scheduler);

    /// <summary>Gives each task a thread of its own. A solver's parallel loops inherit it, and leave one core free.</summary>
    private sealed class OwnThreads : TaskScheduler
    {
        public override int MaximumConcurrencyLevel => Math.Max(1, Environment.ProcessorCount - 1);

        protected override void QueueTask(Task task) =>
            new Thread(() => TryExecuteTask(task)) { Name = "Solver", IsBackground = true }.Start();

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
            !Thread.CurrentThread.IsThreadPoolThread && TryExecuteTask(task);

        protected override IEnumerable<Task> GetScheduledTasks() => [];
    }
}
