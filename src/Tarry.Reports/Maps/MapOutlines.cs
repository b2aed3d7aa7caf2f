using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;
using Tarry.Output;
using Tarry.Planning.Geography;
using Tarry.Planning.Stored;

namespace Tarry.Reports.Maps;

/// <summary>What a map colours as one.</summary>
internal sealed record MapArea(string Key, string Label, IReadOnlyList<ZoneShape> Shapes);

/// <summary>Areas as SVG paths in whole units, north up, with east and west narrowed as at their latitude.</summary>
internal sealed class MapOutlines
{
    // Fine enough for a screen, and for a middling zone when zoomed in on.
    private const double UnitsAcross = 2000, UnitsAcrossAZone = 60, MostUnits = 2e6;
    private readonly IReadOnlyList<ZoneShape> others;
    private readonly Envelope bounds = new();
    private readonly double perDegreeNorth, perDegreeEast;

    /// <param name="areas">At least one, in the order in which the keyboard visits them.</param>
    /// <param name="others">Drawn blank, to show the lie of the land.</param>
    public MapOutlines(IReadOnlyList<MapArea> areas, IReadOnlyList<ZoneShape> others)
    {
        Areas = areas;
        this.others = others;
        Envelope[] boxes =
            [.. areas.SelectMany(area => area.Shapes).Select(shape => shape.Outline.EnvelopeInternal).OrderBy(box => box.Height)];
        Array.ForEach(boxes, bounds.ExpandToInclude);
        double narrowing = Math.Max(0.05, Earth.Narrowing(bounds.Centre.Y));
        double extent = Math.Max(bounds.Height, narrowing * bounds.Width);
        perDegreeNorth = Math.Clamp(UnitsAcrossAZone / boxes[boxes.Length / 2].Height, UnitsAcross / extent, MostUnits / extent);
        perDegreeEast = narrowing * perDegreeNorth;
    }

    public IReadOnlyList<MapArea> Areas { get; }

    /// <summary>The plan's zones, the busiest first. Null where none has a shape.</summary>
    public static MapOutlines? Of(PlanDocument plan, ZoneMap? map)
    {
        ILookup<string, double> trips = plan.Cells.ToLookup(cell => cell.Zone, cell => cell.HoursPerWeek * cell.Today.Trips);
        MapArea[] areas =
        [
            .. plan.Zones.OrderByDescending(zone => trips[zone.Key].Sum())
                .Select(zone => new MapArea(
                    zone.Key, zone.Label, [.. zone.Members.Select(member => map?.Find(member.Key)).OfType<ZoneShape>()]))
                .Where(area => area.Shapes.Count > 0),
        ];
        return Of(areas, map);
    }

    /// <summary>The map's other shapes are drawn blank. Null for no areas.</summary>
    public static MapOutlines? Of(IReadOnlyList<MapArea> areas, ZoneMap? map)
    {
        HashSet<string> drawn = [.. areas.SelectMany(area => area.Shapes).Select(shape => shape.Key)];
        return map is null || areas.Count == 0 ? null : new MapOutlines(areas, [.. map.Shapes.Where(shape => !drawn.Contains(shape.Key))]);
    }

    public JsonObject ToJson() => new()
    {
        ["width"] = Math.Ceiling(bounds.Width * perDegreeEast),
        ["height"] = Math.Ceiling(bounds.Height * perDegreeNorth),
        ["unitsPerKm"] = perDegreeNorth / Earth.KilometresPerDegree,
        ["blank"] = PathOf(others.Select(shape => shape.Outline)),
        ["areas"] = JsonText.List(Areas, area => new JsonObject
        {
            ["key"] = area.Key,
            ["label"] = area.Label,
            ["path"] = PathOf([ZoneShape.Union([.. area.Shapes.Select(shape => shape.Outline)])]),
            ["size"] = Math.Round(area.Shapes.Sum(shape => shape.AreaKm2), 3),
        }),
    };

    private string PathOf(IEnumerable<MultiPolygon> outlines)
    {
        var path = new StringBuilder();
        foreach (LineString ring in outlines.SelectMany(ZoneShape.RingsOf))
        {
            Coordinate[] exact = [.. ring.Coordinates.Select(point =>
                new Coordinate((point.X - bounds.MinX) * perDegreeEast, (bounds.MaxY - point.Y) * perDegreeNorth))];
            (long X, long Y)[] points =
            [
                .. DouglasPeuckerLineSimplifier.Simplify(exact, 0.7)
                    .Select(point => ((long)Math.Round(point.X), (long)Math.Round(point.Y))),
            ];
            if (points.Length < 4)
            {
                continue;
            }

            path.Append(CultureInfo.InvariantCulture, $"M{points[0].X} {points[0].Y}l");
            for (int next = 1; next < points.Length - 1; next++)
            {
                path.Append(CultureInfo.InvariantCulture, $"{points[next].X - points[next - 1].X} {points[next].Y - points[next - 1].Y} ");
            }

            path.Append('z');
        }

        return path.ToString();
    }
}
