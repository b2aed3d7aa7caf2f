using System.ComponentModel;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Tarry.Server.Journal;

[JsonConverter(typeof(CamelCaseEnum<Dispatcher>))]
internal enum Dispatcher
{
    /// <summary>Providers have been posted, so those who are free are known.</summary>
    Tarry,

    /// <summary>They have only been assigned.</summary>
    Caller,
}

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

    /// <summary>When its plan was published. Null for a scenario, and for a plan from before markets had rules.</summary>
    public DateTime? PlanSince { get; set; }

    /// <summary>Null until a provider has been posted or assigned.</summary>
    public Dispatcher? Dispatcher { get; set; }

    public ClockCorrection? ClockSetBack { get; set; }

    public ExperimentStanding? Experiment { get; set; }

    [JsonIgnore]
    public MarketRules RulesInForce => (PlanSince is null ? MarketRules.Original : MarketRules.ForPlans).With(Rules);

    [JsonIgnore]
    public bool DispatchesByPlace => !(Rules?.DispatchByPool ?? PlanSince is null);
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

/// <summary>One lane's saved state.</summary>
/// <param name="Mechanism">As it saved itself.</param>
/// <param name="Providers">The names of its free providers, by their numbers.</param>
/// <param name="Places">Where in a pool they are.</param>
/// <param name="Demand">Its orders of the last day.</param>
/// <param name="Reports">The caller's counts of idle providers, by place.</param>
internal sealed record Snapshot(
    JsonObject Mechanism,
    Dictionary<long, string> Providers,
    Dictionary<long, string>? Places = null,
    RecentDemand? Demand = null,
    Dictionary<string, IdleReport>? Reports = null);

internal sealed record IdleReport(double Idle, DateTime Time)
{
    /// <summary>A reporter that has stopped must not hold prices up.</summary>
    public static readonly TimeSpan Life = TimeSpan.FromMinutes(5);

    public bool HoldsAt(DateTime now) => now >= Time && now - Time <= Life;
}
