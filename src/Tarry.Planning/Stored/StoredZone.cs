using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

/// <summary>A zone of a plan: a zone of the log, or a pool of its thin zones.</summary>
internal sealed record StoredZone
{
    /// <summary>As the log spells it, or for a pool such as "other-1".</summary>
    [JsonPropertyName("zone")]
    public required string Key { get; init; }

    public required string Label { get; init; }

    public required IReadOnlyList<ZoneMember> Members { get; init; }

    /// <summary>Its fleet's place in <see cref="FleetSummary.Fleets"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Fleet { get; init; }

    [JsonIgnore]
    public bool IsPooled => Members.Count > 1;
}

/// <summary>A zone of the log.</summary>
internal sealed record ZoneMember
{
    [JsonPropertyName("zone")]
    public required string Key { get; init; }

    public string? Name { get; init; }

    /// <summary>The log's zones from which a provider of the same fleet can come in good time, the nearest first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Neighbours { get; init; }
}
