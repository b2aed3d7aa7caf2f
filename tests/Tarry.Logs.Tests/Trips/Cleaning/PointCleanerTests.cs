using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips.Cleaning;

public sealed class PointCleanerTests : LogTest
{
    [Theory]
    [InlineData("pickup_lat,pickup_lng", "40.750,-73.980")]
    [InlineData("origen_y,origen_x", "40.75,-73.98")]
    [InlineData("latitude,longitude", "\"40,75\",\"-73,98\"")]
    [InlineData("lat,lon", "40.750000000000000001,-73.98000000000000001")]
    [InlineData("lat,lon", "４０.７５,−73.98")]
    [InlineData("lat,lon", "-73.98,40.75")]
    [InlineData("latitudeE7,longitudeE7", "407500000,-739800000")]
    [InlineData("lat,lon", "407500000,-739800000")]
    [InlineData("pickup_location", "POINT (-73.98 40.75)")]
    [InlineData("geom", "SRID=4326;POINT(-73.98 40.75)")]
    [InlineData("origin", "\"(40.75, -73.98)\"")]
    [InlineData("customer_lat,customer_lon,restaurant_lat,restaurant_lon", "40.1,-73.1,40.75,-73.98")]
    public void Pickup_InAnySpelling_IsInDegrees(string header, string cells)
    {
        TripLog log = TripLog.Open([Write(Log($"time,{header}", 30, (_, time) => $"{time:s},{cells}"))]);
        Assert.Equal((true, false), (log.Inspect().HasCoordinates, log.HasZoneColumn));
        Assert.Equal(
            Enumerable.Repeat((40.75, -73.98), 30),
            Pickups(log).Select(point => (Math.Round(point.Latitude, 9), Math.Round(point.Longitude, 9))));
    }

    [Fact]
    public void Points_ZeroSwappedOrFar_AreCountedAndCostNoTrip()
    {
        string Cells(int row) =>
            row switch { 3 or 4 => "0,0", 5 => "13.4,52.5", 6 => "-33.9,151.2", 7 => "952.5,13.4", 8 => ",", _ => "52.5,13.4" };
        TripLog log = TripLog.Open([Write(Log("time,lat,lon", 100, (row, time) => $"{time:s},{Cells(row)}"))]);
        Assert.Equal(100, log.Inspect().Used);
        Assert.Equal(
            [(Repairs.ZeroCoordinates, 2), (Repairs.SwappedCoordinates, 1), (Repairs.FarCoordinates, 2L)], log.Inspect().Repaired);
        Assert.Equal(Enumerable.Repeat(new GeoPoint(52.5, 13.4), 95), Pickups(log));
    }

    [Fact]
    public void Points_OfASecondCityLateInTheLog_AreNoOutliers()
    {
        TripLog log = TripLog.Open(
            [Write(Log("time,lat,lon", 3000, (row, time) => $"{time:s},{(row < 2900 ? "52.5,13.4" : "48.1,11.6")}"))]);
        Assert.Empty(log.Inspect().Repaired);
        Assert.Equal(3000, Pickups(log).Count);
    }

    [Fact]
    public void Points_Projected_AreLeftUnreadAndRefusedForZoning()
    {
        TripLog log = TripLog.Open([Write(Log("time,pickup_y,pickup_x", 30, (_, time) => $"{time:s},232321.29,997734.64"))]);
        Assert.False(log.Inspect().HasCoordinates);
        Assert.Contains("projected", Assert.Single(log.Inspect().Warnings), StringComparison.Ordinal);
        AssertRefused(() => log.Zoned(new EastAndWest()), "projected", "WGS 84");
    }

    [Theory]
    [InlineData("start_lat,start_lon,end_lat,end_lon")]
    [InlineData("start_lon,start_lat,end_lon,end_lat")]
    public void Zoned_WithALocator_GivesZonesInPlaceOfTheColumn(string header)
    {
        string text = Log($"time,zone,{header}", 30, (row, time) => $"{time:s},Old,{(row == 0 ? "0,0" : "52.5,13.3")},52.5,13.5");
        TripLog log = TripLog.Open([Write(text)]).Zoned(new EastAndWest());
        List<Trip> trips = [];
        log.Read(batch => trips.AddRange(batch));
        IReadOnlyList<Zone> zones = log.Inspect().Zones;
        Assert.Equal([("east", 0), ("unknown", 1), ("west", 29L)], zones.Select(zone => (zone.Key, zone.Used)));
        Assert.All(trips.Skip(1), trip => Assert.Equal(("west", "east"), (zones[trip.Zone].Key, zones[trip.Destination].Key)));
    }

    private static List<GeoPoint> Pickups(TripLog log)
    {
        List<GeoPoint> points = [];
        log.ReadPickups(batch => points.AddRange(batch));
        return points;
    }

    private sealed class EastAndWest : IZoneLocator
    {
        public IReadOnlyList<string> Keys => ["west", "east"];

        public int ZoneOf(GeoPoint point) => point switch { { Latitude: < 52 or > 53 } => -1, { Longitude: < 13.4 } => 0, _ => 1 };
    }
}
