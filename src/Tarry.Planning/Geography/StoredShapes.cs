using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Geography;

/// <summary>A map as plan.json holds it.</summary>
internal static class StoredShapes
{
    private const string Kind = "MULTIPOLYGON";

    public static StoredShape[] Of(ZoneMap map) =>
        [.. map.Shapes.Select(shape => new StoredShape { Key = shape.Key, Name = shape.Name, Outline = shape.Outline.AsText() })];

    /// <summary>Null for a plan without shapes.</summary>
    /// <exception cref="BadInputException">A shape is damaged.</exception>
    public static ZoneMap? MapOf(PlanDocument plan) => plan.Shapes is { Count: > 0 } shapes ? new ZoneMap([.. shapes.Select(Read)]) : null;

    private static ZoneShape Read(StoredShape? stored, int index)
    {
        try
        {
            // Other kinds of geometry may nest without end.
            if (stored is not null && stored.Outline.StartsWith(Kind, StringComparison.Ordinal)
                && new WKTReader().Read(stored.Outline) is MultiPolygon { Area: > 0, IsValid: true } outline
                && new Envelope(-181, 181, -91, 91).Contains(outline.EnvelopeInternal))
            {
                return new ZoneShape(stored.Key, stored.Name, ZoneShape.PolygonsOf(outline));
            }
        }
        catch (Exception fault) when (fault is ParseException or ArgumentException or IOException)
        {
            // Reported below, as any other damage is.
        }

        throw PlanChecks.Damaged($"shapes.{index}.outline", $"It should be a {Kind} in degrees, as well-known text.");
    }
}
