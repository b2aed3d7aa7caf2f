using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Tarry.Scenarios;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Pricings;
using Tarry.Server.Settings;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Tests.Simulation;

/// <summary>Two real writers of one market, on one thread, with a simulated store and clock. The seed decides all that happens.</summary>
internal sealed class SimulatedRun(int seed, Flaw flaw) : IDefinitionSolver, IDisposable
{
    private const int Steps = 120;

    private static readonly Definition[][] Markets =
    [
        [Of(Samples.Workforce), Of(Samples.Workforce.With("price=3"))],
        [new(IsPlan: true, Samples.Plan), new(IsPlan: true, Samples.Plan.WithPricesTimes(1.2))],
        [Of(Samples.Pooling), Of(Samples.Pooling.With("serviceCost=9"))],
        [new(IsPlan: true, Samples.Plan.WithTariffs()), new(IsPlan: true, Samples.Plan)],
        [Of(Samples.LastUnit.With("units=12", "timeUnit=minute", "deadline=40")), Of(Samples.LastUnit.With("units=12", "timeUnit=minute"))],
    ];

    private static readonly ConcurrentDictionary<Definition, Pricing> Solved = new();

    private readonly Random random = new(seed);
    private readonly SimulatedDatabase database = new();
    private readonly ManualClock clock = new();
    private readonly FaultLog log = new();
    private readonly ServiceMetrics metrics = new();
    private readonly (MarketWriter Writer, SimulatedStore Store)[] nodes = new (MarketWriter, SimulatedStore)[2];
    private readonly bool[] isBusy = new bool[2];
    private SimulatedCallers callers;
    private bool isStormy;

    /// <summary>How often each kind of trouble came.</summary>
    public Dictionary<string, int> Troubles { get; } = [];

    public Tables Tables => database.Primary;

    public async Task Run()
    {
        Definition[] versions = Markets[seed % Markets.Length];
        callers = new SimulatedCallers(random, versions);
        StartNode(0);
        StartNode(1);
        await Send(0, [new Command.Price(versions[0])]);

        isStormy = true;
        TimeSpan ahead = TimeSpan.Zero;
        for (int step = 0, home = 0; step < Steps; step++)
        {
            clock.Now += TimeSpan.FromSeconds(random.Next(25));
            if (Happens(0.02, "clock jumps"))
            {
                TimeSpan next = ahead == TimeSpan.Zero
                    ? TimeSpan.FromSeconds(random.GetItems([-7200, -4, 600, 740 * 3600], 1)[0])
                    : TimeSpan.Zero;
                clock.Now += next - ahead;
                ahead = next;
            }

            if (database.IsStandbyDown && random.Next(3) == 0)
            {
                database.Mend(byFailover: Happens(0.5, "failovers"));
            }

            home = random.Next(8) == 0 ? 1 - home : home;
            await Send(home, NextBatch());
        }

        isStormy = false;
        database.Mend(byFailover: Happens(0.5, "failovers"));
        for (int round = 0; !callers.AllAnswered; round++)
        {
            Assert.True(round < 3, "Requests go unanswered though nothing fails.");
            await Send(0, callers.Retries());
        }

        await Send(0, [new Command.Price(versions[0])]);
        await AssertRestartChangesNothing();
        SimulatedAudit.Check(database.Standby, callers);
        await AssertAllWaitingCanLeave();
    }

    public Task<Pricing> Solve(Definition definition, SolveFor purpose) =>
        Task.FromResult(Solved.GetOrAdd(definition, _ => DefinitionSolver.Solve(definition, withMenus: false, CancellationToken.None)));

    public void Dispose() => metrics.Dispose();

    private static Definition Of(string scenario) => Definitions.Of(Scenario.Parse(scenario));

    private Command[] NextBatch() => [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => callers.Next())];

    private void StartNode(int node)
    {
        var store = new SimulatedStore(database, flaw, (own, isWrite) => Interfere(node, own, isWrite));
        var services = new NodeServices(new ServiceOptions { Clock = clock }, store, this, metrics, new CommitSignals(), log);
        nodes[node] = (new MarketWriter("city", services), store);
    }

    private async Task<Reply[]> Send(int node, Command[] commands)
    {
        bool[] wereAcknowledged = Array.ConvertAll(commands, callers.Acknowledged.ContainsKey);
        isBusy[node] = true;
        Reply[] replies = await nodes[node].Writer.Handle(commands);
        isBusy[node] = false;
        Assert.True(log.Fault is null, $"The market met a fault: {log.Fault}");
        if (nodes[node].Store.IsKilled)
        {
            StartNode(node);
            replies = null;
        }

        for (int index = 0; index < commands.Length; index++)
        {
            callers.Hear(commands[index], Happens(0.03, "lost replies") ? null : replies?[index], wereAcknowledged[index]);
        }

        return replies;
    }

    private async Task Interfere(int node, SimulatedStore store, bool isWrite)
    {
        if (!store.IsKilled && !isBusy[1 - node] && Happens(0.02, "batches of the other writer in between"))
        {
            await Send(1 - node, NextBatch());
        }

        store.IsKilled = store.IsKilled || Happens(isWrite ? 0.02 : 0.002, "crashes");
        database.IsStandbyDown = database.IsStandbyDown || (isWrite && Happens(0.015, "standby outages"));
        if (store.IsKilled || Happens(isWrite ? 0.04 : 0.005, "failures with unknown outcome"))
        {
            throw new StoreException("The connection broke.") { IsTimeout = random.Next(2) == 0 };
        }
    }

    private bool Happens(double chance, string trouble)
    {
        if (!isStormy || random.NextDouble() >= chance)
        {
            return false;
        }

        Troubles[trouble] = Troubles.GetValueOrDefault(trouble) + 1;
        return true;
    }

    private async Task AssertRestartChangesNothing()
    {
        Market running = (await Send(0, [new Command.Describe(InFull: true)]))[0].Read(ViewJson.Default.Market);
        StartNode(1);
        Market restarted = (await Send(1, [new Command.Describe(InFull: true)]))[0].Read(ViewJson.Default.Market);

        Assert.Equal(
            (running.Sequence, running.Waiting, running.FreeProviders), (restarted.Sequence, restarted.Waiting, restarted.FreeProviders));
        Assert.Equal(running.Zones, restarted.Zones);
        Assert.All(running.Gauges.Zip(restarted.Gauges), pair => Assert.Equal(pair.First.Value ?? -1, pair.Second.Value ?? -1, 1e-6));
    }

    // An order that its mechanism has lost would wait for ever.
    private async Task AssertAllWaitingCanLeave()
    {
        IEnumerable<Order> waiting = Tables.Orders.Keys.Select(Tables.Order).Where(order => order.Status == OrderStatus.Waiting);
        await Send(1, [.. waiting.Select(order => new Command.Cancel(order.Id, JournalId.NumberOf(order.Id)))]);
        Assert.DoesNotContain(Tables.Orders.Keys.Select(Tables.Order), order => order.Status == OrderStatus.Waiting);
    }

    private sealed class FaultLog : ILogger
    {
        public Exception Fault { get; private set; }

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Fault ??= exception;
    }
}
