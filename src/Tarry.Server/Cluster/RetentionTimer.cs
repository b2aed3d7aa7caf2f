using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Tarry.Server.Archives;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Cluster;

/// <summary>Archives what has grown old: at the start, and then every hour, or 24 times in a shorter retention.</summary>
internal sealed class RetentionTimer(Store store, CommandBatcher batcher, ServiceOptions options, ILogger log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (options.Retention is not { } retention)
        {
            return;
        }

        // A quote that can still be accepted is never old.
        retention = retention > options.QuoteLife ? retention : options.QuoteLife;
        TimeSpan interval = TimeSpan.FromTicks(Math.Min(retention.Ticks / 24, TimeSpan.TicksPerHour));
        DateTime lastPass = default;
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        do
        {
            DateTime now = options.Clock.GetUtcNow().UtcDateTime;
            if ((now - lastPass).Duration() >= interval)
            {
                lastPass = now;
                await Task.Run(() => Pass(now - retention, stoppingToken), stoppingToken);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task Pass(DateTime cutoff, CancellationToken stopping)
    {
        try
        {
            await SaveQuietMarkets(cutoff);
            if (await new Archiver(store, options.ArchivePath).ArchiveBefore(cutoff, stopping) is > 0 and var events)
            {
                log.Archived(events, options.ArchivePath);
            }
        }
        catch (Exception fault) when (!stopping.IsCancellationRequested)
        {
            log.ArchivingFailed(fault.Message);
        }
    }

    /// <summary>A market that has not saved its state for so long still needs its old entries for a restart, until it does.</summary>
    private async Task SaveQuietMarkets(DateTime cutoff)
    {
        foreach (string market in await store.Markets())
        {
            if (await store.Header(market) is { } header
                && await store.Entries(market, header.SnapshotBy + 1, header.SnapshotBy + 1) is [Entry unsaved]
                && unsaved.Event.Time < cutoff)
            {
                await batcher.Send(market, new Command.SaveState());
            }
        }
    }
}
