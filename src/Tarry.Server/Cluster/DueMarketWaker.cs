using Microsoft.Extensions.Hosting;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;

namespace Tarry.Server.Cluster;

/// <summary>
/// Wakes the markets that have a decision due. The due times are in the store, so this works alike after a restart and a failover.
/// </summary>
internal sealed class DueMarketWaker(Store store, CommandBatcher batcher, ServiceOptions options) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100), PauseAfterFailure = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Dictionary<string, Task> waking = [];
        DateTime? before = null;
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                DateTime now = options.Clock.GetUtcNow().UtcDateTime;
                List<string> due = await ToWake(before, now);
                before = now;
                foreach (string market in due)
                {
                    if (waking.GetValueOrDefault(market) is null or { IsCompleted: true })
                    {
                        waking[market] = Wake(market, stoppingToken);
                    }
                }
            }
            catch (StoreException)
            {
                // Requests and the health check report it; what is due stays due.
                await Task.Delay(PauseAfterFailure, stoppingToken);
            }
        }
    }

    private Task<List<string>> ToWake(DateTime? before, DateTime now)
    {
        // At the start, so that the gauges show orders that wait in a market which nobody calls.
        if (before is null)
        {
            return store.MarketsWithWaitingOrders();
        }

        // After the clock is set back, the stored due times are of the wrong clock until each market has seen the new one.
        return before - now > MarketState.ClockTolerance ? store.Markets() : store.MarketsDue(now);
    }

    private async Task Wake(string market, CancellationToken stopping)
    {
        if (!(await batcher.Send(market, new Command.Wake())).Succeeded)
        {
            await Task.Delay(PauseAfterFailure, stopping);
        }
    }
}
