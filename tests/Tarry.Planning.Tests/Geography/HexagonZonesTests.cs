using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Geography;

namespace Tarry.Planning.Tests.Geography;

public class HexagonZonesTests
{
    private const int Enough = 1000;

    [Theory]
    [InlineData(40.7, -74)]
    [InlineData(-33.9, 151.2)]
    [InlineData(0.01, -0.01)]
    public void Make_CoversEveryPoint_WithEnoughInEachZone(double latitude, double longitude)
    {
        GeoPoint[] points = City(latitude, longitude, seed: 1);

        ZoneMap map = Zones(points);

        Dictionary<int, int> trips = points.CountBy(map.ZoneOf).ToDictionary();
        Assert.DoesNotContain(-1, trips.Keys);
        Assert.InRange(map.Shapes.Count, 8, points.Length / Enough);
        Assert.All(trips.Values, count => Assert.True(count > 0.9 * Enough));
        Assert.All(map.Shapes, shape => Assert.True(shape.Outline.IsValid));
    }

    [Fact]
    public void Make_TheSamePointsInAnotherOrder_GivesTheSameZones()
    {
        GeoPoint[] points = City(40.7, -74, seed: 1);
        static IEnumerable<(string, string)> Outlines(ZoneMap map) => map.Shapes.Select(shape => (shape.Key, shape.Outline.AsText()));

        Assert.Equal(Outlines(Zones(points)), Outlines(Zones([.. Enumerable.Reverse(points)])));
    }

    [Fact]
    public void Make_AnotherMonth_KeepsMostIds()
    {
        string[] first = [.. Zones(City(40.7, -74, seed: 1)).Shapes.Select(shape => shape.Key)];
        string[] second = [.. Zones(City(40.7, -74, seed: 2)).Shapes.Select(shape => shape.Key)];

        Assert.InRange(first.Intersect(second).Count(), (first.Length / 2) + 1, first.Length);
    }

    [Fact]
    public void Make_ASmallTownFarAway_IsAZoneOfItsOwnAndAStrayPointIsNot()
    {
        GeoPoint[] town = City(42.6, -73.8, seed: 3)[..100];

        ZoneMap map = Zones([.. City(40.7, -74, seed: 1), .. town, new(45, -70)]);

        Assert.Equal(-1, map.ZoneOf(new(45, -70)));
        Assert.InRange(map.Shapes[Assert.Single(town.Select(map.ZoneOf).Distinct())].Centre.Latitude, 42.4, 42.8);
    }

    private static ZoneMap Zones(GeoPoint[] points)
    {
        var counts = new PointCounts();
        counts.Add(points);
        return HexagonZones.Make(counts, Enough);
    }

    // A dense centre, wide outskirts, and an airport by itself.
    private static GeoPoint[] City(double latitude, double longitude, long seed)
    {
        var random = new RandomSource(seed);
        (double East, double Spread)[] parts = [(0, 0.01), (0, 0.01), (0, 0.04), (0, 0.04), (0.25, 0.003)];
        return [.. Enumerable.Range(0, 20_000).Select(_ => parts[random.Below(parts.Length)])
            .Select(part => new GeoPoint(
                latitude + (part.Spread * random.Normal()), longitude + part.East + (part.Spread * random.Normal())))];
    }
}
