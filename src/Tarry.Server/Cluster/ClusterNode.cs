using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Configuration;
using Orleans.Serialization;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Cluster;

/// <summary>
/// This process's Orleans silo. A silo that the others have declared dead, say after a long pause, cannot come back,
/// so a new one takes its place while the web server stays up.
/// </summary>
internal sealed class ClusterNode(string database, NodeServices shared, ILoggerFactory logs) : IMarketHost, IAsyncDisposable
{
    private const string ClusterName = "tarry";
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(5);
    private readonly CancellationTokenSource stopping = new();
    private volatile Silo? current;
    private Task watching = Task.CompletedTask;

    public int ActiveNodes => current?.Membership.CurrentSnapshot.Members.Values.Count(member => member.Status == SiloStatus.Active) ?? 0;

    private ServiceOptions Options => shared.Options;

    public async Task Start(CancellationToken cancellation)
    {
        current = await Join(cancellation);
        watching = Watch();
    }

    public async Task<Reply[]?> Deliver(string market, Command[] commands)
    {
        try
        {
            return current is { } silo ? (await silo.GrainOf(market).Handle(new Immutable<Command[]>(commands))).Value : null;
        }
        catch (Exception fault)
            when (fault is OrleansException or TimeoutException or OperationCanceledException or ObjectDisposedException)
        {
            // The market catches its own faults, so this is a silo that has gone or is going.
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (current is { } silo)
        {
            current = null;
            await Leave(silo.Host, LongestStop);
        }

        stopping.Dispose();
    }

    private async Task Watch()
    {
        while (current is { } silo)
        {
            shared.Log.Rejoining(await silo.Lost.WaitAsync(stopping.Token));
            current = null;
            await Leave(silo.Host, TimeSpan.FromMilliseconds(100));
            shared.Metrics.ForgetAllMarkets();
            while (current is null)
            {
                try
                {
                    current = await Join(stopping.Token);
                }
                catch (Exception fault) when (!stopping.IsCancellationRequested)
                {
                    shared.Log.Rejoining(fault.Message);
                    await Task.Delay(TimeSpan.FromSeconds(1), stopping.Token);
                }
            }
        }
    }

    private async Task<Silo> Join(CancellationToken cancellation)
    {
        IPEndPoint address = Reserve(Options.NodeAddress);
        var fatalErrors = new FatalErrorWatch();
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.UseOrleans(silo => Configure(silo, address));
        builder.Services.AddSerializer(serializer => serializer.AddAssembly(typeof(ClusterNode).Assembly))
            .AddSingleton(shared).AddSingleton(logs).AddSingleton<IFatalErrorHandler>(fatalErrors).AddSingleton<IHostLifetime, NoSignals>();
        IHost host = builder.Build();
        try
        {
            await host.StartAsync(cancellation);
        }
        catch (Exception fault)
        {
            await Leave(host, TimeSpan.FromSeconds(1));
            cancellation.ThrowIfCancellationRequested();
            throw new IOException(
                $"The node at {address} could not start: {fault.GetBaseException().Message} "
                + "Check that PostgreSQL runs, and that all nodes can reach each other's --node-address.",
                fault);
        }

        shared.Log.Joined(address);
        return new Silo(host, fatalErrors.Task);
    }

    private void Configure(ISiloBuilder silo, IPEndPoint address)
    {
        silo.Services.AddSingleton<IMembershipTable>(_ => new PostgresMembership(database));
        silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = Options.Failover / 2);
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            // Orleans holds back its vote while a connection has been heard from within MaxProbeTimeout times the missed probes.
            membership.NumMissedProbesLimit = 3;
            membership.ProbeTimeout = membership.MinProbeTimeout = Options.Failover / 4;
            membership.MaxProbeTimeout = Options.Failover / 3;
            membership.NumVotesForDeathDeclaration = 1;
            membership.TableRefreshTimeout = membership.IAmAliveTablePublishTimeout = Options.Failover / 4;
            membership.NumMissedTableIAmAliveLimit = 4;
            membership.MaxJoinAttemptTime = Options.Failover * 15;
        });
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ClusterName);

        // No gateway: only silos talk to a silo.
        silo.ConfigureEndpoints(address.Address, address.Port, gatewayPort: 0);
    }

    /// <summary>Orleans needs its port before it listens, so a free one is found by binding it for a moment.</summary>
    private static IPEndPoint Reserve(IPEndPoint wanted)
    {
        try
        {
            using var socket = new Socket(wanted.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(wanted);
            return socket.LocalEndPoint as IPEndPoint ?? wanted;
        }
        catch (SocketException fault)
        {
            throw new BadInputException(
                $"{wanted} cannot be used: {fault.Message}.",
                "Give an address of this machine and a free port.",
                "--node-address",
                inner: fault);
        }
    }

    // Nothing is lost with a silo that does not stop in time: its markets are in the store.
    private static async Task Leave(IHost host, TimeSpan grace)
    {
        using var patience = new CancellationTokenSource(grace);
        CancellationToken token = patience.Token;
        await Task.Run(() => host.StopAsync(token), CancellationToken.None).WaitAsync(grace + LongestStop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(host.Dispose).WaitAsync(LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private sealed record Silo(IHost Host, Task<string> Lost)
    {
        private readonly IGrainFactory factory = Host.Services.GetRequiredService<IGrainFactory>();
        private readonly ConcurrentDictionary<string, IMarketGrain> grains = new();

        public IClusterMembershipService Membership { get; } = Host.Services.GetRequiredService<IClusterMembershipService>();

        // Finding a grain takes reflection, so it is done once.
        public IMarketGrain GrainOf(string market) =>
            grains.GetOrAdd(market, static (name, maker) => maker.GetGrain<IMarketGrain>(name), factory);
    }

    /// <summary>Stands in for Orleans's own handler, which ends the process.</summary>
    private sealed class FatalErrorWatch()
        : TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously), IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            TrySetResult(context ?? exception?.Message ?? "");
    }
}

/// <summary>Keeps a host from answering Ctrl+C by itself, since the service stops its parts in an order of its own.</summary>
internal sealed class NoSignals : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
