using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Repairs one file's pickups and drop-offs, and has the locator, if any, give them their zones. A bad point costs no trip.
/// </summary>
internal sealed class PointCleaner(FilePoints points, ServedArea area, IZoneLocator? locator, NameRegistry zones)
{
    private const int NotYet = -1;

    // For no zone and then each of the locator's, its id in the log.
    private readonly int[] zoneIds = [.. Enumerable.Repeat(NotYet, 1 + (locator?.Keys.Count ?? 0))];

    /// <summary>Whether to count the points toward the area.</summary>
    public bool Teaches { get; init; }

    public bool GivesZones => locator is not null;

    public void Clean(TripCells cells, TripBlock rows)
    {
        double[] latitudes = cells[TripField.PickupLatitude]!.Numbers, longitudes = cells[TripField.PickupLongitude]!.Numbers;
        double[]? endLatitudes = cells[TripField.DropoffLatitude]?.Numbers, endLongitudes = cells[TripField.DropoffLongitude]?.Numbers;
        GeoPoint[] pickups = rows.Pickup;
        for (int row = 0; row < rows.Count; row++)
        {
            GeoPoint pickup = GeoPoint.Missing, dropoff = GeoPoint.Missing;
            if (TripBlock.HasTime(rows.Dropped[row]))
            {
                rows.Repairs[row] |= Repair(latitudes[row], longitudes[row], out pickup);
                Repairs ofEnd = endLatitudes is null || endLongitudes is null
                    ? Repairs.None
                    : Repair(endLatitudes[row], endLongitudes[row], out dropoff);

                // A request that was not completed has no drop-off to get wrong.
                rows.Repairs[row] |= rows.Status[row] == (int)TripStatus.Completed ? ofEnd : Repairs.None;
            }

            pickups[row] = pickup;
            if (locator is not null)
            {
                int start = pickup.IsOnEarth ? locator.ZoneOf(pickup) : -1;
                int end = dropoff.IsOnEarth ? locator.ZoneOf(dropoff) : -1;
                rows.Zone[row] = IdOf(start);
                rows.Destination[row] = end < 0 ? Trip.None : IdOf(end);
                rows.Repairs[row] |= start < 0 ? Repairs.NoZone : Repairs.None;
            }
        }
    }

    private int IdOf(int zone)
    {
        ref int id = ref zoneIds[zone + 1];
        return id != NotYet ? id : id = zones.IdOf(zone < 0 ? Zone.UnknownKey : locator!.Keys[zone]);
    }

    private Repairs Repair(double latitude, double longitude, out GeoPoint point)
    {
        point = GeoPoint.Missing;
        if (double.IsNaN(latitude) || double.IsNaN(longitude))
        {
            return Repairs.None;
        }

        if (latitude == 0 || longitude == 0)
        {
            return Repairs.ZeroCoordinates;
        }

        GeoPoint read = points.InDegrees(latitude, longitude);
        if (Teaches && read.IsOnEarth)
        {
            area.Count(read);
        }

        bool isTurned = !area.Holds(read);
        if (isTurned && !area.Holds(read.Swapped()))
        {
            return Repairs.FarCoordinates;
        }

        point = isTurned ? read.Swapped() : read;
        return isTurned == points.AreSwapped ? Repairs.None : Repairs.SwappedCoordinates;
    }
}
