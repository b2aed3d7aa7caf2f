namespace Tarry.Logs.Trips;

/// <summary>
/// One request as a caller holds it, before cleaning. It needs a request or a pickup time.
/// A time whose kind is UTC is an instant; any other is on the local clock.
/// </summary>
internal sealed record TripRow
{
    public DateTime? RequestTime { get; init; }

    public DateTime? PickupTime { get; init; }

    public DateTime? DropoffTime { get; init; }

    public string? Zone { get; init; }

    public string? Destination { get; init; }

    /// <summary>In <see cref="TripLogOptions.DistanceUnit"/>.</summary>
    public double? Distance { get; init; }

    public TimeSpan? Duration { get; init; }

    public TimeSpan? Wait { get; init; }

    public double? Fare { get; init; }

    public double? Pay { get; init; }

    public TripStatus Status { get; init; }

    public string? Driver { get; init; }
}
