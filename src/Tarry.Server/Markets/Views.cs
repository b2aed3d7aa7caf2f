using System.ComponentModel;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

/// <summary>A menu, made from one state of a market.</summary>
internal sealed record Quote
{
    public required string Id { get; init; }

    public required string Market { get; init; }

    [Description("The version of the market that made it.")]
    public required int Version { get; init; }

    public string? Zone { get; init; }

    [Description("The log's own zone, where zone is a pool of several.")]
    public string? Place { get; init; }

    public required MarketSide Side { get; init; }

    public required string Currency { get; init; }

    [Description("The unit of expectedWait and longWait.")]
    public required string TimeUnit { get; init; }

    public required DateTime QuotedAt { get; init; }

    public required DateTime ExpiresAt { get; init; }

    [Description("In a shortage, under live prices: what the planned price was multiplied by.")]
    public double? PriceFactor { get; init; }

    [Description("Likewise: what is added to the provider's pay, whatever the trip's length.")]
    public decimal? Bonus { get; init; }

    [Description("Why there are no options.")]
    public string? Reason { get; init; }

    [Description("Set where the plan has no price for this point or hour, and its fallback is used. It says which.")]
    public string? Fallback { get; init; }

    public required IReadOnlyList<QuoteOption> Options { get; init; }
}

internal sealed record QuoteOption
{
    public required string Id { get; init; }

    public required string Label { get; init; }

    [Description("The most that a buyer is charged, or the least that a seller is paid.")]
    public required decimal Price { get; init; }

    [Description("In the quote's timeUnit; null where it is unbounded or unknown.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public required double? ExpectedWait { get; init; }

    public double? ExpectedWaitSeconds { get; init; }

    [Description("The wait that nine in ten do not exceed.")]
    public double? LongWait { get; init; }

    [Description("The average charge if served, where waiting lowers it.")]
    public decimal? ExpectedCharge { get; init; }

    public double? ServiceProbability { get; init; }

    public double? SharingProbability { get; init; }

    [Description("How the price comes about and what is promised, in a customer's words.")]
    public required string Why { get; init; }
}

[JsonConverter(typeof(CamelCaseEnum<ProviderStatus>))]
internal enum ProviderStatus
{
    Free,

    /// <summary>Given orders on arrival, and no longer free.</summary>
    Dispatched,
    Left,

    /// <summary>The market serves without being told of providers.</summary>
    Unneeded,
}

internal sealed record Provider(
    string Id,
    ProviderStatus Status,
    string? Zone = null,
    [property: Description("The orders to serve, when dispatched.")] IReadOnlyList<string>? Orders = null,
    [property: Description("The log's own zone, where zone is a pool of several.")] string? Place = null);

internal sealed record SupplyReceipt(
    [property: Description("When the counts lapse, unless they are reported again.")] DateTime HoldsUntil,
    [property: Description("Those that the plan does not have. Their counts were not taken.")] IReadOnlyList<string> UnknownZones);

/// <summary>A market at a glance.</summary>
internal sealed record Market
{
    public required string Name { get; init; }

    [Description("The scenario's model, or \"plan\".")]
    public required string Model { get; init; }

    public required string Title { get; init; }

    [Description("Counts from 1, and goes up with each re-pricing.")]
    public required int Version { get; init; }

    public required string Currency { get; init; }

    public required string TimeUnit { get; init; }

    [Description("The model's time 0.")]
    public required DateTime OpenedAt { get; init; }

    [Description("The time of this state.")]
    public required DateTime Time { get; init; }

    [Description("The last event's sequence.")]
    public required long Sequence { get; init; }

    [Description("Whether orders wait until providers are posted.")]
    public required bool NeedsProviders { get; init; }

    public required int Waiting { get; init; }

    public required int FreeProviders { get; init; }

    [Description("The model's own state, such as collective value and its threshold.")]
    public required IReadOnlyList<MarketGauge> Gauges { get; init; }

    public required Totals Totals { get; init; }

    public required MarketRules Rules { get; init; }

    [Description("A plan refuses longer trips.")]
    public double? LongestDistance { get; init; }

    public MarketDrift? Drift { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public IReadOnlyList<Order>? RecentOrders { get; init; }

    [Description("A plan's zones. Lists leave them out.")]
    public IReadOnlyList<MarketZone>? Zones { get; init; }

    [Description("What prices the market. Lists leave it out.")]
    public JsonObject? Scenario { get; init; }
}

internal sealed record MarketGauge(string Name, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Value, bool IsMoney);

internal sealed record MarketZone(string Name, int Waiting, int FreeProviders)
{
    [Description("As last reported, while that holds.")]
    public double? ReportedIdle { get; init; }

    [Description("Its part of the market's drift, as is forecast.")]
    public int? Orders { get; init; }

    public double? Forecast { get; init; }
}

/// <summary>A plan's orders beside its own forecast, over the last 24 clock hours or since it was published.</summary>
internal sealed record MarketDrift(
    DateTime From,
    int Orders,
    double Forecast,
    [property: Description("Orders over forecast.")] double? Ratio = null,
    [property: Description("The ratio's standard error if orders came independently. Real days vary more.")] double? StandardError = null);

internal sealed record MarketList(
    IReadOnlyList<Market> Markets,
    [property: Description("Markets that did not answer in time, such as those still being solved after a restart.")]
    IReadOnlyList<string> Unavailable,
    [property: Description("The \"after\" of the next page, if there is one.")] string? Next = null);

internal sealed record EventPage(
    IReadOnlyList<LiveEvent> Events,
    [property: Description("The \"from\" of the next page.")] long Next,
    [property: Description("Whether the journal already goes on after this page.")] bool More,
    [property: Description("The \"after\" of the next page. Unlike next, it is refused by a journal that was restored since.")]
    string? Cursor = null);

internal sealed record MarketVersion(
    int Version,
    DateTime PublishedAt,
    string Model,
    [property: Description("Where it was given apart from the plan.")] string? TimeZone = null,
    [property: Description("After a rollback: the version that this one repeats.")] int? Restores = null);

internal sealed record VersionList(
    IReadOnlyList<MarketVersion> Versions,
    [property: Description("The \"before\" of the next page, if there is one.")] int? Next = null);

internal sealed record Health(
    string Status, [property: Description("The active nodes that this one knows of, itself among them.")] int Nodes);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Quote))]
[JsonSerializable(typeof(Provider))]
[JsonSerializable(typeof(MarketList))]
[JsonSerializable(typeof(EventPage))]
[JsonSerializable(typeof(VersionList))]
[JsonSerializable(typeof(SupplyReceipt))]
[JsonSerializable(typeof(Health))]
[JsonSerializable(typeof(Problem))]
internal sealed partial class ViewJson : JsonSerializerContext;
