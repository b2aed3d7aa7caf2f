namespace Tarry.Logs.Trips;

/// <summary>Why a row is left out. A row is counted under the first reason that applies.</summary>
internal enum DropReason : byte
{
    None,
    CutOff,
    ExtraCells,

    /// <summary>Only in a file that does not usually leave out empty cells at the end of a row.</summary>
    MissingCells,
    NotChosen,
    NoTime,
    UnreadableTime,
    OutsideWindow,
    UnknownStatus,
    Unfinished,
    UnreadableNumber,
    ZeroCount,
    Refund,

    /// <summary>It has the start, duration, zones and amount of a refund in the same file.</summary>
    Refunded,

    /// <summary>Not for deliveries or rentals, nor where a tenth of the trips are free in a log without statuses.</summary>
    ZeroFare,
    NoMovement,
    LineItem,
    Repeated,
}

/// <summary>What was done to a row that is used. A median is that of the file's first 2,000 rows.</summary>
[Flags]
internal enum Repairs : uint
{
    None = 0,
    NoZone = 1 << 0,
    ZeroDistance = 1 << 1,

    /// <summary>Above both 500 km and 50 medians; or above 10 medians, at over 200 km/h.</summary>
    ImpossibleDistance = 1 << 2,

    /// <summary>
    /// Not positive, too short for an ordinary distance at 200 km/h, or above both 3 hours and 15 medians. A trip of over 10 median
    /// distances may last four times that, a rental a day, and one without a provider a week if its times agree with its duration.
    /// </summary>
    ImpossibleDuration = 1 << 3,

    /// <summary>Not where the times are rounded to quarters of an hour.</summary>
    DurationFromTimes = 1 << 4,
    ClockChange = 1 << 5,
    RequestAfterPickup = 1 << 6,

    /// <summary>Above both 3 hours and 15 medians, which is a booking.</summary>
    ImpossibleWait = 1 << 7,

    /// <summary>Above 200 median fares. The same limit holds for pay.</summary>
    ImpossibleFare = 1 << 8,
    ZeroPay = 1 << 9,
    ImpossiblePay = 1 << 10,
    UnreadableOtherTime = 1 << 11,
    NoStatus = 1 << 12,
    PlaceholderTime = 1 << 13,
    SwappedDate = 1 << 14,
    ZeroCoordinates = 1 << 15,

    /// <summary>
    /// A whole file, if most latitudes are beyond 60° south or 72° north, or if only so its points lie in the zones.
    /// A single point, if only so it is not far.
    /// </summary>
    SwappedCoordinates = 1 << 16,

    /// <summary>Over two squares from any square of one degree that holds 0.5% of the points. If over 5% are, none counts as far.</summary>
    FarCoordinates = 1 << 17,
}

/// <summary>The reasons' names in JSON, and their meanings for people.</summary>
internal static class Reasons
{
    public static string Key<T>(this T value)
        where T : struct, Enum => value.ToString() is var name ? char.ToLowerInvariant(name[0]) + name[1..] : "";

    public static string Explain(this DropReason reason) => reason switch
    {
        DropReason.CutOff => "The file ends in the middle of the row",
        DropReason.ExtraCells => "More cells than the header has",
        DropReason.MissingCells => "Fewer cells than the header has",
        DropReason.NotChosen => "Not among the rows chosen",
        DropReason.NoTime => "No request or pickup time",
        DropReason.UnreadableTime => "A time that cannot be read",
        DropReason.OutsideWindow => "Dated outside the log's time window",
        DropReason.UnknownStatus => "A status that is not known",
        DropReason.Unfinished => "Still open when the log was exported",
        DropReason.UnreadableNumber => "An amount that cannot be read",
        DropReason.ZeroCount => "It counts no trips",
        DropReason.Refund => "A refund: the fare is negative",
        DropReason.Refunded => "The charge that a refund cancels",
        DropReason.ZeroFare => "Completed with a fare of zero",
        DropReason.NoMovement => "No distance, and over within a minute",
        DropReason.LineItem => "A further item of a trip, added to its first",
        DropReason.Repeated => "The same id, start and zones as an earlier row",
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };

    public static string Explain(this Repairs repair) => repair switch
    {
        Repairs.NoZone => $"No zone: counted under \"{Zone.UnknownKey}\"",
        Repairs.ZeroDistance => "Distance of zero or less: taken as missing",
        Repairs.ImpossibleDistance => "Impossible distance: taken as missing",
        Repairs.ImpossibleDuration => "Impossible duration: taken as missing",
        Repairs.DurationFromTimes => "Duration blank: taken from the times",
        Repairs.ClockChange => "Across a clock change: true length used",
        Repairs.RequestAfterPickup => "Request after pickup: wait taken as missing",
        Repairs.ImpossibleWait => "Booked far ahead, or impossible: wait taken as missing",
        Repairs.ImpossibleFare => "Impossible fare: taken as missing",
        Repairs.ZeroPay => "Pay of zero or less: taken as missing",
        Repairs.ImpossiblePay => "Impossible pay: taken as missing",
        Repairs.UnreadableOtherTime => "A second time that cannot be read: taken as missing",
        Repairs.NoStatus => "No status: taken as completed",
        Repairs.PlaceholderTime => "A placeholder for a second time: taken as missing",
        Repairs.SwappedDate => "Day and month exchanged: swapped back",
        Repairs.ZeroCoordinates => "Coordinates of zero: taken as missing",
        Repairs.SwappedCoordinates => "Latitude and longitude exchanged: swapped back",
        Repairs.FarCoordinates => "A point far from all others: taken as missing",
        _ => throw new ArgumentOutOfRangeException(nameof(repair)),
    };
}
