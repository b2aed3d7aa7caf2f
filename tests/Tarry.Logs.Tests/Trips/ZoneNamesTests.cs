using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips;

public sealed class ZoneNamesTests : LogTest
{
    private const string Trips = "pickup_datetime,PULocationID\n2024-03-14 08:00,74\n2024-03-14 08:00,7\n2024-03-14 08:00,264\n";

    [Theory]
    [InlineData(
        "\"LocationID\",\"Borough\",\"Zone\",\"service_zone\"\r\n7,\"Queens\",\"Astoria\",\"Boro\"\r\n"
        + "74,\"Manhattan\",\"Harlem\",\"Boro\"\r\n264,\"Unknown\",\"N/A\",\"N/A\"\r\n")]
    [InlineData("Our zones\n\nName;Zone ID\nAstoria;007\nHarlem;74,0\nHarlem;74\n")]
    [InlineData("nr\tbezirk\n7\tAstoria\n74\tHarlem")]
    [InlineData("the_geom,COMMUNITY,AREA,AREA_NUMBE\n\"POLYGON ((1 2, 3 4))\",Astoria,0,7\nx,Harlem,0,74\n")]
    public void Names_FromAnyTable_StandBesideTheKeys(string table)
    {
        IReadOnlyList<Zone> zones = Read(Trips, "zones=" + Write(table)).Summary.Zones;
        Assert.Equal([("Astoria (7)", true), ("Harlem (74)", true), ("264", false)], zones.Select(zone => (zone.Label, zone.IsPlace)));
    }

    [Fact]
    public void Names_FromAWorkbook_AreRead() =>
        Assert.Equal(
            "Astoria", Read(Trips, "zones=" + Write(Files.Workbook(("Zones", [["id", "name"], [7, "Astoria"]])))).Summary.Zones[0].Name);

    [Theory]
    [InlineData("id,name\n7,Astoria\n7,Harlem\n", "line 3")]
    [InlineData("7,Astoria\n74,Harlem\n", "no header")]
    [InlineData("id,x,y\n7,1,2\n", "no column of zone names")]
    public void Names_FromAFaultyTable_AreRefused(string table, string message) =>
        AssertRefused(() => Read(Trips, "zones=" + Write(table)), message);

    [Fact]
    public void Names_OfAnotherCity_GiveAWarning() =>
        Assert.Contains("names none", Read(Trips, "zones=" + Write("id,name\nX,Mitte\n")).Warnings, StringComparison.Ordinal);
}
