using System.Globalization;
using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class FileClocksTests : LogTest
{
    [Theory]
    [InlineData("time", "2024-07-01 08:00", "logTimeZone=UTC timeZone=Asia/Tokyo", 17, "Asia/Tokyo")]
    [InlineData("time", "2024-07-01 08:00", "logTimeZone=America/New_York timeZone=Europe/Berlin", 14, "Europe/Berlin")]
    [InlineData("time", "2024-07-01 08:00", "logTimeZone=Europe/Berlin", 8, "Europe/Berlin")]
    [InlineData("time", "2024-07-01 08:00", "logTimeZone=UTC", 8, null)]
    [InlineData("date,time", "2024-07-01,08:00", "logTimeZone=UTC timeZone=Asia/Tokyo", 17, "Asia/Tokyo")]
    [InlineData("Request Time (UTC)", "2024-07-01 08:00", "timeZone=Asia/Tokyo", 17, "Asia/Tokyo")]
    [InlineData("Start time (GMT+7)", "2024-07-01 08:00", "timeZone=Asia/Tokyo", 10, "Asia/Tokyo")]
    [InlineData("Local Request Timestamp", "2024-07-01T08:00:00Z", "timeZone=Asia/Tokyo", 8, "Asia/Tokyo")]
    [InlineData("time_local", "2024-07-01 08:00", "logTimeZone=UTC timeZone=Asia/Tokyo", 8, "Asia/Tokyo")]
    [InlineData("time_utc,time_local", "2024-07-01 08:00,2024-07-01 10:00", "", 10, null)]
    [InlineData("time", "2024-07-01T08:00:00Z", "timeZone=GMT+5", 13, "UTC+05")]
    [InlineData("time", "2024-07-01T08:00:00Z", "timeZone=utc-3", 5, "UTC-03")]
    [InlineData("time", "2024-07-01T08:30:00Z", "timeZone=+0530", 14, "UTC+05:30")]
    [InlineData("tpep_pickup_datetime", "2024-07-01T08:00:00Z", "", 8, null)]
    [InlineData("tpep_pickup_datetime", "2024-07-01T08:00:00+02:00", "", 8, null)]
    [InlineData("tpep_pickup_datetime", "2024-07-01T08:00:00-04:00", "", 8, "America/New_York")]
    public void Hours_OfTimesOnAnyClock_AreInTheZoneThatLabelsThem(string header, string cells, string options, int hour, string? zone)
    {
        ReadLog log = Read($"{header}\n{cells}\n", options.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal((At("2024-07-01").AddHours(hour), zone), (log.Starts[0], log.Summary.TimeZone));
    }

    [Fact]
    public void Trip_WrittenInUtcAcrossALocalClockChange_KeepsItsLength() => Assert.Equal(
        [600], Read("start_time,end_time\n2024-03-31 00:55,2024-03-31 01:05\n", "logTimeZone=UTC", "timeZone=Europe/Berlin").Durations);

    [Fact]
    public void Clocks_ThatMayNotBeWhatIsMeant_AreSaidAloud()
    {
        AssertWarns(Read("time\n2024-07-01T08:00:00Z\n", "timeZone=EST"), "America/New_York");
        AssertWarns(Read("request_time_utc,pickup_time\n2024-07-01 08:00,2024-07-01 10:05\n"), "Some of its times are in UTC");
    }

    [Theory]
    [InlineData("IST", "Asia/Kolkata", "Asia/Jerusalem", "Europe/Dublin")]
    [InlineData("CST", "America/Chicago", "Asia/Shanghai")]
    [InlineData("pst", "America/Los_Angeles")]
    public void TimeZone_Abbreviation_GetsItsRealCandidates(string name, params string[] candidates) =>
        AssertRefused(() => Options($"timeZone={name}"), candidates);

    [Theory]
    [InlineData("1970-01-01 00:00:00 +0000 UTC")]
    [InlineData("0001-01-01T00:00:00")]
    [InlineData("9999-12-31 00:00")]
    [InlineData("0000-00-00 00:00:00")]
    [InlineData("0")]
    public void Placeholder_InAFailedRequest_LeavesItInItsOwnHour(string placeholder)
    {
        ReadLog log = Read(Log("request_time,pickup_time,dropoff_time,status", 40, (row, time) => row % 3 == 0
            ? (FormattableString)$"{time:s},{time.AddMinutes(4):s},{time.AddMinutes(20):s},completed"
            : $"{time:s},{placeholder},{placeholder},cancelled"));
        Assert.Equal((40, 240, 960), (log.Summary.Used, log.Trips[3].Wait, log.Trips[3].Duration));
        Assert.Equal(At("2024-05-13 07:37"), log.Starts[1]);
    }

    [Theory]
    [InlineData("0.00000E+00")]
    [InlineData("0")]
    public void Epochs_RoundedByASpreadsheet_AreRefused(string format)
    {
        string Rounded(DateTime time) =>
            (Math.Round((time - DateTime.UnixEpoch).TotalMilliseconds / 1e7) * 1e7).ToString(format, CultureInfo.InvariantCulture);
        AssertRefused(() => Read(Log("time_stamp", 40, (_, time) => $"{Rounded(time)}")), "rounded");
    }

    [Theory]
    [InlineData(3600, "60 minutes", 0)]
    [InlineData(3 * 3600, "180 minutes", 1)]
    [InlineData(1000, "16.7 minutes", 0)]
    public void Epochs_RoundedToAStep_AreSaidAloud(int seconds, string step, int limitations)
    {
        ReadLog log = Read(Log("timestamp", 600, (row, _) => $"{(1_715_580_000 + (row * 211)) / seconds * seconds}"));
        AssertWarns(log, $"rounded to {step}");
        Assert.Equal(limitations, log.Summary.Limitations.Count);
    }

    [Fact]
    public void Times_SavedAsMinutesAndSeconds_NameTheCause() =>
        AssertRefused(() => Read(Log("started_at,fare", 40, (_, time) => $"{time:mm:ss}.4,3")), "spreadsheet");
}
