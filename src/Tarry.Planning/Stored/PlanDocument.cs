using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

/// <summary>
/// A plan, as plan.json holds it: each property of these records is a name in the file. Within a format version, names may be added
/// but never changed or removed. Only what serving needs is required, and a name that was added later is left out where it is null.
/// </summary>
internal sealed record PlanDocument
{
    public const int CurrentVersion = 1;

    public int FormatVersion { get; init; } = CurrentVersion;

    /// <summary>A code such as USD; null where the log did not tell.</summary>
    public string? Currency { get; init; }

    /// <summary>"mile" or "km"; null where the log did not tell.</summary>
    public string? DistanceUnit { get; init; }

    /// <summary>Where the hours are local to, such as America/New_York; null where the log did not tell.</summary>
    public string? TimeZone { get; init; }

    public required IReadOnlyList<DayOfWeek> Weekend { get; init; }

    public IReadOnlyList<string> Summary { get; init; } = [];

    public bool Thin { get; init; }

    /// <summary>These are among the <see cref="Warnings"/>.</summary>
    public IReadOnlyList<string> Conflicts { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public WeekTotals Today { get; init; } = new();

    public WeekTotals Planned { get; init; } = new();

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Outlook? Outlook { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FleetSummary? Fleet { get; init; }

    /// <summary>No trip in the log was longer.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LongestDistance { get; init; }

    public OrderedDictionary<string, PlanInput> Assumptions { get; init; } = [];

    /// <summary>As they were given, without defaults.</summary>
    public EmbeddedJson? Settings { get; init; }

    public IReadOnlyList<GuardrailCost> Guardrails { get; init; } = [];

    public Sensitivity Sensitivity { get; init; } = new();

    public MenuSummary Menus { get; init; } = new();

    public Backtest Backtest { get; init; } = new();

    public SearchAccuracy Accuracy { get; init; } = new();

    public required IReadOnlyList<StoredZone> Zones { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<StoredShape>? Shapes { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public QuoteFallback? Fallback { get; init; }

    /// <summary>As <c>tarry inspect --json</c> prints it.</summary>
    public EmbeddedJson? Log { get; init; }

    /// <summary>Last, so that they can be written one to a line.</summary>
    public required IReadOnlyList<StoredCell> Cells { get; init; }
}

/// <summary>Sums over the cells for an average week.</summary>
internal sealed record WeekTotals
{
    /// <summary>Takings less pay.</summary>
    public double Profit { get; init; }

    public double Trips { get; init; }

    public double Pay { get; init; }

    /// <summary>Hours at work, busy or not.</summary>
    public double ProviderHours { get; init; }

    public double Takings => Profit + Pay;

    /// <summary>Each trip counted at today's price of its cell.</summary>
    public double FareWeightedTrips { get; init; }

    /// <summary>The mean over trips.</summary>
    public double WaitMinutes { get; init; }

    [JsonIgnore]
    public double EarningsPerHour => ProviderHours > 0 ? Pay / ProviderHours : 0;
}

/// <summary>How well the search for prices ended.</summary>
internal sealed record SearchAccuracy
{
    public bool Converged { get; init; }

    /// <summary>The last move of any price or pay, as a share of it.</summary>
    public double EstimatedError { get; init; }

    public int Iterations { get; init; }

    /// <summary>The largest share by which any cell's market, at today's price and pay, misses today's trips.</summary>
    public double CalibrationError { get; init; }
}
