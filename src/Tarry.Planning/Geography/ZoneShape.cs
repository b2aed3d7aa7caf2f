using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>The ground that a zone of a log covers.</summary>
/// <param name="Key">As the log spells it.</param>
/// <param name="Name">For people. Names may repeat.</param>
/// <param name="Outline">Not empty, with longitude as X and latitude as Y.</param>
internal sealed record ZoneShape(string Key, string? Name, MultiPolygon Outline)
{
    /// <summary>The borough or region.</summary>
    public string? Group { get; init; }

    public GeoPoint Centre { get; } = Outline.Centroid is var centre ? new GeoPoint(centre.Y, centre.X) : default;

    public double AreaKm2 { get; } =
        Outline.Area * Earth.KilometresPerDegree * Earth.KilometresPerDegree * Earth.Narrowing(Outline.EnvelopeInternal.Centre.Y);

    public IEnumerable<Polygon> Polygons => Outline.Geometries.Cast<Polygon>();

    public static MultiPolygon Union(IReadOnlyList<MultiPolygon> outlines) =>
        outlines is [var only] ? only : PolygonsOf(OverlayNGRobust.Union(outlines));

    /// <summary>Each polygon's outer ring, and then its holes.</summary>
    public static IEnumerable<LineString> RingsOf(Geometry outline) =>
        PolygonsOf(outline).Geometries.Cast<Polygon>().SelectMany(polygon => polygon.InteriorRings.Prepend(polygon.ExteriorRing));

    /// <summary>The polygons of a geometry, without any lines and points that an overlay left in it.</summary>
    public static MultiPolygon PolygonsOf(Geometry geometry) =>
        new([.. PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty)]);
}
