namespace Tarry.Logs.Trips;

internal enum TripStatus : byte
{
    Completed,
    Cancelled,

    /// <summary>No provider was found.</summary>
    Unserved,
}

/// <summary>
/// One request from a log. An amount that is missing or implausible is NaN, and the trip still counts as a trip.
/// Amounts are seldom missing at random, so take a ratio over the trips that have both its parts.
/// </summary>
internal readonly record struct Trip
{
    /// <summary>Stands for a missing destination, driver or customer.</summary>
    public const int None = -1;

    /// <summary>Local wall-clock time of the pickup where the row has it, else of the request.</summary>
    public DateTime Start { get; init; }

    /// <summary>Local wall-clock time of the request; equal to <see cref="Start"/> where the row has none, or an implausible one.</summary>
    public DateTime Request { get; init; }

    /// <summary>In <see cref="LogSummary.DistanceUnit"/>; above 0.</summary>
    public double Distance { get; init; }

    /// <summary>Seconds that really passed from the start to the drop-off; above 0.</summary>
    public double Duration { get; init; }

    /// <summary>Seconds from request to pickup; 0 or more.</summary>
    public double Wait { get; init; }

    /// <summary>
    /// Above 0, or 0 in a log whose trips may be free. For a request that was not completed, it may be a quote or a fee.
    /// </summary>
    public double Fare { get; init; }

    /// <summary>What the provider got; above 0.</summary>
    public double Pay { get; init; }

    /// <summary>A place in <see cref="LogSummary.Zones"/>; never missing.</summary>
    public int Zone { get; init; }

    /// <summary>A place in <see cref="LogSummary.Zones"/>, or <see cref="None"/>.</summary>
    public int Destination { get; init; }

    /// <summary>From 0 up, the same in all files of a log, or <see cref="None"/>.</summary>
    public int Driver { get; init; }

    /// <summary>For <see cref="TripLog.CustomerId"/>, or <see cref="None"/>.</summary>
    public int Customer { get; init; }

    public TripStatus Status { get; init; }
}
