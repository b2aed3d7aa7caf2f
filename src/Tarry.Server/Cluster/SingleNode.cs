using System.Collections.Concurrent;
using Tarry.Server.Markets;

namespace Tarry.Server.Cluster;

/// <summary>A service with a data folder has all its markets to itself, and so needs no silo and no port for one.</summary>
internal sealed class SingleNode(NodeServices services) : IMarketHost
{
    private readonly ConcurrentDictionary<string, MarketWriter> writers = new();

    public int ActiveNodes => 1;

    public async Task<Reply[]?> Deliver(string market, Command[] commands)
    {
        MarketWriter writer = writers.GetOrAdd(market, static (name, shared) => new MarketWriter(name, shared), services);
        Reply[]? replies = await writer.Handle(commands);
        if (writer.IsEmpty)
        {
            writers.TryRemove(market, out _);
        }

        return replies;
    }
}
