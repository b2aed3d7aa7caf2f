using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Tarry.Output;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Cluster;

/// <summary>
/// Carries this node's commands to their markets, wherever those live. One batch for each market is under way at a time,
/// and what arrives meanwhile forms the next. That groups commits under load and adds no delay without it.
/// </summary>
internal sealed class CommandBatcher(IMarketHost host, ServiceOptions options, ILogger log)
{
    private const int LargestBatch = 512;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <summary>A market is here for as long as commands are being carried to it.</summary>
    private readonly Dictionary<string, Queue<PendingCommand>> queues = [];

    public Task<Reply> Send(string market, Command command) =>
        Activity.Current is null ? Enqueue(market, command) : SendTraced(market, command);

    // The span runs from joining the queue until the commit is on disk.
    private async Task<Reply> SendTraced(string market, Command command)
    {
        using Activity? span = ServiceTraces.Source.StartActivity($"market {command.GetType().Name.ToLowerInvariant()}");
        span?.SetTag("tarry.market", market);
        Reply reply = await Enqueue(market, command);
        span?.SetTag("tarry.status", reply.Status).SetStatus(reply.Status >= 500 ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
        return reply;
    }

    private Task<Reply> Enqueue(string market, Command command)
    {
        // Long enough to see a failover through.
        var pending = new PendingCommand(command, Environment.TickCount64 + (long)(3 * options.Failover.TotalMilliseconds));
        lock (queues)
        {
            if (!queues.TryGetValue(market, out Queue<PendingCommand>? queue))
            {
                queues[market] = queue = new Queue<PendingCommand>();
                ThreadPool.UnsafeQueueUserWorkItem(name => _ = Carry(name), market, preferLocal: false);
            }

            if (queue.Count >= ServiceLimits.QueuedPerMarket)
            {
                return Task.FromResult<Reply>(
                    Problem.Of(
                        429, "market-busy", $"{Format.Number(queue.Count)} requests already wait for this market. Try again shortly."));
            }

            queue.Enqueue(pending);
        }

        return pending.Task;
    }

    private async Task Carry(string market)
    {
        List<PendingCommand> batch = [];
        while (Fill(market, batch))
        {
            if (await Deliver(market, [.. batch.Select(pending => pending.Command)]) is { } replies)
            {
                for (int i = 0; i < batch.Count; i++)
                {
                    batch[i].SetResult(replies[i]);
                }

                batch.Clear();
            }
            else
            {
                long now = Environment.TickCount64;
                batch.FindAll(pending => now > pending.Deadline).ForEach(late => late.SetResult(Problem.NotReady));
                batch.RemoveAll(pending => pending.Task.IsCompleted);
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

    private async Task<Reply[]?> Deliver(string market, Command[] commands)
    {
        try
        {
            return await host.Deliver(market, commands);
        }
        catch (Exception fault)
        {
            log.Failed(market, fault);
            return null;
        }
    }

    private sealed class PendingCommand(Command command, long deadline)
        : TaskCompletionSource<Reply>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Command Command => command;

        public long Deadline => deadline;
    }
}
