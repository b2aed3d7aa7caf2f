using System.Collections.Concurrent;
using Tarry.Server.Markets;

namespace Tarry.Server.Cluster;

/// <summary>A service with a data folder has all its markets to itself, and so needs no silo and no port for one.</summary>
internal sealed class SingleNode(NodeServices services) : IMarketHost, IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, MarketWriter> writers = new();
    private int underWay;
    private int isStopped;

    public int ActiveNodes => 1;

    public async Task<Reply[]?> Deliver(string market, Command[] commands)
    {
        Interlocked.Increment(ref underWay);
        try
        {
            if (Volatile.Read(ref isStopped) == 1)
            {
                return [.. Enumerable.Repeat<Reply>(Problem.Unavailable("The service is stopping."), commands.Length)];
            }

            MarketWriter writer = writers.GetOrAdd(market, static (name, shared) => new MarketWriter(name, shared), services);
            Reply[]? replies = await writer.Handle(commands);
            if (writer.IsEmpty)
            {
                writers.TryRemove(market, out _);
            }

            return replies;
        }
        finally
        {
            Interlocked.Decrement(ref underWay);
        }
    }

    /// <summary>Lets the batches under way finish, so that none meets a closed store.</summary>
    public async ValueTask DisposeAsync()
    {
        Interlocked.Exchange(ref isStopped, 1);
        while (Volatile.Read(ref underWay) > 0)
        {
            await Task.Delay(5);
        }
    }
}
