using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Tarry.Numerics;
using Tarry.Server.Cluster;
using Tarry.Server.Markets;
using Tarry.Server.Pricings;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Workbench.Demo;

/// <summary>
/// <c>tarry serve --demo</c>: opens the demo's markets and keeps people coming, by the same calls that real ones would make.
/// </summary>
internal sealed partial class DemoFeeder(LiveMarkets markets, SolverQueue queue, TimeProvider clock, ILogger log) : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(DemoMarket.All().Select((demo, index) => Feed(demo, new RandomSource(seed: 1, index), stoppingToken)));

    [LoggerMessage(100, LogLevel.Warning, "No more simulated customers come to {Market}: {Reason}")]
    private static partial void Abandoned(ILogger log, string market, string reason);

    private async Task Feed(DemoMarket demo, RandomSource random, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await RunOneLife(demo, random, stopping);
                await markets.Close(demo.Name);
            }
            catch (Exception fault) when (fault is StoreException or RefusalException { Problem.Status: 429 or 503 })
            {
                await Task.Delay(PauseAfterFailure, clock, stopping);
            }
            catch (RefusalException refusal)
            {
                // The user has closed the market or made it something else, or the service's limits leave no room for it.
                Abandoned(log, demo.Name, refusal.Message);
                return;
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                log.Failed(demo.Name, fault);
                return;
            }
        }
    }

    private async Task RunOneLife(DemoMarket demo, RandomSource random, CancellationToken stopping)
    {
        int fleet = await queue.Run(demo.People.Fleet, cancellation: stopping);
        Reply priced = await markets.Price(demo.Name, Definitions.Of(demo.Scenario), cancellation: stopping);
        Market opened = priced.Read(ViewJson.Default.Market);
        var traffic = new DemoTraffic(demo.People, markets, random, fleet, opened.Sequence);
        double unitSeconds = Pricing.SecondsIn(demo.Scenario.Units);
        double Now() => (clock.GetUtcNow().UtcDateTime - opened.OpenedAt).TotalSeconds / unitSeconds;
        using var timer = new PeriodicTimer(Tick, clock);
        while (Now() < demo.People.Life && await timer.WaitForNextTickAsync(stopping))
        {
            await traffic.AdvanceTo(Now());
        }
    }
}
