using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Geography;

namespace Tarry.Planning.Tests.Geography;

public class ZoneMapTests
{
    private static readonly ZoneMap Town = Drawn.Map(Drawn.Collection(
        Drawn.Feature("\"id\":\"town\"", Drawn.Ring(10, 50, 1), Drawn.Ring(10.1, 50.1, 0.1)),
        Drawn.Feature("\"id\":\"airport\"", Drawn.Ring(10.5, 50.5, 0.1)),
        Drawn.Feature("\"id\":\"east\"", Drawn.Ring(11, 50, 0.5)),
        Drawn.Feature("\"id\":\"island\"", Drawn.Ring(12, 50, 0.5))));

    [Theory]
    [InlineData(50.9, 10.9, 0)]
    [InlineData(50.15, 10.15, -1)]
    [InlineData(50.55, 10.55, 1)]
    [InlineData(50.2, 11, 2)]
    [InlineData(10.9, 50.9, -1)]
    public void ZoneOf_AHoleAnOverlapOrABorder_FollowsTheStatedRule(double latitude, double longitude, int zone) =>
        Assert.Equal(zone, Town.ZoneOf(new GeoPoint(latitude, longitude)));

    [Fact]
    public void Neighbours_AreThoseThatTouchOrLieWithin()
    {
        Assert.Equal(["airport", "east"], Town.Neighbours("town"));
        Assert.Equal(["town"], Town.Neighbours("airport"));
        Assert.Empty(Town.Neighbours("island"));
    }

    [Fact]
    public void AreasAndDistances_AgreeWithTheSphere()
    {
        const double Radius = 6371.0088;
        double area = Radius * Radius * double.DegreesToRadians(0.5) * (double.SinPi(50.5 / 180) - double.SinPi(50.0 / 180));
        double cosine = Math.Pow(double.SinPi(50.25 / 180), 2) + (Math.Pow(double.CosPi(50.25 / 180), 2) * double.CosPi(1.0 / 180));

        Assert.Equal(area, Town.Find("island").AreaKm2, 1e-4 * area);
        Assert.Equal(Radius * Math.Acos(cosine), Town.Kilometres("east", "island").Value, 1e-3);
    }

    [Fact]
    public void CachedLocator_AgreesWithCountingCrossings_EvenBesideBorders()
    {
        var random = new RandomSource(1);
        (double X, double Y)[][] stars = [.. Enumerable.Range(0, 6).Select(star => Enumerable.Range(0, 40).Select(corner =>
        {
            double reach = 0.1 + (0.35 * random.Uniform());
            return (10 + (star % 3) + (reach * double.CosPi(corner / 20.0)), 50 + (star / 3) + (reach * double.SinPi(corner / 20.0)));
        }).ToArray())];
        static string Ring((double X, double Y)[] star) =>
            $"[{string.Join(',', star.Select(at => FormattableString.Invariant($"[{at.X},{at.Y}]")))}]";
        var locator = new CachedLocator(Drawn.Map(Drawn.Collection(stars.Select(star => Drawn.Feature("", Ring(star))))));

        for (int trial = 0; trial < 100_000; trial++)
        {
            // Crowds at a few corners drive the squares to their smallest.
            (double x, double y) = stars[random.Below(6)][random.Below(2)];
            double spread = Math.Pow(10, -5 * random.Uniform());
            var point = new GeoPoint(y + (spread * random.Normal()), x + (spread * random.Normal()));
            Assert.Equal(Array.FindIndex(stars, star => Holds(star, point)), locator.ZoneOf(point));
        }
    }

    [Fact]
    public void CachedLocator_OnSharedBordersAndOverlaps_AgreesWithTheMap()
    {
        var random = new RandomSource(2);
        var locator = new CachedLocator(Town);
        for (int trial = 0; trial < 50_000; trial++)
        {
            // Rounded, as in many logs, so that some lie exactly on a border.
            double longitude = Math.Round((trial % 2 == 0 ? 11 : 10.5) + (0.001 * random.Normal()), 4);
            var point = new GeoPoint(Math.Round(50.5 + (0.02 * random.Normal()), 4), longitude);
            Assert.Equal(Town.ZoneOf(point), locator.ZoneOf(point));
        }
    }

    private static bool Holds((double X, double Y)[] ring, GeoPoint point) => ring.Where((from, place) =>
    {
        (double x, double y) = ring[(place + 1) % ring.Length];
        return from.Y > point.Latitude != y > point.Latitude
            && point.Longitude < from.X + ((point.Latitude - from.Y) * (x - from.X) / (y - from.Y));
    }).Count() % 2 == 1;
}
