namespace Tarry.Logs.Trips;

/// <summary>What a column of a trip log can hold.</summary>
internal enum TripField
{
    RequestTime,
    PickupTime,
    DropoffTime,

    /// <summary>The day, where the time columns hold only a time of day.</summary>
    Date,
    Zone,
    Destination,
    Distance,
    Duration,
    Wait,
    Fare,
    Pay,
    Status,

    /// <summary>Yes or no, where there is no status.</summary>
    Cancelled,
    Driver,
}
