using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Tarry.Server.Journal;

[JsonConverter(typeof(CamelCaseEnum<OrderStatus>))]
internal enum OrderStatus
{
    Waiting,
    Served,
    Cancelled,

    /// <summary>Let go by the market, uncharged.</summary>
    Released,

    /// <summary>Served, and reported as finished.</summary>
    Completed,
}

/// <summary>An accepted quote, as it is stored and as clients read it. Only its market's ledger changes it.</summary>
internal sealed record Order
{
    public string Id { get; set; } = "";

    public OrderStatus Status { get; set; }

    public string Market { get; set; } = "";

    [Description("The version of the market that made the quote.")]
    public int Version { get; set; }

    public string Quote { get; set; } = "";

    public string Option { get; set; } = "";

    public MarketSide Side { get; set; }

    public string? Zone { get; set; }

    [Description("The log's own zone, where zone is a pool of several.")]
    public string? Place { get; set; }

    [Description("As quoted: the most that a buyer is charged, or the least that a seller is paid.")]
    public decimal Price { get; set; }

    public string Currency { get; set; } = "";

    [Description("As quoted, in the market's time unit.")]
    public double? ExpectedWait { get; set; }

    public DateTime PlacedAt { get; set; }

    [Description("When it is released if it still waits.")]
    public DateTime? ExpiresAt { get; set; }

    [Description("True while its menu holds it back, so that it cannot be assigned. A ready event ends that.")]
    public bool? Held { get; set; }

    [Description("When it was served, cancelled or released.")]
    public DateTime? ClosedAt { get; set; }

    [Description("What the buyer was charged.")]
    public decimal? Charge { get; set; }

    [Description("What the seller was paid, or this buyer's share of what the provider was paid.")]
    public decimal? Pay { get; set; }

    [Description("Who serves the buyer: a provider, or a seller's order.")]
    public string? Provider { get; set; }

    [Description("Why it was released.")]
    public string? Reason { get; set; }

    public DateTime? CompletedAt { get; set; }

    [Description("As reported on completion.")]
    public double? Distance { get; set; }

    [Description("As reported on completion.")]
    public double? Minutes { get; set; }

    [Description("How much of the charge has been given back.")]
    public decimal? Refunded { get; set; }
}
