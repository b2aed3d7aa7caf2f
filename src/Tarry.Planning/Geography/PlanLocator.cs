using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Running;

namespace Tarry.Planning.Geography;

/// <summary>The plan's zone for a point.</summary>
/// <param name="Zone">It has a price for some hours at least.</param>
/// <param name="Member">The log's zone, which differs where that is pooled.</param>
/// <param name="Fallback">A sentence, where the point is not in the zone but near it.</param>
internal readonly record struct LocatedZone(ServedZone Zone, string Member, string? Fallback);

/// <summary>Finds the zones of points, for quotes by location. Safe to share between threads.</summary>
internal sealed class PlanLocator
{
    private readonly ServedPlan plan;

    // By the place of each shape; null where the log had no trips in it.
    private readonly ServedZone?[] zones;
    private readonly Dictionary<string, ServedZone> zonesByMember = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="BadInputException">The plan's shapes are damaged.</exception>
    public PlanLocator(ServedPlan plan)
    {
        this.plan = plan;
        Map = StoredShapes.MapOf(plan.Document);
        foreach (ServedZone zone in plan.Zones)
        {
            foreach (Stored.ZoneMember member in zone.Stored.Members)
            {
                zonesByMember[member.Key] = zone;
            }
        }

        zones = [.. (Map?.Shapes ?? []).Select(shape => zonesByMember.GetValueOrDefault(shape.Key))];
    }

    /// <summary>Null for a plan without shapes.</summary>
    public ZoneMap? Map { get; }

    /// <summary>Both kinds of fallback in one text; null for none.</summary>
    public static string? FallbackOf(ServedZone zone, DateTime local, string? ofPoint)
    {
        if (!zone.Borrows(local) || zone.CellAt(local) is not { } cell)
        {
            return ofPoint;
        }

        return $"{ofPoint} The plan has no price for this hour, so that of {cell.When} is used.".TrimStart();
    }

    /// <summary>Null for a point that no priced zone holds. A plan of one zone without shapes holds every point.</summary>
    /// <exception cref="BadInputException">It is no point on the earth, or the plan's zones have no shapes.</exception>
    public LocatedZone? Find(GeoPoint point, string name)
    {
        if (!Earth.Holds(point))
        {
            throw new BadInputException(
                "It is no point on the earth.", "Give a latitude from −90 to 90 and a longitude from −180 to 180.", name);
        }

        if (Map is null)
        {
            return plan.Zones is [var only] ? new LocatedZone(only, only.Key, null) : throw new BadInputException(
                "The plan's zones have no shapes.", "Name the zone, or plan again with --zones FILE.geojson or --zones auto.", name);
        }

        int place = Map.ZoneOf(point);
        return place >= 0 && zones[place] is { } zone ? new LocatedZone(zone, Map.Shapes[place].Key, null) : null;
    }

    /// <summary>Falls back on the nearest priced zone, where the plan allows that.</summary>
    /// <exception cref="BadInputException">There is no price for the point.</exception>
    public LocatedZone Require(GeoPoint point, string name)
    {
        if (Find(point, name) is { } inside)
        {
            return inside;
        }

        double? reach = plan.Document.Fallback?.WithinKm;
        if (reach is not null && Map?.Nearest(point, reach.Value, shape => zonesByMember.ContainsKey(shape.Key)) is var (shape, kilometres))
        {
            string sentence = $"The {name} is in no zone with a price, so the nearest is used, {Format.Number(kilometres, 2)} km away.";
            return new LocatedZone(zonesByMember[shape.Key], shape.Key, sentence);
        }

        var swapped = new GeoPoint(point.Longitude, point.Latitude);
        string remedy = reach is null ? "Name a zone, or plan with --fallback-km to use the nearest." : "Name a zone.";
        throw new BadInputException(
            $"It is in no zone with a price{(reach is { } far ? $", nor within {Format.Number(far)} km of one" : "")}.",
            Map?.ZoneOf(swapped) >= 0 ? "Its latitude and longitude seem to be swapped." : remedy,
            name);
    }
}
