using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Tarry.Server.Api;
using Tarry.Server.Cluster;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;
using Tarry.Server.Workbench;

namespace Tarry.Server;

/// <summary>
/// A running node. Its parts start in the order store, cluster, web server, and stop in the reverse, so requests under way are finished.
/// </summary>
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
        if (ServiceTraces.Start() is { } traces)
        {
            Own(traces);
        }

        SolverQueue solver = Own(new SolverQueue(options.Limits));
        var shared = new NodeServices(options, store, new DefinitionSolver(solver), Own(new ServiceMetrics()), new CommitSignals(), log);
        IMarketHost host = await StartHost(shared, logs, cancellation);
        WebApplication web = BuildWeb(shared, store, solver, host, addresses, logs);
        stops.Push(web.DisposeAsync);
        if (options.Publish is { } file)
        {
            Warnings = await web.Services.GetRequiredService<MarketVersions>().PublishAtStart(file, cancellation);
        }

        await Listen(web, cancellation);
        Urls = [.. web.Urls];
        string urls = string.Join(" and ", Urls);
        string place = options.Postgres is null ? Path.GetFullPath(options.DataFolder) : "PostgreSQL";
        log.Listening(urls, place);
        stops.Push(async () =>
        {
            using var patience = new CancellationTokenSource(LongestDrain);
            await web.StopAsync(patience.Token);
            log.Stopped();
        });
    }

    private async Task<IMarketHost> StartHost(NodeServices shared, ILoggerFactory logs, CancellationToken cancellation)
    {
        if (shared.Options.Postgres is not { } database)
        {
            var alone = new SingleNode(shared);
            stops.Push(alone.DisposeAsync);
            return alone;
        }

        var node = new ClusterNode(database, shared, logs);
        stops.Push(node.DisposeAsync);
        await node.Start(cancellation);
        return node;
    }

    private static async Task Listen(WebApplication web, CancellationToken cancellation)
    {
        try
        {
            await web.StartAsync(cancellation);
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            throw new BadInputException(
                $"{fault.Message.TrimEnd('.')}.", "Give an address of this machine and a free port.", "--urls", inner: fault);
        }
    }

    // The empty builder reads no settings file and no environment variable, so nothing but the options decides where it listens.
    private static WebApplication BuildWeb(
        NodeServices shared, Store store, SolverQueue solver, IMarketHost host, Addresses addresses, ILoggerFactory logs)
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
        services.AddSingleton(options).AddSingleton(options.Clock).AddSingleton(addresses).AddSingleton(host);
        services.AddSingleton(store).AddSingleton(solver).AddSingleton(shared.Metrics).AddSingleton(shared.Signals);
        services.AddSingleton<CommandBatcher>().AddSingleton<LiveMarkets>().AddSingleton<MarketVersions>();
        services.AddSingleton<Keys>().AddSingleton<Guard>().AddSingleton<PublicAddress>().AddSingleton<EventCursors>()
            .AddSingleton<EventFeed>();
        services.AddSingleton<MarketRoutes>().AddSingleton<TripRoutes>().AddSingleton<VersionRoutes>().AddSingleton<ServiceRoutes>();
        services.AddSingleton<ExperimentRoutes>();
        services.AddHostedService<DueMarketWaker>().AddHostedService<RetentionTimer>().AddApiReference();
        services.AddOpenTelemetry().WithMetrics(provider => shared.Metrics.Export(provider, options.Limits.Markets));
        WorkbenchSetup.AddServices(services, options);

        WebApplication web = builder.Build();
        web.UseRouting();
        web.Use(web.Services.GetRequiredService<Guard>().Invoke);
        web.Services.GetRequiredService<MarketRoutes>().Map(web);
        web.Services.GetRequiredService<TripRoutes>().Map(web);
        web.Services.GetRequiredService<VersionRoutes>().Map(web);
        web.Services.GetRequiredService<ExperimentRoutes>().Map(web);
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
