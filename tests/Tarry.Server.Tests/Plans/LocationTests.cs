using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Plans;

/// <summary>From west to east lie Station, Old Town, Harbour, which is pooled, and a marsh without trips.</summary>
public sealed class LocationTests(TestService service) : IClassFixture<TestService>
{
    private const string Morning = """ "time": "2026-03-04T08:30", "distance": 4 """;
    private static readonly string[] Zones = ["Station", "Old Town", "Harbour", "Marsh"];

    private Client Client => service.Client;

    [Theory]
    [InlineData(10.5, "Station")]
    [InlineData(12.5, "Harbour")]
    public async Task Quote_ByLocation_IsThatOfItsZone(double longitude, string zone)
    {
        string market = await Publish();

        JsonNode byPoint = await Client.Quote(market, $$"""{"pickup": {{Point(longitude)}}, "dropoff": {{Point(40)}}, {{Morning}} }""");

        JsonNode byName = await Client.Quote(market, $$"""{"zone": "{{zone}}", {{Morning}} }""");
        Assert.All(["zone", "place", "options", "fallback"], key => Assert.Equal(
            byName[key]?.ToJsonString(), byPoint[key]?.ToJsonString()));
        Assert.DoesNotContain(await Client.Events(market), entry => entry.ToJsonString().Contains("latitude", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(10.51, "null")]
    [InlineData(10.6, "11.12")]
    public async Task Quote_WithBothEndsAndNoDistance_IsForTheAverageTripOrTheLongerStraightLine(double end, string kilometres)
    {
        const string Time = """ "time": "2026-03-04T08:30" """;
        string market = await Publish();

        JsonNode byPoints = await Client.Quote(market, $$"""{"pickup": {{Point(10.5)}}, "dropoff": {{Point(end)}}, {{Time}} }""");

        JsonNode byName = await Client.Quote(market, $$"""{"zone": "Station", "distance": {{kilometres}}, {{Time}} }""");
        Assert.Equal(byName["options"][0].ToJsonString(), byPoints["options"][0].ToJsonString());
    }

    [Fact]
    public async Task Provider_ByLocation_ServesAnOrderOfThatZone()
    {
        string market = await Publish();
        JsonNode order = await Client.Place(market, body: $$"""{"pickup": {{Point(11.5)}} }""");

        (await Client.Provider(market, $$"""{"location": {{Point(11.9)}} }""")).Is(201);

        Assert.Equal("served", (string)(await Client.Reread(order))["status"]);
    }

    [Theory]
    [InlineData("""{"pickup": {"latitude": 0.5, "longitude": 13.01} }""", "no zone with a price")]
    [InlineData("""{"pickup": {"latitude": 91, "longitude": 10.5} }""", "pickup.latitude")]
    [InlineData("""{"pickup": {"latitude": 0.5} }""", "pickup.longitude")]
    [InlineData("""{"pickup": {"latitude": 0.5, "longitude": 10.5}, "zone": "Station"}""", "one of the two")]
    public async Task Quote_ForAPointThatCannotBePriced_IsRefused(string body, string message) =>
        Assert.Contains(message, (await Client.Ask(await Publish(), body)).IsProblem(422, "bad-input"), StringComparison.Ordinal);

    [Fact]
    public async Task Quote_BeyondThePlansZonesAndHours_GetsItsFallbackAndIsMarked()
    {
        string market = await Publish(plan =>
        {
            plan["fallback"] = new JsonObject { ["withinKm"] = 2 };
            plan["cells"].AsArray().RemoveAll(cell => (string)cell["days"] == "weekend");
        });

        JsonNode quote = await Client.Quote(market, $$"""{"pickup": {{Point(13.01)}}, "time": "2026-03-07T08:30", "distance": 4}""");

        JsonNode usual = await Client.Quote(market, $$"""{"zone": "Harbour", {{Morning}} }""");
        Assert.Equal((decimal)usual["options"][0]["price"], (decimal)quote["options"][0]["price"]);
        Assert.Matches("1.1 km away.*weekdays 07", (string)quote["fallback"]);
        Assert.Null(usual["fallback"]);
        Assert.Single(await Client.Events(market), entry => entry["fallback"] is not null);
        (await Client.Ask(market, $$"""{"pickup": {{Point(13.5)}} }""")).IsProblem(422, "bad-input");
    }

    [Fact]
    public async Task Quote_ByLocationFromAPlanWithoutShapes_NamesTheFlag() => Assert.Contains(
        "--zones auto",
        (await Client.Ask(await Publish(plan => plan.Remove("shapes")), $$"""{"pickup": {{Point(10.5)}} }""")).IsProblem(422, "bad-input"),
        StringComparison.Ordinal);

    private static string Point(double longitude) => new JsonObject { ["latitude"] = 0.5, ["longitude"] = longitude }.ToJsonString();

    private Task<string> Publish(Action<JsonObject> change = null)
    {
        JsonObject plan = JsonNode.Parse(File.ReadAllText(Samples.Fixture("version-1/plan.json"))).AsObject();
        plan["shapes"] = new JsonArray([.. Zones.Select((zone, place) => new JsonObject
        {
            ["zone"] = zone,
            ["outline"] = $"MULTIPOLYGON (((1{place} 0, 1{place + 1} 0, 1{place + 1} 1, 1{place} 1, 1{place} 0)))",
        })]);
        change?.Invoke(plan);
        return Client.Open(plan.ToJsonString());
    }
}
