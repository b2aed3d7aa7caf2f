namespace Tarry.Logs.Trips.Cleaning;

/// <summary>A row on its way to being counted. A refund keeps its negative fare, and a row without a time starts at year 1.</summary>
internal struct TripRow
{
    public Trip Trip;
    public DropReason Dropped;
    public Repairs Repairs;

    public readonly bool HasTime => Dropped is DropReason.None or > DropReason.UnreadableTime;
}
