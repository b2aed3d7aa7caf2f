using System.Text;
using Tarry.Numerics;
using Tarry.Planning.Geography;

namespace Tarry.Planning.Tests.Geography;

public class GeoJsonFileTests
{
    [Theory]
    [InlineData("[[10,50],[12,50],[12,52],[10,52]]", 4, 0)]
    [InlineData("[[10,50,7],[10,52,7],[12,52,7],[12,52,7],[12,50,7],[10,50,7]]", 4, 0)]
    [InlineData("[[10,50],[12,52],[12,50],[10,52],[10,50]]", 2, 1)]
    public void Read_AnOpenClockwiseOrCrossedRing_IsMended(string ring, double area, int warnings)
    {
        GeoJsonFile file = Drawn.File(Drawn.Feature("", ring));

        Assert.Equal(area, Assert.Single(file.Features).Outline.Area, 1e-9);
        Assert.Equal(warnings, file.Warnings.Count());
    }

    [Fact]
    public void Read_FeaturesWithoutAnArea_AreCounted()
    {
        GeoJsonFile file = Drawn.File(Drawn.Collection(
            Drawn.Feature("", Drawn.Ring(10, 50, 1)),
            """{"type":"Feature","properties":null,"geometry":null}""",
            """{"type":"Feature","geometry":{"type":"Point","coordinates":[10,50]}}"""));

        Assert.Single(file.Features);
        Assert.EndsWith("left out: 2.", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("""{"type":"Polygon","coordinates":[[[933100,192536],[933091,192572],[933088,192585]]]}""", "projected")]
    [InlineData("""{"type":"Topology","objects":{}}""", "TopoJSON")]
    [InlineData("""{"type":"FeatureCollection","features":[]}""", "no polygons")]
    [InlineData("""{"type":"FeatureCollection","features":[{"type":""", "cut off")]
    [InlineData("""{"type":"Polygon","coordinates":[[["a","b"]]]}""", "not laid out")]
    public void Read_WhatIsNoMapInDegrees_NamesTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Drawn.File(text)).Cause);

    [Fact]
    public void Read_PastALimit_IsRefused()
    {
        string vertices = Drawn.Feature("", $"[{string.Join(',', Enumerable.Repeat("[1,2]", GeoJsonFile.MostVertices + 1))}]");
        string polygons = Drawn.Collection(Enumerable.Repeat(Drawn.Feature("", Drawn.Ring(1, 2, 1)), GeoJsonFile.MostPolygons + 1));

        Assert.Contains("vertices, which is the limit", Assert.Throws<BadInputException>(() => Drawn.File(vertices)).Cause);
        Assert.Contains("holes, which is the limit", Assert.Throws<BadInputException>(() => Drawn.File(polygons)).Cause);
    }

    [Fact]
    public void Read_MangledBytes_GivesAMapOrAMessage()
    {
        using var folder = new TemporaryFolder();
        var random = new RandomSource(1);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(Drawn.Row("\"id\":1,\"name\":\"Süd\"", "\"id\":2,\"name\":\"Ost\"", "\"id\":2"));
            for (int damage = 0; damage <= trial % 3; damage++)
            {
                bytes[random.Below(bytes.Length)] = trial % 2 == 0 ? (byte)random.Below(256) : "0159-.e"u8[random.Below(7)];
            }

            Exception fault =
                Record.Exception(() => new FeatureZones(GeoJsonFile.Read(folder.Write("z.geojson", bytes)), null, null).ForPoints());
            Assert.True(fault is null or BadInputException, $"Trial {trial}: {fault}");
        }
    }
}
