using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Planning.Geography;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.Geography;

public class PlanLocatorTests
{
    private static readonly DateTime MondayAtEight = new(2025, 3, 3, 8, 0, 0);

    // From west to east: A; B and C, which are pooled; and D, which had no trips.
    private static readonly PlanDocument Plan = new()
    {
        Weekend = [DayOfWeek.Saturday, DayOfWeek.Sunday],
        Zones =
        [
            new() { Key = "A", Label = "<b>A</b> (A)", Members = [new() { Key = "A", Name = "<b>A</b>" }] },
            new() { Key = "pool", Label = "B and C", Members = [new() { Key = "B" }, new() { Key = "C" }] },
        ],
        Shapes = StoredShapes.Of(Drawn.Map(Drawn.Row("\"id\":\"A\"", "\"id\":\"B\"", "\"id\":\"C\"", "\"id\":\"D\""))),
        Cells = [Cell("A", [7, 8, 9], 11, trips: 30), Cell("A", [16, 17, 18], 9, trips: 10), Cell("pool", [7, 8, 9], 10, trips: 5)],
    };

    [Fact]
    public void Require_AfterTheFileIsReadBack_FindsThePoolOfAPoint()
    {
        LocatedZone found = Locator(PlanFile.Parse(PlanFile.ToJson(Plan).ToJsonString())).Require(new GeoPoint(50.05, 10.25), "pickup");

        Assert.Equal(("pool", "C", null), (found.Zone.Key, found.Member, found.Fallback));
    }

    [Theory]
    [InlineData(50.05, 10.35, "--fallback-km")]
    [InlineData(10.05, 50.05, "swapped")]
    [InlineData(double.NaN, 10, "−90 to 90")]
    public void Require_APointWithoutAPrice_NamesTheRemedy(double latitude, double longitude, string remedy) => Assert.Contains(
        remedy, Assert.Throws<BadInputException>(() => Locator(Plan).Require(new GeoPoint(latitude, longitude), "pickup")).Remedy);

    [Fact]
    public void Require_WithAFallback_TakesTheNearestZoneWithinReachAndSaysSo()
    {
        PlanLocator locator = Locator(Plan with { Fallback = new QuoteFallback(WithinKm: 4) });

        LocatedZone found = locator.Require(new GeoPoint(50.05, 10.35), "pickup");

        Assert.Equal("C", found.Member);
        Assert.Contains("3.6 km away", found.Fallback);
        Assert.Contains("within 4 km", Assert.Throws<BadInputException>(() => locator.Require(new GeoPoint(50.05, 10.37), "pickup")).Cause);
    }

    [Fact]
    public void CellAt_AnHourWithoutAPrice_IsBorrowedOnlyWithAFallback()
    {
        DateTime sundayEvening = MondayAtEight.AddHours(-12);
        ServedZone zone = new ServedPlan(Plan with { Fallback = new QuoteFallback(0) }).RequireZone("A");

        Assert.Null(new ServedPlan(Plan).RequireZone("A").CellAt(sundayEvening));
        Assert.Equal(9, zone.CellAt(sundayEvening).Planned.Price);
        Assert.Contains("weekdays 16–19", PlanLocator.FallbackOf(zone, sundayEvening, null));
        Assert.Null(PlanLocator.FallbackOf(zone, MondayAtEight, null));
    }

    [Theory]
    [InlineData("POINT (1 2)")]
    [InlineData("MULTIPOLYGON (((1 2, 3 4")]
    [InlineData("MULTIPOLYGON (((1 2, 3 4, 5 1)))")]
    public void New_ADamagedShape_NamesItsPlace(string outline) => Assert.Equal(
        "shapes.0.outline",
        Assert.Throws<BadInputException>(() => Locator(Plan with { Shapes = [new() { Key = "A", Outline = outline }] })).Place);

    [Fact]
    public void GeoJson_HasEachZonesFigures_AndCanBeGivenBackAsZones()
    {
        JsonNode written = Drawn.Json(writer => ZonesGeoJson.Write(Plan, writer));

        JsonNode first = written["features"][0]["properties"];
        Assert.Equal(0.05, (double)first["priceChange"]);
        Assert.Equal(9, (double)first["price_weekday_16"]);
        Assert.Equal(20, (double)first["tripsPerHour"]);
        ZoneMap again = Drawn.Map(written.ToJsonString());
        Assert.Equal(
            [("A", "<b>A</b>", 1), ("pool", "B and C", 1)], again.Shapes.Select(shape => (shape.Key, shape.Name, shape.Polygons.Count())));
        Assert.All(again.Shapes, shape => Assert.True(shape.Polygons.Single().Shell.IsCCW));
    }

    [Fact]
    public void Quote_ByLocationInTheLibrary_HasTheZonesPriceAndMarksAFallback()
    {
        using var folder = new TemporaryFolder();
        string json = PlanFile.ToJson(Plan with { Fallback = new QuoteFallback(WithinKm: 4) }).ToJsonString();
        var plan = Planning.Plan.Load(folder.Write("plan.json", json));

        PlanQuote inside = plan.Quote(new GeoPoint(50.05, 10.05), MondayAtEight);
        PlanQuote nearby = plan.Quote(new GeoPoint(50.05, 9.99), MondayAtEight);

        Assert.Equal((11m, null), (inside.Price, inside.Fallback));
        Assert.Equal(11m, nearby.Price);
        Assert.Contains("nearest", nearby.Fallback);
    }

    private static PlanLocator Locator(PlanDocument plan) => new(new ServedPlan(plan));

    private static StoredCell Cell(string zone, int[] hours, double price, double trips) => new()
    {
        Zone = zone,
        Days = DayKind.Weekday,
        Hours = hours,
        HoursPerWeek = 5 * hours.Length,
        Today = new() { Price = 10, Wage = 7, Trips = trips },
        Planned = new() { Price = price, Wage = 7, Trips = trips },
        Measured = new(),
        Rates = new() { Price = new Rate(price, 0), Wage = new Rate(7, 0), WageFloor = new Rate(0, 0), LeastWage = 0 },
        Menus = [],
    };
}
