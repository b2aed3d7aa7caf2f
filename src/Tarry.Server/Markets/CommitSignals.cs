using System.Collections.Concurrent;

namespace Tarry.Server.Markets;

/// <summary>Tells this node's event streams that it has committed to a market. Of other nodes' commits they learn by looking.</summary>
internal sealed class CommitSignals
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource> waiting = new();

    public Task Next(string market) =>
        waiting.GetOrAdd(market, _ => new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Raise(string market)
    {
        if (waiting.TryRemove(market, out TaskCompletionSource? signal))
        {
            signal.SetResult();
        }
    }
}
