using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;
using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Telemetry;

/// <summary>What this node has done since it started, and how its markets stand.</summary>
internal sealed class ServiceMetrics : IDisposable
{
    private static readonly InstrumentAdvice<double> Durations = new()
    {
        HistogramBucketBoundaries = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    };

    private readonly Counter<long> events, storeFailures;
    private readonly Counter<double> takings, refunds, pay, payReturned;
    private readonly Histogram<double> commits, requests;
    private readonly ConcurrentDictionary<string, (int Waiting, int FreeProviders)> markets = new();
    private long lastFailure;

    public ServiceMetrics()
    {
        events = Meter.CreateCounter<long>("tarry.events", description: "Journalled events, by market and type.");
        takings = Meter.CreateCounter<double>("tarry.takings", description: "Charges, in the market's currency.");
        refunds = Meter.CreateCounter<double>("tarry.refunds", description: "Refunds, and charges lowered for shorter trips.");
        pay = Meter.CreateCounter<double>("tarry.pay", description: "Pay to providers and sellers, in the market's currency.");
        payReturned = Meter.CreateCounter<double>("tarry.pay.returned", description: "Pay lowered for shorter trips.");
        storeFailures =
            Meter.CreateCounter<long>("tarry.store.failures", description: "Times that the store could not be read or written.");
        commits = Meter.CreateHistogram("tarry.commit.duration", "s", "The time until a group of events is on disk.", advice: Durations);
        requests = Meter.CreateHistogram("tarry.request.duration", "s", "HTTP requests, by route and status.", advice: Durations);
        Meter.CreateObservableGauge(
            "tarry.waiting_orders", () => Observe(state => state.Waiting), description: "Orders that wait, by market.");
        Meter.CreateObservableGauge(
            "tarry.free_providers", () => Observe(state => state.FreeProviders), description: "Free providers, by market.");
    }

    /// <summary>Its name is this instance's own, so that two services in one process count apart.</summary>
    public Meter Meter { get; } = new($"Tarry.{Guid.NewGuid():N}");

    /// <summary>Whether a market has met a failure of the store in the last five seconds, with no commit since.</summary>
    public bool CommitsFail => Volatile.Read(ref lastFailure) is var failed and not 0 && Environment.TickCount64 - failed < 5000;

    public void Export(MeterProviderBuilder provider, int mostMarkets)
    {
        int series = Math.Min(mostMarkets, 10_000) * Enum.GetValues<EventType>().Length;
        provider.AddMeter(Meter.Name, "System.Runtime")
            .AddView("tarry.events", new MetricStreamConfiguration { CardinalityLimit = series });
        provider.AddPrometheusExporter(exporter =>
        {
            exporter.ScrapeResponseCacheDurationMilliseconds = 0;
            exporter.ScopeInfoEnabled = false;
        });
    }

    public void Committed(Commit commit, TimeSpan taken)
    {
        Volatile.Write(ref lastFailure, 0);
        KeyValuePair<string, object?> market = new("market", commit.Market);
        commits.Record(taken.TotalSeconds);
        foreach ((EventType type, int count) in commit.Entries.CountBy(entry => entry.Event.Type))
        {
            events.Add(count, market, new("type", CamelCaseEnum<EventType>.Names[(int)type]));
        }

        foreach (Entry entry in commit.Entries)
        {
            if (entry.Event.Amount is { } amount)
            {
                CounterFor(entry.Event.Type, amount).Add((double)Math.Abs(amount), market);
            }
        }
    }

    public void MarketStands(string market, int waiting, int freeProviders) => markets[market] = (waiting, freeProviders);

    /// <summary>The market has moved to another node, which reports it from now on.</summary>
    public void Forget(string market) => markets.TryRemove(market, out _);

    public void ForgetAllMarkets() => markets.Clear();

    public void Answered(string route, int status, TimeSpan taken) =>
        requests.Record(taken.TotalSeconds, new("route", route), new("status", status));

    public void StoreFailed() => storeFailures.Add(1);

    public void CommitFailed()
    {
        StoreFailed();
        Volatile.Write(ref lastFailure, Environment.TickCount64);
    }

    public void Dispose() => Meter.Dispose();

    private Counter<double> CounterFor(EventType type, decimal amount) => (type, amount) switch
    {
        (EventType.Charged, >= 0) => takings,
        (EventType.Paid, >= 0) => pay,
        (EventType.Paid, _) => payReturned,
        _ => refunds,
    };

    private IEnumerable<Measurement<int>> Observe(Func<(int Waiting, int FreeProviders), int> value) =>
        markets.Select(market => new Measurement<int>(value(market.Value), new KeyValuePair<string, object?>("market", market.Key)));
}
