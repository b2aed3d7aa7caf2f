using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using Tarry.Server.Api;
using Tarry.Server.Cluster;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;
using Tarry.Server.Workbench;

namespace Tarry.Server;

/// <summary>A running node. Its parts start in the order store, silo, web server, and stop in the reverse, so requests under way are finished.</summary>
internal sealed class Service : IAsyncDisposable
{
    private static readonly TimeSpan LongestDrain = TimeSpan.FromSeconds(10);
    private readonly Stack<Func<ValueTask>> stops = new();

    private Service()
    {
    }

    /// <summary>With the ports that were really taken.</summary>
    public IReadOnlyList<string> Urls { get; private set; } = [];

    /// <summary>About the market that was published at the start.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public static async Task<Service> Start(ServiceOptions options, CancellationToken cancellation = default)
    {
        var service = new Service();
        try
        {
            await service.StartParts(options, cancellation);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        while (stops.TryPop(out Func<ValueTask>? stop))
        {
            await stop();
        }
    }

    private async Task StartParts(ServiceOptions options, CancellationToken cancellation)
    {
        var addresses = new Addresses(options);
        ILoggerFactory logs = Own(ServiceLogs.Create(options));
        ILogger log = logs.CreateLogger("Tarry");
        if (options.Demo)
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("tarry-demo-");
            OnStop(() => folder.Delete(recursive: true));
            options = options with { DataFolder = folder.FullName, Postgres = null };
        }

        Store store = options.Postgres is { } connection ? await PostgresStore.Open(connection) : SqliteStore.Open(options.DataFolder);
        stops.Push(store.DisposeAsync);
        var shared = new NodeServices(options, store, Own(new SolverQueue(options.Limits)), Own(new ServiceMetrics()), new CommitSignals(), log);
        var node = new ClusterNode(shared, logs);
        stops.Push(node.DisposeAsync);
        Task joining = Task.Run(() => node.Start(cancellation), cancellation);
        WebApplication web;
        try
        {
            web = BuildWeb(shared, node, addresses, logs);
            stops.Push(web.DisposeAsync);
        }
        finally
        {
            await joining;
        }

        if (options.Publish is (string market, Definition definition))
        {
            Warnings = await web.Services.GetRequiredService<LiveMarkets>().Publish(market, definition, cancellation);
        }

        await Listen(web, cancellation);
        Urls = [.. web.Urls];
        string urls = string.Join(" and ", Urls), place = options.Postgres is null ? Path.GetFullPath(options.DataFolder) : "PostgreSQL";
        log.Listening(urls, place);
        stops.Push(async () =>
        {
            using var patience = new CancellationTokenSource(LongestDrain);
            await web.StopAsync(patience.Token);
            log.Stopped();
        });
    }

    private static async Task Listen(WebApplication web, CancellationToken cancellation)
    {
        try
        {
            await web.StartAsync(cancellation);
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            throw new BadInputException($"{fault.Message.TrimEnd('.')}.", "Give an address of this machine and a free port.", "--urls", inner: fault);
        }
    }

    // The empty builder reads no settings file and no environment variable, so nothing but the options decides where it listens.
    private static WebApplication BuildWeb(NodeServices shared, ClusterNode node, Addresses addresses, ILoggerFactory logs)
    {
        ServiceOptions options = shared.Options;
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory, ApplicationName = typeof(Service).Assembly.GetName().Name });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            addresses.Listen(kestrel);
        });
        IServiceCollection services = builder.Services;
        services.AddRouting().AddSingleton<IHostLifetime, NoSignals>().AddSingleton(logs).AddSingleton(shared.Log);
        services.AddSingleton(options).AddSingleton(options.Clock).AddSingleton(addresses).AddSingleton(node);
        services.AddSingleton(shared.Store).AddSingleton(shared.Solver).AddSingleton(shared.Metrics).AddSingleton(shared.Signals);
        services.AddSingleton<CommandBatcher>().AddSingleton<LiveMarkets>().AddSingleton<Guard>().AddSingleton<EventFeed>().AddSingleton<MarketRoutes>()
            .AddSingleton<ServiceRoutes>();
        services.AddHostedService<DueMarketWaker>().AddApiReference();
        services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(shared.Metrics.Meter.Name, "System.Runtime")
            .AddView(
                "tarry.events",
                new MetricStreamConfiguration { CardinalityLimit = Math.Min(options.Limits.Markets, 10_000) * Enum.GetValues<EventType>().Length })
            .AddPrometheusExporter(exporter => (exporter.ScrapeResponseCacheDurationMilliseconds, exporter.ScopeInfoEnabled) = (0, false)));
        WorkbenchSetup.AddServices(services, options);

        WebApplication web = builder.Build();
        web.UseRouting();
        web.Use(web.Services.GetRequiredService<Guard>().Invoke);
        web.Services.GetRequiredService<MarketRoutes>().Map(web);
        web.Services.GetRequiredService<ServiceRoutes>().Map(web);
        WorkbenchSetup.MapRoutes(web, options);
        return web;
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        OnStop(part.Dispose);
        return part;
    }

    private void OnStop(Action stop) => stops.Push(() =>
    {
        stop();
        return ValueTask.CompletedTask;
    });
}
