using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Tarry.Output;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Cluster;

/// <summary>
/// Carries this node's commands to their markets, wherever those live. One batch for each market is under way at a time,
/// and what arrives meanwhile forms the next. That groups commits under load and adds no delay without it.
/// </summary>
internal sealed class CommandBatcher(ClusterNode node, ServiceOptions options, ILogger log)
{
    private const int LargestBatch = 512;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <summary>A market is here for as long as commands are being carried to it.</summary>
    private readonly Dictionary<string, Queue<PendingCommand>> queues = [];

    public Task<Reply> Send(string market, Command command)
    {
        // Long enough to see a failover through.
        var pending = new PendingCommand(command, Environment.TickCount64 + (long)(3 * options.Failover.TotalMilliseconds));
        lock (queues)
        {
            if (!queues.TryGetValue(market, out Queue<PendingCommand>? queue))
            {
                queues[market] = queue = new Queue<PendingCommand>();
                ThreadPool.UnsafeQueueUserWorkItem(work => _ = work.CommandBatcher.Carry(work.Market), (CommandBatcher: this, Market: market), preferLocal: false);
            }

            if (queue.Count >= ServiceLimits.QueuedPerMarket)
            {
                return Task.FromResult<Reply>(
                    Problem.Of(429, "market-busy", $"{Format.Number(queue.Count)} requests already wait for this market. Try again shortly."));
            }

            queue.Enqueue(pending);
        }

        return pending.Task;
    }

    private async Task Carry(string market)
    {
        List<PendingCommand> batch = [];
        var address = new Address(market);
        while (Fill(market, batch))
        {
            if (await Deliver(address, [.. batch.Select(pending => pending.Command)]) is { } replies)
            {
                for (int i = 0; i < batch.Count; i++)
                {
                    batch[i].SetResult(replies[i]);
                }

                batch.Clear();
            }
            else
            {
                batch.RemoveAll(pending => Environment.TickCount64 > pending.Deadline && pending.TrySetResult(Problem.NotReady));
                await Task.Delay(Pause);
            }
        }
    }

    private bool Fill(string market, List<PendingCommand> batch)
    {
        lock (queues)
        {
            Queue<PendingCommand> queue = queues[market];
            while (batch.Count < LargestBatch && queue.TryDequeue(out PendingCommand? pending))
            {
                batch.Add(pending);
            }

            if (batch.Count == 0)
            {
                queues.Remove(market);
            }

            return batch.Count > 0;
        }
    }

    /// <summary>Null if the market could not answer, and may or may not have acted.</summary>
    private async Task<Reply[]?> Deliver(Address address, Command[] commands)
    {
        try
        {
            return node.Grains is { } grains ? (await address.In(grains).Handle(new Immutable<Command[]>(commands))).Value : null;
        }
        catch (Exception fault)
        {
            // The market catches its own faults, so this is a silo that has gone or is going.
            if (fault is not (OrleansException or TimeoutException or OperationCanceledException or ObjectDisposedException))
            {
                log.Failed(address.Market, fault);
            }

            return null;
        }
    }

    /// <summary>Finding a grain takes reflection, so a busy market does it once, and again if this node restarts its silo.</summary>
    private sealed class Address(string market)
    {
        private (IGrainFactory Grains, IMarketGrain Grain)? found;

        public string Market => market;

        public IMarketGrain In(IGrainFactory grains) =>
            (found = found?.Grains == grains ? found.Value : (grains, grains.GetGrain<IMarketGrain>(market))).Value.Grain;
    }

    private sealed class PendingCommand(Command command, long deadline) : TaskCompletionSource<Reply>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Command Command => command;

        public long Deadline => deadline;
    }
}
