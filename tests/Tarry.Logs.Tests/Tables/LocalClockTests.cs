using NodaTime;
using Tarry.Logs.Tables;
using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Tables;

public sealed class LocalClockTests : LogTest
{
    [Theory]
    [InlineData("2023-11-05 01:33:07", "2023-11-05 01:00:21", 1634)]
    [InlineData("2023-11-05 01:10:00", "2023-11-05 01:40:00", 1800)]
    [InlineData("2023-11-05 00:50:00", "2023-11-05 01:10:00", 1200)]
    [InlineData("2023-11-05 01:50:00", "2023-11-05 02:10:00", 1200)]
    [InlineData("2023-11-05 00:50:00", "2023-11-05 02:10:00", 8400)]
    [InlineData("2023-03-12 01:55:00", "2023-03-12 03:05:00", 600)]
    [InlineData("2023-03-12 01:55:00", "2023-03-12 02:05:00", 600)]
    [InlineData("2023-03-12T01:55:00-05:00", "2023-03-12T03:05:00-04:00", 600)]
    public void Trip_AcrossAClockChange_KeepsItsTrueLength(string start, string end, double seconds) =>
        Assert.Equal(seconds, Read($"pickup_time,dropoff_time\n{start},{end}\n", "timeZone=America/New_York").Trips[0].Duration);

    [Fact]
    public void Trip_InANewYorkLayout_NeedsNoTimeZone()
    {
        ReadLog log = Read("tpep_pickup_datetime,tpep_dropoff_datetime\n2023-03-12 01:55:00,2023-03-12 03:05:00\n");
        Assert.Equal((600, "clockChange=1"), (log.Trips[0].Duration, log.Repaired));
    }

    [Fact]
    public void Trip_ThatMayCrossAChangeInAnUnknownZone_NamesTheFlag() =>
        Assert.Contains("--time-zone", Read("pickup_time,dropoff_time\n2023-03-12 01:55:00,2023-03-12 03:05:00\n").Warnings, StringComparison.Ordinal);

    [Theory]
    [InlineData("2024-07-01T12:00:00Z")]
    [InlineData("2024-07-01 08:00:00-04:00")]
    [InlineData("1719835200")]
    [InlineData("2024-07-01 14:00:00")]
    public void Instant_WithATimeZone_IsShownInIt(string time) =>
        Assert.Equal(At("2024-07-01 14:00"), Read($"time\n{time}\n", "timeZone=europe/berlin").Trips[0].Start);

    [Fact]
    public void Instant_WithoutATimeZone_KeepsItsOwnClock()
    {
        ReadLog local = Read("time\n2024-07-01 08:00:00-04:00\n"), utc = Read("time\n1719835200\n");
        Assert.Equal((8, "", 12), (local.Trips[0].Start.Hour, local.Warnings, utc.Trips[0].Start.Hour));
        Assert.Contains("--time-zone", utc.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void Of_UnknownName_SuggestsOne() => AssertRefused(() => LocalClock.Of("Berlin"), "Europe/Berlin");

    [Theory]
    [InlineData("America/New_York")]
    [InlineData("Europe/Dublin")]
    [InlineData("Australia/Lord_Howe")]
    [InlineData("Asia/Kathmandu")]
    [InlineData("Pacific/Auckland")]
    public void Clock_EveryHalfHourOfAYear_AgreesWithNodaTime(string name)
    {
        (LocalClock clock, DateTimeZone zone) = (LocalClock.Of(name), DateTimeZoneProviders.Tzdb[name]);
        for (var time = new DateTime(2023, 1, 1); time.Year == 2023; time = time.AddMinutes(30))
        {
            long milliseconds = time.Ticks / TimeSpan.TicksPerMillisecond;
            Instant instant = Instant.FromDateTimeUtc(DateTime.SpecifyKind(time, DateTimeKind.Utc));
            Assert.Equal(instant.InZone(zone).ToDateTimeUnspecified(), clock.Show(Moment.Utc(milliseconds)).Local);
            Assert.Equal(zone.MapLocal(LocalDateTime.FromDateTime(time)).Count, clock.TimesShown(milliseconds));
        }
    }
}
