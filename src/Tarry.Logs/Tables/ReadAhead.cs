namespace Tarry.Logs.Tables;

/// <summary>Work on a later batch while the caller is busy with this one.</summary>
internal static class ReadAhead
{
    /// <summary>With one thread, the work is done at once. Either way, a fault is raised only when the task is awaited.</summary>
    public static Task Start(Action work, int threads)
    {
        if (threads > 1)
        {
            return Task.Run(work);
        }

        var task = new Task(work);
        task.RunSynchronously(TaskScheduler.Default);
        return task;
    }

    /// <summary>Waits until the work has let go of its buffers, and ignores how it ended.</summary>
    public static void Abandon(Task work) => work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
}
