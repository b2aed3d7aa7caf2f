using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Tarry.Logs;
using Tarry.Output;

namespace Tarry.Planning.Geography;

/// <summary>A feature with an area, and its properties as text. Its own id, if it has one, is the property "id".</summary>
internal sealed record AreaFeature(IReadOnlyDictionary<string, string> Properties, MultiPolygon Outline);

/// <summary>The polygons of a GeoJSON file (RFC 7946). Open rings are closed and outlines that cross themselves are mended.</summary>
internal sealed class GeoJsonFile
{
    public const int MostBytes = 64 * Limits.Megabyte;
    public const int MostPolygons = 20_000;
    public const int MostVertices = 1_000_000;
    private const string Simplify = "Simplify the shapes, or keep only the zones that you serve.";
    private readonly List<AreaFeature> features = [];
    private int polygons, vertices, mended, withoutArea;
    private string? place;

    private GeoJsonFile(string path) => Path = path;

    public string Path { get; }

    public IReadOnlyList<AreaFeature> Features => features;

    public IEnumerable<string> Warnings
    {
        get
        {
            if (withoutArea > 0)
            {
                yield return $"{Path}: Features without an area, such as points and lines, are left out: {Format.Number(withoutArea)}.";
            }

            if (mended > 0)
            {
                yield return $"{Path}: Outlines that cross themselves are mended: {Format.Number(mended)}.";
            }
        }
    }

    /// <exception cref="BadInputException">It is no GeoJSON, has no polygon, is not in degrees, or passes a limit.</exception>
    public static GeoJsonFile Read(string path)
    {
        var file = new GeoJsonFile(path);
        using JsonDocument document = file.Parse(TextFile.Read(path, MostBytes));
        try
        {
            file.AddAll(document.RootElement);
        }
        catch (InvalidOperationException)
        {
            // The reader's word for a value of the wrong kind, and for half of a surrogate pair.
            throw file.Fault("It is not laid out as GeoJSON is.", "Export the zones again as GeoJSON.");
        }

        return file.features.Count > 0 ? file : throw new BadInputException("It has no polygons.", "Give the zones' outlines.", file: path);
    }

    private static JsonElement? Member(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement member) && member.ValueKind != JsonValueKind.Null ? member : null;

    // A GIS that holds ids as floating point writes 74 as 74.0.
    private static string? TextOf(JsonElement? value) => value?.ValueKind switch
    {
        JsonValueKind.String => value.Value.GetString()?.Trim() is { Length: > 0 } text ? text : null,
        JsonValueKind.Number => value.Value.TryGetDecimal(out decimal number) && decimal.IsInteger(number)
            ? number.ToString("F0", System.Globalization.CultureInfo.InvariantCulture)
            : value.Value.GetRawText(),
        _ => null,
    };

    private BadInputException Fault(string cause, string remedy) => new(cause, remedy, place, Path);

    private JsonDocument Parse(string text)
    {
        try
        {
            return JsonDocument.Parse(
                text, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
        {
            place = fault is JsonException { LineNumber: { } line } ? $"line {Format.Number(line + 1)}" : null;
            throw Fault("It is not valid JSON, and may be cut off.", "Export the zones again as GeoJSON.");
        }
    }

    private void AddAll(JsonElement root)
    {
        if (TextOf(Member(root, "type")) == "Topology")
        {
            throw Fault("It is TopoJSON.", "Convert it to GeoJSON, as with ogr2ogr or mapshaper.");
        }

        IEnumerable<JsonElement> all = Member(root, "features") is { } list ? list.EnumerateArray() : [root];
        foreach ((int index, JsonElement feature) in all.Index())
        {
            place = $"feature {Format.Number(index + 1)}";
            var outline = new MultiPolygon([.. PolygonsIn(Member(feature, "geometry") ?? feature)]);
            if (!outline.IsEmpty && !outline.IsValid)
            {
                mended++;
                outline = ZoneShape.PolygonsOf(GeometryFixer.Fix(outline));
            }

            if (outline.Area > 0)
            {
                features.Add(new AreaFeature(PropertiesOf(feature), outline));
            }
            else
            {
                withoutArea++;
            }
        }
    }

    private static Dictionary<string, string> PropertiesOf(JsonElement feature)
    {
        Dictionary<string, string> properties = new(StringComparer.OrdinalIgnoreCase);
        IEnumerable<JsonProperty> members = Member(feature, "properties") is { ValueKind: JsonValueKind.Object } given
            ? given.EnumerateObject()
            : [];
        foreach (JsonProperty member in members)
        {
            if (TextOf(member.Value) is { } text)
            {
                properties.TryAdd(member.Name, text);
            }
        }

        if (TextOf(Member(feature, "id")) is { } id)
        {
            properties.TryAdd("id", id);
        }

        return properties;
    }

    private IEnumerable<Polygon> PolygonsIn(JsonElement geometry) =>
        (TextOf(Member(geometry, "type")), Member(geometry, "coordinates")) switch
        {
            ("Polygon", { } rings) => PolygonOf(rings),
            ("MultiPolygon", { } parts) => parts.EnumerateArray().SelectMany(PolygonOf),
            ("GeometryCollection", _) when Member(geometry, "geometries") is { } members => members.EnumerateArray().SelectMany(PolygonsIn),
            _ => [],
        };

    private IEnumerable<Polygon> PolygonOf(JsonElement rings)
    {
        LinearRing?[] all = [.. rings.EnumerateArray().Select(RingOf)];
        return all is [{ } shell, .. var holes] ? [new Polygon(shell, [.. holes.OfType<LinearRing>()])] : [];
    }

    private LinearRing? RingOf(JsonElement positions)
    {
        if (++polygons > MostPolygons)
        {
            throw Fault($"It has more than {Format.Number(MostPolygons)} polygons and holes, which is the limit.", Simplify);
        }

        if ((vertices += positions.GetArrayLength()) > MostVertices)
        {
            throw Fault($"It has more than {Format.Number(MostVertices)} vertices, which is the limit.", Simplify);
        }

        var ring = new CoordinateList([.. positions.EnumerateArray().Select(PositionOf)], allowRepeated: false);
        ring.CloseRing();
        return ring.Count >= 4 ? new LinearRing(ring.ToCoordinateArray()) : null;
    }

    private Coordinate PositionOf(JsonElement position)
    {
        if (position.GetArrayLength() < 2 || !position[0].TryGetDouble(out double east) || !position[1].TryGetDouble(out double north))
        {
            throw Fault("A position is not a pair of numbers.", "Export the zones again as GeoJSON.");
        }

        return Math.Abs(east) <= 180 && Math.Abs(north) <= 90 ? new Coordinate(east, north) : throw Fault(
            $"[{Format.Exact(east)}, {Format.Exact(north)}] is no longitude and latitude, so the shapes are projected or swapped.",
            "Save them in WGS 84 (EPSG:4326), longitude first, as \"ogr2ogr -t_srs EPSG:4326\" does.");
    }
}
