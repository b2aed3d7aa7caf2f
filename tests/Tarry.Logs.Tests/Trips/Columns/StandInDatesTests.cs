using System.Globalization;
using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class StandInDatesTests : LogTest
{
    [Theory]
    [InlineData("Placement - Day of Month,Placement - Time", "d,hh:mm:ss tt")]
    [InlineData("day,weekday,time", "d,dddd,HH:mm")]
    [InlineData("order_datetime", "dd HH:mm:ss")]
    public void Month_WithDaysOfTheMonth_GivesTheTrueDates(string header, string format)
    {
        string text = Log(header, 100, (_, time) => $"{time.ToString(format, CultureInfo.InvariantCulture)}");
        AssertRefused(() => Read(text), "--month");
        ReadLog log = Read(text, "month=2024-05");
        Assert.Equal(Read(Log("time", 100, (_, time) => $"{time:s}")).Starts, log.Starts);
        Assert.True(log.Summary.HasTrueOrder);
    }

    [Fact]
    public void YearMonthAndDay_InColumnsOfTheirOwn_GiveTheTrueDates() => Assert.Equal(
        Read(Log("time", 4000, (_, time) => $"{time:s}")).Starts,
        Read(Log("year,month,day,time", 4000, (_, time) => $"{time:yyyy,M,d,HH:mm}")).Starts);

    [Fact]
    public void Month_ThatTheLogContradicts_IsRefused()
    {
        AssertRefused(() => Read(Log("day,weekday,time", 100, (_, time) => $"{time:d,dddd,HH:mm}"), "month=2024-06"), "June 2024");
        AssertRefused(() => Read(Log("month,day,time", 400, (_, time) => $"{time:M,d,HH:mm}"), "month=2024-05"), "--where month=5");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(30)]
    public void Days_WithTimesOfDayAlone_CoverThatManyDaysEvenly(int days)
    {
        string text = Log("time,driver", 4200, (_, time) => $"{time:HH:mm},d");
        AssertRefused(() => Read(text), "--days 7");
        ReadLog log = Read(text, $"days={days}");
        Assert.Equal(24 * days, log.Summary.Coverage.TotalHours);
        Assert.All(log.Starts.CountBy(start => start.Date), day => Assert.Equal(4200 / days, day.Value));
        Assert.Equal((false, 0, 1), (log.Summary.HasTrueOrder, log.Summary.Drivers, log.Summary.Limitations.Count));
    }

    [Theory]
    [InlineData("weekday,time", "ddd,HH:mm", 14)]
    [InlineData("time", "ddd HH:mm", 14)]
    [InlineData("weekday,time", "dddd,HH:mm", 10)]
    [InlineData("order_dow,order_hour_of_day", "'iso',H", 14)]
    [InlineData("Weekday (Sun = 0),time", "'us',HH:mm", 14)]
    public void Days_WithWeekdays_KeepsEachRowOnItsOwn(string header, string format, int days)
    {
        string Cells(DateTime time) => time.ToString(format, CultureInfo.InvariantCulture)
            .Replace("iso", $"{(((int)time.DayOfWeek + 6) % 7) + 1}", StringComparison.Ordinal)
            .Replace("us,", $"{(int)time.DayOfWeek},", StringComparison.Ordinal);
        ReadLog log = Read(Log(header, 1000, (_, time) => $"{Cells(time)}"), $"days={days}");
        ReadLog truth = Read(Log("time", 1000, (_, time) => $"{time:s}"));
        Assert.Equal(
            truth.Starts.Select(start => (start.DayOfWeek, start.Hour)), log.Starts.Select(start => (start.DayOfWeek, start.Hour)));
        Assert.Equal(days, log.Summary.Coverage.Days.Count);
    }
}
