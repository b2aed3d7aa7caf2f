using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

internal enum DayKind
{
    Weekday,
    Weekend,
}

/// <summary>One zone in one band of weekday or weekend hours.</summary>
internal sealed record StoredCell
{
    /// <summary>A smaller change counts as none.</summary>
    public const double Noticeable = 0.005;

    /// <summary>The key of one of the plan's zones.</summary>
    public required string Zone { get; init; }

    public required DayKind Days { get; init; }

    /// <summary>Hours of the day, from 0 to 23.</summary>
    public required IReadOnlyList<int> Hours { get; init; }

    public double HoursPerWeek { get; init; }

    public CellFigures Today { get; init; } = new() { Price = 0, Wage = 0 };

    public required CellFigures Planned { get; init; }

    /// <summary>The guardrails that it touches.</summary>
    public IReadOnlyList<Guardrail> LimitedBy { get; init; } = [];

    /// <summary>The guardrails that gave way to others here.</summary>
    public IReadOnlyList<Guardrail> Broken { get; init; } = [];

    /// <summary>Whether it keeps today's terms because the log has too few trips.</summary>
    public bool Held { get; init; }

    public Survival Survives { get; init; } = new(null, null);

    /// <summary>Why its price and pay change, in a few words.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Why { get; init; }

    public required CellMeasures Measured { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CellFleet? Fleet { get; init; }

    /// <summary>The most that the guardrails allow for the average trip.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CellCeiling? Highest { get; init; }

    public required Rates Rates { get; init; }

    /// <summary>A workforce scenario in hours, with the planned price and wage per unit of distance.</summary>
    public EmbeddedJson? Scenario { get; init; }

    public required IReadOnlyList<StoredMenu> Menus { get; init; }

    public IReadOnlyList<MenuRefusal> MenusRefused { get; init; } = [];

    [JsonIgnore]
    public bool IsWeekend => Days == DayKind.Weekend;

    [JsonIgnore]
    public double PriceChange => Today.Price > 0 ? (Planned.Price / Today.Price) - 1 : 0;

    [JsonIgnore]
    public double WageChange => Today.Wage > 0 ? (Planned.Wage / Today.Wage) - 1 : 0;

    /// <summary>"07–10".</summary>
    [JsonIgnore]
    public string HoursLabel => Wording.Words.Hours(Hours);

    /// <summary>"weekdays 07–10".</summary>
    [JsonIgnore]
    public string When => $"{(IsWeekend ? "weekends" : "weekdays")} {HoursLabel}";

    /// <summary>−1, 0 or 1.</summary>
    public static int Direction(double change) => Math.Abs(change) < Noticeable ? 0 : Math.Sign(change);

    /// <summary>The average trip's price where no distance is given.</summary>
    public double PriceFor(double? distance, double? minutes = null) =>
        distance is { } length ? Rates.PriceFor(length, minutes) : Planned.Price;

    /// <summary>With the pay floors applied.</summary>
    public double WageFor(double? distance, double? minutes = null) =>
        distance is { } length ? Rates.WageFor(length, minutes) : Planned.Wage;
}

/// <summary>A cell at rest under one price and wage.</summary>
internal sealed record CellFigures
{
    /// <summary>For the average trip, as is the wage.</summary>
    public required double Price { get; init; }

    public required double Wage { get; init; }

    /// <summary>Per hour.</summary>
    public double Trips { get; init; }

    public double PayoutRatio => Price > 0 ? Wage / Price : 0;

    /// <summary>At work, on average.</summary>
    public double Providers { get; init; }

    /// <summary>Null where the model expects no trade, as is the wait.</summary>
    public double? Utilization { get; init; }

    public double? WaitMinutes { get; init; }
}

/// <summary>Whether each change points the same way under every doubt; null where there is no change.</summary>
internal sealed record Survival(bool? Price, bool? Wage);

/// <summary>What the log shows of a cell. An amount that the log lacks is null.</summary>
internal sealed record CellMeasures
{
    /// <summary>Completed trips.</summary>
    public long Rows { get; init; }

    /// <summary>Of the average trip, as are the next two.</summary>
    public double? Distance { get; init; }

    public double? DurationMinutes { get; init; }

    public double? WaitMinutes { get; init; }

    /// <summary>Per hour, as are the next two.</summary>
    public double Cancelled { get; init; }

    public double Unserved { get; init; }

    public double? Providers { get; init; }
}

/// <summary>A cell's part in its fleet, under the plan.</summary>
/// <param name="IdleProviders">Waiting for a job here, on average.</param>
/// <param name="NetInflow">Trips an hour that end here, less those that start here.</param>
/// <param name="ProviderValue">What a provider who becomes free here is worth beyond one elsewhere in the fleet, in money.</param>
/// <param name="DemandElasticity">As taken for this cell.</param>
internal sealed record CellFleet(double IdleProviders, double NetInflow, double ProviderValue, double DemandElasticity);

internal sealed record CellCeiling(double Price, double Wage);
