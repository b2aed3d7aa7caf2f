using Tarry.Logs.Trips;
using Tarry.Planning.Geography;

namespace Tarry.Planning.Tests.Geography;

public class FeatureZonesTests
{
    private static readonly string Taxis = Drawn.Row(
        "\"OBJECTID\":1,\"LocationID\":1,\"zone\":\"Corona\",\"borough\":\"Queens\"",
        "\"OBJECTID\":2.0,\"LocationID\":1,\"zone\":\"Corona\",\"borough\":\"Queens\"",
        "\"OBJECTID\":3,\"LocationID\":3,\"zone\":\"Astoria\",\"borough\":\"Queens\"");

    [Fact]
    public void ForPoints_TakesTheIdThatTellsFeaturesApart() => Assert.Equal(
        [("1", "Corona", "Queens"), ("2", "Corona", "Queens"), ("3", "Astoria", "Queens")],
        Drawn.Map(Taxis).Shapes.Select(shape => (shape.Key, shape.Name, shape.Group)));

    [Fact]
    public void ForPoints_FeaturesWithOneId_AreOneZone()
    {
        ZoneMap map = Drawn.Map(Taxis, id: "locationid", name: "borough");

        Assert.Equal([("1", "Queens"), ("3", "Queens")], map.Shapes.Select(shape => (shape.Key, shape.Name)));
        Assert.Equal(2 * map.Shapes[1].AreaKm2, map.Shapes[0].AreaKm2, 1e-6);
    }

    [Fact]
    public void ForPoints_WithoutProperties_NumbersTheZones() =>
        Assert.Equal(["1", "2"], Drawn.Map(Drawn.Row("", "")).Shapes.Select(shape => shape.Key));

    [Theory]
    [InlineData(null, "--zone-id")]
    [InlineData("wart", "Did you mean")]
    public void ForPoints_WhereTheIdIsOpen_AsksForIt(string? id, string remedy) => Assert.Contains(
        remedy, Assert.Throws<BadInputException>(() => Drawn.Map(Drawn.Row("\"ward\":4,\"beat\":9", "\"ward\":5,\"beat\":8"), id)).Remedy);

    [Theory]
    [InlineData("01 02 03", "01 02 03")]
    [InlineData("ASTORIA CORONA", "CORONA ASTORIA")]
    [InlineData("North South", null)]
    public void For_ALogsOwnZones_MatchesTheirIdsOrNames(string keys, string? shapes)
    {
        Zone[] zones = [.. keys.Split(' ').Select(key => new Zone(key, [100], [0]))];

        ZoneMap map = new FeatureZones(Drawn.File(Taxis), null, null).For(zones);

        Assert.Equal(shapes?.Split(' '), map?.Shapes.Select(shape => shape.Key));
    }
}
