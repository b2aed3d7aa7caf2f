using Tarry.Logs.Trips;

namespace Tarry.Planning;

/// <summary>What a plan is made from. Set one of <see cref="Logs"/> and <see cref="Trips"/>.</summary>
public sealed record PlanData
{
    /// <summary>Paths of trip logs.</summary>
    public IReadOnlyList<string> Logs { get; init; } = [];

    /// <summary>Trips from memory. They are gone through once, and cleaned as a file's are.</summary>
    public IEnumerable<LoggedTrip>? Trips { get; init; }

    /// <summary>Paths of logs of offers, as for <c>--offers</c>.</summary>
    public IReadOnlyList<string> Offers { get; init; } = [];

    /// <summary>The offers' columns that vary at random, as for <c>--instrument</c>.</summary>
    public IReadOnlyList<string> Instruments { get; init; } = [];

    /// <summary>The path of an experiment's results.json.</summary>
    public string? Experiment { get; init; }
}

/// <summary>One request. A time whose kind is UTC is an instant; any other is on the local clock.</summary>
public sealed record LoggedTrip
{
    /// <summary>When the customer asked.</summary>
    public required DateTime RequestTime { get; init; }

    /// <summary>Where the trip starts.</summary>
    public string? Zone { get; init; }

    /// <summary>The zone in which it ends.</summary>
    public string? Destination { get; init; }

    /// <summary>In the unit of the setting <c>log.distanceUnit</c>, or in any one unit.</summary>
    public double? Distance { get; init; }

    /// <summary>From the request to the pickup.</summary>
    public TimeSpan? Wait { get; init; }

    /// <summary>From the pickup to the drop-off.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>What the customer paid.</summary>
    public decimal? Fare { get; init; }

    /// <summary>What the provider got.</summary>
    public decimal? Pay { get; init; }

    /// <summary>Any text that tells one provider from another.</summary>
    public string? Provider { get; init; }

    /// <summary>Whether no provider was found. Leave cancelled requests out.</summary>
    public bool Unserved { get; init; }

    internal TripRow ToRow() => new()
    {
        RequestTime = RequestTime,
        PickupTime = RequestTime + Wait,
        Zone = Zone,
        Destination = Destination,
        Distance = Distance,
        Duration = Duration,
        Fare = (double?)Fare,
        Pay = (double?)Pay,
        Driver = Provider,
        Status = Unserved ? TripStatus.Unserved : TripStatus.Completed,
    };
}
