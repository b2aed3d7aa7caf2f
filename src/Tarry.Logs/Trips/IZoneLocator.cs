namespace Tarry.Logs.Trips;

/// <summary>Gives points their zones. It is called on one thread at a time.</summary>
internal interface IZoneLocator
{
    IReadOnlyList<string> Keys { get; }

    /// <summary>The place in <see cref="Keys"/>, or −1 for a point in no zone.</summary>
    int ZoneOf(GeoPoint point);
}
