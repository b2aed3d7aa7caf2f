namespace Tarry.Logs.Trips.Names;

/// <summary>What a word in a column's name may mean. <see cref="Vocabulary"/> has the words for each.</summary>
[Flags]
internal enum Sense : ulong
{
    None = 0,

    /// <summary>A word that changes nothing, such as "of".</summary>
    Plain = 1UL << 0,

    /// <summary>A word that shows the column to hold none of the fields, such as "rating".</summary>
    Other = 1UL << 1,

    // What the row is.
    Trip = 1UL << 2,
    Order = 1UL << 3,
    Delivery = 1UL << 4,
    Rental = 1UL << 5,

    // Its stages.
    Purchase = 1UL << 6,
    Request = 1UL << 7,
    Start = 1UL << 8,
    End = 1UL << 9,
    Cancel = 1UL << 10,

    // Times. A stamp is a date with its time.
    Time = 1UL << 11,
    Stamp = 1UL << 12,
    Date = 1UL << 13,
    Day = 1UL << 14,
    Hour = 1UL << 15,
    Weekday = 1UL << 16,
    Month = 1UL << 17,
    Utc = 1UL << 18,
    Local = 1UL << 19,

    // Places. An endpoint, such as "origin", is a stage and a place at once.
    Zone = 1UL << 20,
    Station = 1UL << 21,
    Location = 1UL << 22,
    District = 1UL << 23,
    Region = 1UL << 24,
    Endpoint = 1UL << 25,
    Latitude = 1UL << 26,
    Longitude = 1UL << 27,
    X = 1UL << 28,
    Y = 1UL << 29,
    Position = 1UL << 30,

    // Lengths.
    Distance = 1UL << 31,
    DistanceUnit = 1UL << 32,
    Duration = 1UL << 33,
    TimeUnit = 1UL << 34,
    Wait = 1UL << 35,

    // Money. A listed amount or time is one that was planned; an extra is a tip, toll or tax.
    Fare = 1UL << 36,
    Price = 1UL << 37,
    Fee = 1UL << 38,
    Amount = 1UL << 39,
    Paid = 1UL << 40,
    Pay = 1UL << 41,
    Total = 1UL << 42,
    Final = 1UL << 43,
    Part = 1UL << 44,
    Listed = 1UL << 45,
    Extra = 1UL << 46,
    Mean = 1UL << 47,
    Currency = 1UL << 48,
    MoneyUnit = 1UL << 49,

    // Who. A rider is the provider of a delivery, and the customer of anything else.
    Provider = 1UL << 50,
    Vehicle = 1UL << 51,
    Customer = 1UL << 52,
    Rider = 1UL << 53,
    Venue = 1UL << 54,

    Status = 1UL << 55,
    State = 1UL << 56,
    Id = 1UL << 57,
    Name = 1UL << 58,
    Count = 1UL << 59,
    Trips = 1UL << 60,
    Quantity = 1UL << 61,

    /// <summary>A parcel is collected at its start; elsewhere it is money that is collected.</summary>
    Collection = 1UL << 62,
    Year = 1UL << 63,
}
