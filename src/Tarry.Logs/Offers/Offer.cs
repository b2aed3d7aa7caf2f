using System.Runtime.InteropServices;

namespace Tarry.Logs.Offers;

/// <summary>One price put to one customer, and the answer. Ids count from 0 within the log, and −1 is "not known".</summary>
[StructLayout(LayoutKind.Auto)]
internal struct Offer
{
    public double Price { get; set; }

    /// <summary>In the log's <see cref="WaitUnit"/>; 0 in a log without waits.</summary>
    public double Wait { get; set; }

    public bool Accepted { get; set; }

    /// <summary>The local hour of day.</summary>
    public sbyte Hour { get; set; }

    /// <summary>The local date and time, in milliseconds since the start of year 1; 0 without a date.</summary>
    public long Time { get; set; }

    public int Option { get; set; }

    public int Customer { get; set; }

    public int Zone { get; set; }

    /// <summary>The length of the trip, in any unit; known only if above 0.</summary>
    public float Distance { get; set; }

    /// <summary>Of the pickup, to about a metre, as is the longitude; NaN where it is not known.</summary>
    public float Latitude { get; set; }

    public float Longitude { get; set; }

    /// <summary>How many like offers, with this answer, it stands for; 1 unless set.</summary>
    public int Count { readonly get => field + 1; set => field = value - 1; }
}

/// <summary>A row as it was read, before it is known whether it is used.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct OfferRow
{
    public Offer Offer;
    public int Quote;
    public OfferDrop Drop;

    /// <summary>The row stands for "none of these", and is no offer.</summary>
    public bool IsDeclineOption;

    /// <summary>It comes from the same line as the row before, which had several options or both answers.</summary>
    public bool SharesLine;
    public int File;
    public long Line;
}

internal enum OfferField
{
    Price,
    Accepted,
    Wait,
    Quote,
    Option,
    Customer,
    Available,
    Zone,
    Time,
    Distance,
    Count,
    Declined,
    Currency,
    Latitude,
    Longitude,
}

/// <summary>To whom offers were made.</summary>
internal enum OfferSide
{
    Customer,

    /// <summary>The price is then the pay for a job.</summary>
    Provider,
}

/// <summary>What several offers to one customer mean.</summary>
internal enum Repeats
{
    /// <summary>The customer has one value, which each answer bounds.</summary>
    Bound,

    /// <summary>Each offer is for another purchase, with a value of its own.</summary>
    Separate,
}

/// <summary>The unit that waits are held in. It is guessed from their size where nothing names it.</summary>
internal sealed record WaitUnit(double Seconds, bool IsGuessed)
{
    public string Name => Seconds switch { < 1 => "millisecond", 1 => "second", 60 => "minute", _ => "hour" };

    public static WaitUnit Guess(double typicalWait) => new(typicalWait switch { < 0.75 => 3600, < 120 => 60, _ => 1 }, IsGuessed: true);
}
