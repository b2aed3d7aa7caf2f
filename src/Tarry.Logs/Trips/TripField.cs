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

    /// <summary>Read only where <see cref="TripLogOptions.ReadCustomers"/> asks for it.</summary>
    Customer,

    /// <summary>The trip's own id, which shows repeats and line items.</summary>
    Id,

    /// <summary>How many trips the row stands for.</summary>
    Count,
    Currency,

    /// <summary>When the request was cancelled, where there is no status; empty for the others.</summary>
    CancelTime,

    /// <summary>With a month and a year, or with <see cref="TripLogOptions.Month"/>, in place of a date.</summary>
    DayOfMonth,
    Month,
    Year,

    /// <summary>With <see cref="TripLogOptions.Days"/>, in place of a date.</summary>
    Weekday,

    /// <summary>A latitude and its longitude may share a column of points.</summary>
    PickupLatitude,
    PickupLongitude,
    DropoffLatitude,
    DropoffLongitude,
}
