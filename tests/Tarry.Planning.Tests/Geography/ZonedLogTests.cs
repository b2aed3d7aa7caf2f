using Tarry.Logs.Trips;
using Tarry.Planning.Geography;
using Tarry.Planning.Tests.Fitting;

namespace Tarry.Planning.Tests.Geography;

public sealed class ZonedLogTests : IDisposable
{
    private static readonly string Shapes = Drawn.Row("\"id\":1,\"name\":\"West\"", "\"id\":2,\"name\":\"East\"");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Of_PointsAndPolygons_GivesTripsTheirZonesAndSaysHowManyLieOutside()
    {
        LogSummary log = Open(zoneNames: null, folder.Write("zones.json", Shapes)).Log.Inspect();

        Assert.Equal(
            [("1", "West", 300), ("2", "East", 300), ("unknown", null, 300)], log.Zones.Select(zone => (zone.Key, zone.Name, zone.Used)));
        Assert.Contains(log.Warnings, warning => warning.StartsWith("33% of the trips", StringComparison.Ordinal));
    }

    [Fact]
    public void Of_ALogsOwnIds_AreKeptAndGetShapes()
    {
        ZonedLog zoned = Open(["2", "2", "1"], folder.Write("zones.geojson", Shapes));

        Assert.Equal([("West", 300), ("East", 600)], zoned.Log.Inspect().Zones.Select(zone => (zone.Name, zone.Used)));
        Assert.Equal(10.15, zoned.Map.Find("2").Centre.Longitude, 1e-9);
    }

    [Fact]
    public void Of_OtherIdsThanTheLogs_GoesByThePoints() =>
        Assert.Equal(
            ["1", "2", "unknown"],
            Open(["a", "b", "c"], folder.Write("zones.geojson", Shapes)).Log.Inspect().Zones.Select(zone => zone.Key));

    [Fact]
    public void Of_Auto_CoversEveryTrip()
    {
        ZonedLog zoned = Open(zoneNames: null, "auto");

        Assert.Equal([300, 300, 300], zoned.Log.Inspect().Zones.Select(zone => zone.Used));
        Assert.All(zoned.Log.Inspect().Zones, zone => Assert.NotNull(zoned.Map.Find(zone.Key)));
    }

    [Fact]
    public void Of_PointsAlone_StayOneZoneAndNameTheFlag()
    {
        LogSummary log = Open(zoneNames: null, zones: null).Log.Inspect();

        Assert.Single(log.Zones);
        Assert.Contains(log.Warnings, warning => warning.Contains("--zones auto"));
    }

    [Fact]
    public void Of_ShapesOfAnotherCity_SaysWhereEachIs()
    {
        string elsewhere = folder.Write("zones.geojson", Drawn.Feature("", Drawn.Ring(2, 48, 1)));
        Assert.Matches("latitude 48.5.*latitude 50.05", Assert.Throws<BadInputException>(() => Open(zoneNames: null, elsewhere)).Cause);
    }

    [Fact]
    public void WithZones_OffersWithCoordinates_GetTheTripsZones()
    {
        var offers = Elasticities.Town.Read("price,accepted,pickup_lat,pickup_lng\n5,1,50.05,10.15\n6,0,50.05,10.05\n7,0,,\n");

        var zoned = Open(zoneNames: null, folder.Write("zones.geojson", Shapes)).WithZones(offers);

        Assert.Equal(["2", "1", null], zoned.Offers.Select(offer => zoned.ZoneNames.ElementAtOrDefault(offer.Zone)));
    }

    // Trips start in turn at three spots, of which the last is east of both shapes.
    private ZonedLog Open(string[] zoneNames, string zones)
    {
        string text =
            Simulated.Log($"request_time,fare,pickup_lat,pickup_lng{(zoneNames is null ? "" : ",zone")}", 900, 1, (random, trip) =>
        {
            double longitude = 10.05 + (0.1 * (trip % 3)) + (1e-4 * random.Uniform());
            string zone = zoneNames is null ? "" : $",{zoneNames[trip % 3]}";
            return $"{new DateTime(2025, 3, 3).AddMinutes(3 * trip):s},{random.Between(5, 20)},{50.05 + (1e-4 * random.Uniform()):F6},{longitude:F6}{zone}";
        });
        return ZonedLog.Of(TripLog.Open([folder.Write("trips.csv", text)], new TripLogOptions { ZonesFile = zones }));
    }
}
