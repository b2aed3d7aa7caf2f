using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

/// <summary>A change as a share of today's amount, with its range over sampling error and every doubt.</summary>
internal sealed record ShareRange(double Estimate, double Low, double High);

/// <summary>What the plan should bring, and how sure that is.</summary>
internal sealed record Outlook
{
    /// <summary>Null where today's profit is not above 0, so that a share of it means nothing.</summary>
    public ShareRange? ProfitChange { get; init; }

    /// <summary>The same in money a week.</summary>
    public ShareRange ProfitGain { get; init; } = new(0, 0, 0);

    /// <summary>Weighted by today's fares.</summary>
    public ShareRange TripsChange { get; init; } = new(0, 0, 0);

    public ShareRange ProviderHoursChange { get; init; } = new(0, 0, 0);

    /// <summary>Where elasticities were measured over a short horizon: the change of profit under all of the usual doubt.</summary>
    public ShareRange? LongRunProfitChange { get; init; }

    /// <summary>Whether the range reaches zero.</summary>
    public bool NeedsTest { get; init; }

    /// <summary>The key, among the assumptions, of the unmeasured input that moves the gain most.</summary>
    public string? MattersMost { get; init; }
}

/// <summary>The plan in other worlds.</summary>
internal sealed record Sensitivity
{
    public SurvivalCount Prices { get; init; }

    public SurvivalCount Wages { get; init; }

    public IReadOnlyList<SensitivityCase> Cases { get; init; } = [];
}

/// <summary>How many cells change, and how many of those changes point the same way in every world.</summary>
internal readonly record struct SurvivalCount(int Changes, int Surviving);

/// <summary>The plan in a world with other inputs.</summary>
/// <param name="Name">That world, in a few words.</param>
/// <param name="DemandElasticity">Below 0.</param>
/// <param name="SupplyElasticity">Above 0.</param>
/// <param name="Today">Today's totals as calibrated there.</param>
/// <param name="Planned">What the plan's own prices and pay would bring there.</param>
internal sealed record SensitivityCase(string Name, double DemandElasticity, double SupplyElasticity, WeekTotals Today, WeekTotals Planned)
{
    /// <summary>The key of the one input that differs there; null where several do.</summary>
    [JsonIgnore]
    public string? Input { get; init; }

    [JsonIgnore]
    public double Gain => Planned.Profit - Today.Profit;
}
