using System.Text.Json.Nodes;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using Tarry.Output;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Geography;

/// <summary>zones.geojson: a feature for each zone of a plan that has a shape, with flat properties that any GIS can colour by.</summary>
internal static class ZonesGeoJson
{
    public const string FileName = "zones.geojson";

    public static void Write(PlanDocument plan, TextWriter writer)
    {
        ZoneMap? map = StoredShapes.MapOf(plan);
        ILookup<string, StoredCell> cells = plan.Cells.ToLookup(cell => cell.Zone);
        string separator = "\n";
        writer.Write("""{"type":"FeatureCollection","features":[""");
        foreach (StoredZone zone in plan.Zones)
        {
            ZoneShape[] shapes = [.. zone.Members.Select(member => map?.Find(member.Key)).OfType<ZoneShape>()];
            if (shapes.Length > 0)
            {
                var feature = new JsonObject
                {
                    ["type"] = "Feature",
                    ["properties"] = Properties(zone, shapes, [.. cells[zone.Key]]),
                    ["geometry"] = Geometry(shapes),
                };
                writer.Write(separator + JsonText.Write(feature, indented: false));
                separator = ",\n";
            }
        }

        writer.Write("\n]}\n");
    }

    private static JsonObject Properties(StoredZone zone, ZoneShape[] shapes, StoredCell[] cells)
    {
        var properties = new JsonObject
        {
            ["zone"] = zone.Key,
            ["name"] = zone.Members is [var only] ? only.Name ?? only.Key : zone.Label,
            ["members"] = string.Join(", ", zone.Members.Select(member => member.Key)),
            ["areaKm2"] = Math.Round(shapes.Sum(shape => shape.AreaKm2), 3),
        };
        void Add(string suffix, ZoneFigures? figures)
        {
            foreach ((string name, double? value) in figures?.Named ?? [])
            {
                properties[name + suffix] = value is { } number && double.IsFinite(number) ? Math.Round(number, 4) : null;
            }
        }

        Add("", ZoneFigures.Of(cells));
        foreach (StoredCell cell in cells.Where(cell => cell.Hours.Count > 0))
        {
            Add($"_{(cell.IsWeekend ? "weekend" : "weekday")}_{cell.Hours[0]:00}", ZoneFigures.Of([cell]));
        }

        return properties;
    }

    private static JsonObject Geometry(ZoneShape[] shapes)
    {
        MultiPolygon outline = ZoneShape.Union([.. shapes.Select(shape => shape.Outline)]);

        // RFC 7946 has outer rings run against the clock, and holes with it.
        static JsonArray Ring(LineString ring, int place)
        {
            bool isRightWay = Orientation.IsCCW(ring.CoordinateSequence) == (place == 0);
            IEnumerable<Coordinate> points = isRightWay ? ring.Coordinates : Enumerable.Reverse(ring.Coordinates);
            return JsonText.List(points, point => new JsonArray(point.X, point.Y));
        }

        return new JsonObject
        {
            ["type"] = "MultiPolygon",
            ["coordinates"] = JsonText.List(
                outline.Geometries.Cast<Polygon>(), polygon => new JsonArray([.. ZoneShape.RingsOf(polygon).Select(Ring)])),
        };
    }
}
