using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Tarry.Server.Journal;

// Journals hold these by name, and clients read them. Add to them, but never rename one.
[JsonConverter(typeof(CamelCaseEnum<EventType>))]
internal enum EventType
{
    Priced,
    Closed,
    Quoted,
    Ordered,
    Refused,
    Served,
    Charged,
    Paid,
    Cancelled,
    Released,
    ProviderArrived,
    ProviderLeft,
    ClockSetBack,
    RulesSet,
    StateSaved,
    Ready,
    Completed,
    Refunded,
    SupplyReported,
    ExperimentStarted,
    ExperimentStopped,
}

[JsonConverter(typeof(CamelCaseEnum<MarketSide>))]
internal enum MarketSide
{
    Buyer,
    Seller,
}

/// <summary>Something that happened in a live market, as clients read it.</summary>
internal sealed record LiveEvent
{
    [Description("Counts this market's events from 1, without gaps.")]
    public long Sequence { get; set; }

    public EventType Type { get; set; }

    [Description("When it happened or fell due, in UTC.")]
    public DateTime Time { get; set; }

    [Description("With priced and quoted: the market's version.")]
    public int? Version { get; set; }

    [Description("With priced, after a rollback: the version that is restored.")]
    public int? Restores { get; set; }

    [Description("With rulesSet: those that were changed.")]
    public MarketRules? Rules { get; set; }

    [Description("With experimentStarted and experimentStopped: its id.")]
    public string? Experiment { get; set; }

    [Description("With quoted, under an experiment: such as price-high, or several with spaces between.")]
    public string? Arm { get; set; }

    [Description("With priced, as are timeUnit and warnings.")]
    public string? Model { get; set; }

    [Description("With priced, charged, paid and refunded.")]
    public string? Currency { get; set; }

    public string? TimeUnit { get; set; }

    public IReadOnlyList<string>? Warnings { get; set; }

    [Description("Where there is one, except with events about money or the whole market.")]
    public string? Zone { get; set; }

    [Description("The log's own zone, where zone is a pool of several.")]
    public string? Place { get; set; }

    [Description("With supplyReported: the idle providers, by zone.")]
    public IReadOnlyDictionary<string, double>? Idle { get; set; }

    [Description("With quoted, in a shortage: what the planned price was multiplied by.")]
    public double? PriceFactor { get; set; }

    [Description("With quoted, in a shortage: what is added to the provider's pay.")]
    public decimal? Bonus { get; set; }

    [Description("With quoted and refused.")]
    public string? Quote { get; set; }

    [Description("With quoted, as are the options.")]
    public DateTime? ExpiresAt { get; set; }

    [Description("With quoted and ordered.")]
    public MarketSide? Side { get; set; }

    public IReadOnlyList<QuotedOption>? Options { get; set; }

    [Description("With every event about one order. Paid has it for a seller, whose order ends with it, and in a correction.")]
    public string? Order { get; set; }

    [Description("With ordered and refused.")]
    public string? Option { get; set; }

    [Description("With ordered: the quoted price.")]
    public decimal? Price { get; set; }

    [Description("With served, paid, completed, providerArrived and providerLeft. In a matching market it is the seller's order.")]
    public string? Provider { get; set; }

    [Description("With charged, paid and refunded. After a completed event, the first two are corrections, and may be negative.")]
    public decimal? Amount { get; set; }

    [Description("With refused, released, refunded, clockSetBack, experimentStopped, corrections, and providers moved or dismissed.")]
    public string? Reason { get; set; }

    [Description("With quoted, as in the quote.")]
    public string? Fallback { get; set; }
}

/// <summary>One option of a journalled quote. The wait is in the market's time unit.</summary>
internal sealed record QuotedOption(string Id, decimal Price, double? ExpectedWait);
