using System.Diagnostics.Metrics;
using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Telemetry;

/// <summary>What this node has done since it started.</summary>
internal sealed class ServiceMetrics : IDisposable
{
    private static readonly InstrumentAdvice<double> Durations = new()
    {
        HistogramBucketBoundaries = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    };
    private readonly Counter<long> events, storeFailures;
    private readonly Counter<double> takings, pay;
    private readonly Histogram<double> commits, requests;

    public ServiceMetrics()
    {
        events = Meter.CreateCounter<long>("tarry.events", description: "Journalled events, by market and type.");
        takings = Meter.CreateCounter<double>("tarry.takings", description: "Charges, in the market's currency.");
        pay = Meter.CreateCounter<double>("tarry.pay", description: "Pay to providers and sellers, in the market's currency.");
        storeFailures = Meter.CreateCounter<long>("tarry.store.failures", description: "Times that the store could not be read or written.");
        commits = Meter.CreateHistogram("tarry.commit.duration", "s", "The time until a group of events is on disk.", advice: Durations);
        requests = Meter.CreateHistogram("tarry.request.duration", "s", "HTTP requests, by route and status.", advice: Durations);
    }

    /// <summary>Its name is this instance's own, so that two services in one process count apart.</summary>
    public Meter Meter { get; } = new($"Tarry.{Guid.NewGuid():N}");

    public void Committed(Commit commit, TimeSpan taken)
    {
        KeyValuePair<string, object?> market = new("market", commit.Market);
        commits.Record(taken.TotalSeconds);
        foreach ((EventType type, int count) in commit.Entries.CountBy(entry => entry.Event.Type))
        {
            events.Add(count, market, new("type", CamelCaseEnum<EventType>.Names[(int)type]));
            Counter<double>? money = type switch { EventType.Charged => takings, EventType.Paid => pay, _ => null };
            money?.Add(commit.Entries.Where(entry => entry.Event.Type == type).Sum(entry => (double)(entry.Event.Amount ?? 0)), market);
        }
    }

    public void Answered(string route, int status, TimeSpan taken) => requests.Record(taken.TotalSeconds, new("route", route), new("status", status));

    public void StoreFailed() => storeFailures.Add(1);

    public void Dispose() => Meter.Dispose();
}
