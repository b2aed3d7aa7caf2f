using System.Net;
using Microsoft.Extensions.Logging;
using Tarry.Server.Journal;

namespace Tarry.Server.Settings;

/// <summary>How a service runs.</summary>
internal sealed record ServiceOptions
{
    public const string DefaultUrl = "http://127.0.0.1:5080";
    public const string DefaultDataFolder = "tarry-data";
    public const string ArchiveFolderName = "archive";
    public const int DefaultQuoteSeconds = 120;
    public const int DefaultFailoverSeconds = 4;

    public IReadOnlyList<string> Urls { get; init; } = [DefaultUrl];

    /// <summary>Not used with <see cref="Postgres"/> or <see cref="Demo"/>.</summary>
    public string DataFolder { get; init; } = DefaultDataFolder;

    /// <summary>The connection that makes this a node of a cluster.</summary>
    public string? Postgres { get; init; }

    /// <summary>Where other nodes reach this one. Port 0 is any free one.</summary>
    public IPEndPoint NodeAddress { get; init; } = new(IPAddress.Loopback, 0);

    /// <summary>How long a node may be silent before the others take over its markets.</summary>
    public TimeSpan Failover { get; init; } = TimeSpan.FromSeconds(DefaultFailoverSeconds);

    /// <summary>The keys with full rights. Without any keys, every caller has them.</summary>
    public IReadOnlyList<string> ApiKeys { get; init; } = [];

    /// <summary>The keys that may only quote, order and cancel.</summary>
    public IReadOnlyList<string> QuoteKeys { get; init; } = [];

    /// <summary>Where callers reach the service through a proxy.</summary>
    public Uri? PublicUrl { get; init; }

    /// <summary>How long events stay in the store before they are archived; for ever if null.</summary>
    public TimeSpan? Retention { get; init; }

    public string? ArchiveFolder { get; init; }

    public string ArchivePath => ArchiveFolder ?? Path.Combine(DataFolder, ArchiveFolderName);

    /// <summary>Host names that callers may use, beyond the service's own.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>Simulated customers, in a data folder that is deleted at the end.</summary>
    public bool Demo { get; init; }

    /// <summary>A market to create or re-price before the first request.</summary>
    public Publication? Publish { get; init; }

    public TimeSpan QuoteLife { get; init; } = TimeSpan.FromSeconds(DefaultQuoteSeconds);

    public ServiceLimits Limits { get; init; } = new();

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public TimeProvider Clock { get; init; } = TimeProvider.System;
}

internal sealed record Publication(string Market, Definition Definition)
{
    /// <summary>Publish it even if it is unchanged, or moves prices far.</summary>
    public bool Confirmed { get; init; }

    public MarketRules Rules { get; init; } = MarketRules.None;
}

/// <summary>What a node refuses at once.</summary>
internal sealed record ServiceLimits
{
    public const int DefaultRate = 50_000;
    public const int DefaultMarkets = 1000;
    public const int DefaultSolveSeconds = 120;

    public const int RequestBytes = 16 * 1024;
    public const int ScenarioBytes = 1024 * 1024;
    public const int PlanBytes = 64 * 1024 * 1024;
    public const int QueuedPerMarket = 10_000;
    public const int Streams = 256;

    /// <summary>Requests a second, for each key.</summary>
    public int Rate { get; init; } = DefaultRate;

    public int Markets { get; init; } = DefaultMarkets;

    /// <summary>Waiting orders in one market, and likewise its free providers.</summary>
    public int Waiting { get; init; } = 100_000;

    public TimeSpan SolveTime { get; init; } = TimeSpan.FromSeconds(DefaultSolveSeconds);

    /// <summary>Solves that run or wait their turn.</summary>
    public int Solves { get; init; } = 64;
}
