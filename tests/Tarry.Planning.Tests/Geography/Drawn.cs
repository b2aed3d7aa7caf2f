using System.Text.Json.Nodes;
using Tarry.Planning.Geography;

namespace Tarry.Planning.Tests.Geography;

/// <summary>GeoJSON for tests.</summary>
internal static class Drawn
{
    public static string Ring(double west, double south, double side) => FormattableString.Invariant(
        $"[[{west},{south}],[{west + side},{south}],[{west + side},{south + side}],[{west},{south + side}],[{west},{south}]]");

    public static string Feature(string properties, params string[] rings) =>
        $$$"""{"type":"Feature","properties":{{{{properties}}}},"geometry":{"type":"Polygon","coordinates":[{{{string.Join(',', rings)}}}]}}""";

    public static string Collection(params IEnumerable<string> features) =>
        $$"""{"type":"FeatureCollection","features":[{{string.Join(",\n", features)}}]}""";

    /// <summary>Squares of a tenth of a degree in a row, eastward from 10° E at 50° N.</summary>
    public static string Row(params string[] properties) =>
        Collection(properties.Select((own, place) => Feature(own, Ring(10 + (place / 10.0), 50, 0.1))));

    public static GeoJsonFile File(string text)
    {
        using var folder = new TemporaryFolder();
        return GeoJsonFile.Read(folder.Write("zones.geojson", text));
    }

    public static ZoneMap Map(string text, string id = null, string name = null) => new FeatureZones(File(text), id, name).ForPoints();

    public static JsonNode Json(Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        return JsonNode.Parse(text.ToString());
    }
}
