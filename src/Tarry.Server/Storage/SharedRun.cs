namespace Tarry.Server.Storage;

/// <summary>Lets any number of callers share one run of a check, which starts after each of them has asked.</summary>
internal sealed class SharedRun(Func<Task> check)
{
    private readonly Lock gate = new();
    private Task? running;
    private Task? next;

    /// <summary>Those who wait behind a run that fails share its failure, and so do not wait for a second timeout.</summary>
    public Task Join()
    {
        lock (gate)
        {
            return next ??= RunAfter(running is { IsCompleted: false } ? running : Task.CompletedTask);
        }
    }

    private async Task RunAfter(Task earlier)
    {
        try
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
        finally
        {
            lock (gate)
            {
                running = next;
                next = null;
            }
        }

        await check();
    }
}
