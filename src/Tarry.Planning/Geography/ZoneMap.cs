using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>Zones with shapes: which holds a point, which touch, and how far apart they are. Safe to share between threads.</summary>
internal sealed class ZoneMap
{
    // Zones on either side of a street or a canal are neighbours, though their outlines do not meet.
    private const double TouchingKilometres = 0.1;
    private readonly Dictionary<string, int> places = new(StringComparer.OrdinalIgnoreCase);
    private readonly STRtree<Piece> pieces = new();
    private readonly Lazy<IndexedFacetDistance>[] borders;

    /// <param name="shapes">At least one, with keys that differ in more than case.</param>
    public ZoneMap(IReadOnlyList<ZoneShape> shapes)
    {
        Shapes = shapes;
        foreach ((int place, ZoneShape shape) in shapes.Index())
        {
            places.TryAdd(shape.Key, place);
            Bounds.ExpandToInclude(shape.Outline.EnvelopeInternal);
            foreach (Polygon polygon in shape.Polygons)
            {
                pieces.Insert(polygon.EnvelopeInternal, new Piece(place, new IndexedPointInAreaLocator(polygon)));
            }
        }

        pieces.Build();
        borders = [.. shapes.Select(shape => new Lazy<IndexedFacetDistance>(() => new IndexedFacetDistance(shape.Outline)))];
    }

    public IReadOnlyList<ZoneShape> Shapes { get; }

    public Envelope Bounds { get; } = new();

    public ZoneShape? Find(string key) => places.TryGetValue(key, out int place) ? Shapes[place] : null;

    /// <summary>The place in <see cref="Shapes"/>, or −1. Where zones overlap or share a border, the smallest has the point.</summary>
    public int ZoneOf(GeoPoint point)
    {
        var coordinate = new Coordinate(point.Longitude, point.Latitude);
        int found = -1;
        foreach (Piece piece in pieces.Query(new Envelope(coordinate)))
        {
            bool isSmaller = found < 0 || (Shapes[piece.Zone].AreaKm2, piece.Zone).CompareTo((Shapes[found].AreaKm2, found)) < 0;
            if (isSmaller && piece.Locator.Locate(coordinate) != Location.Exterior)
            {
                found = piece.Zone;
            }
        }

        return found;
    }

    /// <summary>The allowed zone whose border is nearest, if any is within reach.</summary>
    public (ZoneShape Zone, double Kilometres)? Nearest(GeoPoint point, double withinKilometres, Func<ZoneShape, bool> isAllowed)
    {
        var spot = new Point(point.Longitude, point.Latitude);
        (ZoneShape Zone, double Kilometres)? nearest = null;
        foreach (int place in Around(spot.EnvelopeInternal, withinKilometres).Where(place => isAllowed(Shapes[place])))
        {
            Coordinate border = borders[place].Value.NearestPoints(spot)[0];
            double kilometres = Earth.Kilometres(point, new GeoPoint(border.Y, border.X));
            if (kilometres <= withinKilometres && !(nearest?.Kilometres <= kilometres))
            {
                nearest = (Shapes[place], kilometres);
            }
        }

        return nearest;
    }

    /// <summary>Between the centres; null if either zone has no shape.</summary>
    public double? Kilometres(string from, string to) =>
        Find(from) is { } first && Find(to) is { } second ? Earth.Kilometres(first.Centre, second.Centre) : null;

    /// <summary>
    /// The keys of the zones that touch it, by how near their centres are. Empty for an island, or a zone without a shape.
    /// </summary>
    public IReadOnlyList<string> Neighbours(string key)
    {
        if (!places.TryGetValue(key, out int own))
        {
            return [];
        }

        ZoneShape shape = Shapes[own];
        bool Touches(ZoneShape other) =>
            borders[own].Value.IsWithinDistance(other.Outline, TouchingKilometres / Earth.KilometresPerDegree)
            || Encloses(shape, other)
            || Encloses(other, shape);
        return
        [
            .. Around(shape.Outline.EnvelopeInternal, TouchingKilometres).Where(place => place != own).Select(place => Shapes[place])
                .Where(Touches)
                .OrderBy(other => Earth.Kilometres(shape.Centre, other.Centre))
                .Select(other => other.Key),
        ];
    }

    private static bool Encloses(ZoneShape outer, ZoneShape inner) =>
        SimplePointInAreaLocator.Locate(inner.Outline.Coordinate, outer.Outline) == Location.Interior;

    private IEnumerable<int> Around(Envelope box, double kilometres)
    {
        Envelope wider = box.Copy();
        double degrees = kilometres / Earth.KilometresPerDegree;
        wider.ExpandBy(degrees / Math.Max(0.01, Earth.Narrowing(box.Centre.Y)), degrees);
        return pieces.Query(wider).Select(piece => piece.Zone).Distinct().Order();
    }

    private sealed record Piece(int Zone, IndexedPointInAreaLocator Locator);
}
