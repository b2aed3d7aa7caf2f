using System.ComponentModel;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Tarry.Server.Journal;

/// <summary>A market's standing after its last entry. It is written with every commit.</summary>
internal sealed record MarketHeader
{
    /// <summary>The sequence of the last entry.</summary>
    public long Head { get; set; }

    /// <summary>The market's clock. It goes back only with a clockSetBack entry.</summary>
    public DateTime Time { get; set; }

    public int Version { get; set; }

    /// <summary>The entry that holds the current definition.</summary>
    public long PricedBy { get; set; }

    /// <summary>The entry that started the current mechanisms. Earlier quotes and snapshots do not fit them.</summary>
    public long OpenedBy { get; set; }

    /// <summary>The mechanisms' time 0.</summary>
    public DateTime OpenedAt { get; set; }

    /// <summary>The last entry that the snapshots have seen.</summary>
    public long SnapshotBy { get; set; }

    public bool Closed { get; set; }

    public string Currency { get; set; } = "";

    public Totals Totals { get; set; } = new();

    /// <summary>The last entry before the totals, which start afresh with a new currency.</summary>
    public long? TotalsAfter { get; set; }

    /// <summary>Those that a caller has set.</summary>
    public MarketRules? Rules { get; set; }

    /// <summary>Kept for plans that were published since markets have had rules, and so also tells those from the others.</summary>
    public RecentDemand? Demand { get; set; }

    public ClockCorrection? ClockSetBack { get; set; }

    [JsonIgnore]
    public MarketRules RulesInForce => (Demand is null ? MarketRules.Original : MarketRules.ForPlans).With(Rules);
}

/// <summary>The last time that the market's clock was set back: by which entry, from when and to when.</summary>
internal sealed record ClockCorrection(long Sequence, DateTime From, DateTime To);

/// <summary>Everything so far in the market's currency. Each order is served, cancelled, released or still waiting.</summary>
internal sealed record Totals
{
    public long Quotes { get; set; }

    public long Orders { get; set; }

    public long Served { get; set; }

    public long Cancelled { get; set; }

    public long Released { get; set; }

    /// <summary>Among the served.</summary>
    public long Completed { get; set; }

    [Description("Charges, less refunds.")]
    public decimal Takings { get; set; }

    public decimal Refunded { get; set; }

    public decimal Pay { get; set; }

    public decimal Margin => Takings - Pay;

    /// <summary>Over served orders.</summary>
    public double TotalWaitSeconds { get; set; }

    public double LongestWaitSeconds { get; set; }

    public double? MeanWaitSeconds => Served == 0 ? null : TotalWaitSeconds / Served;
}

/// <summary>One mechanism's saved state, and the names of its free providers by their numbers.</summary>
internal sealed record Snapshot(JsonObject Mechanism, Dictionary<long, string> Providers);
