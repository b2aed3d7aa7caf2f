using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Fitting;
using Tarry.Planning.Geography;
using Tarry.Reports.Maps;

namespace Tarry.Reports.Tests.Maps;

public class ElasticityMapTests
{
    private static readonly MeasuredDemand Demand = new(Interval.Around(-1, 0.05))
    {
        Zones = [Zone("A", 100, -0.6), Zone("B", 900, -1.4), Zone("unknown", 50, -1)],
    };

    [Fact]
    public void Of_ZonesWithShapes_AreDrawnBusiestFirstAndShadedAgainstTheWhole()
    {
        var zones = new ZoneMap([Square("A", "</figure><script>", 0), Square("B", null, 1), Square("C", null, 2)]);

        MapFigure figure = ElasticityMap.Of(Demand, zones);

        JsonObject json = figure.ToJson();
        Assert.Equal(["B", "A"], json["areas"].AsArray().Select(area => (string)area["key"]));
        Assert.Equal([1, -1], json["layers"][0]["shades"][0].AsArray().Select(shade => (double)shade));
        Assert.Equal("−1.40 (−1.60 to −1.20)", (string)json["layers"][0]["texts"][0][0]);
        Assert.NotEmpty((string)json["blank"]);
        Assert.DoesNotContain("<script>", figure.ToHtml().ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Of_ShapesOfOtherZones_GivesNoMap() => Assert.Null(ElasticityMap.Of(Demand, new ZoneMap([Square("C", null, 0)])));

    private static LocalElasticity Zone(string key, long offers, double elasticity) =>
        new(key, Weekend: false, [], offers, Interval.Around(elasticity, 0.1));

    private static ZoneShape Square(string key, string? name, int west) => new(
        key, name, (MultiPolygon)new WKTReader().Read($"MULTIPOLYGON ((({west} 0, {west + 1} 0, {west + 1} 1, {west} 1, {west} 0)))"));
}
