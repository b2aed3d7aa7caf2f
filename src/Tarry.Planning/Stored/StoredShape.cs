using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

/// <summary>The ground that a zone of the log covers. The zone may have had no trips, and then no price.</summary>
internal sealed record StoredShape
{
    [JsonPropertyName("zone")]
    public required string Key { get; init; }

    public string? Name { get; init; }

    /// <summary>A MULTIPOLYGON in well-known text, longitude first.</summary>
    public required string Outline { get; init; }
}

/// <summary>A point or an hour without a price gets that of the nearest zone or hour that has one.</summary>
/// <param name="WithinKm">How far a point may be from that zone.</param>
internal sealed record QuoteFallback(double WithinKm);
