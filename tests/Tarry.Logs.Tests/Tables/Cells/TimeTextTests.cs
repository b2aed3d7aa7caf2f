using System.Globalization;
using System.Text;
using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tests.Tables.Cells;

public sealed class TimeTextTests
{
    [Theory]
    [InlineData("2024-03-14 17:05:00")]
    [InlineData("2024-03-14T17:05:00.000000")]
    [InlineData("2024/3/14 17:05")]
    [InlineData("2024-03-14T17:05:00Z")]
    [InlineData("2024-03-14 17:05:00 UTC")]
    [InlineData("2024-03-14T17:05:00+05:30")]
    [InlineData("2024-03-14 17:05:00 -0400")]
    [InlineData("2024-03-14T17:05+01:00[Europe/Berlin]")]
    [InlineData("20240314T170500")]
    [InlineData("14-Mar-24 5:05 pm")]
    [InlineData("March 14th, 2024 at 5:05\u202FPM")]
    [InlineData("Thu, 14 Mar 2024 17:05:00 GMT")]
    [InlineData("Thu Mar 14 17:05:00 EDT 2024")]
    [InlineData("2024 Mar 14 05:05:00 p.m.")]
    [InlineData("14MAR2024:17:05:00")]
    [InlineData("2024年3月14日 17:05")]
    [InlineData("1710435900")]
    [InlineData("1710435900.0")]
    [InlineData("1710435900000")]
    [InlineData("1710435900000000")]
    [InlineData("1710435900000000000")]
    [InlineData("20240314170500")]
    [InlineData("45365.7118055556")]
    public void Read_OneSpellingOfMany_GivesTheSameReading(string text)
    {
        TimeReading reading = Read(text);
        Assert.False(reading.DependsOnOrder);
        Assert.Equal(new DateTime(2024, 3, 14, 17, 5, 0), reading.DayFirst.Local);
    }

    [Theory]
    [InlineData("12:10 AM", 0)]
    [InlineData("12:10 PM", 12)]
    [InlineData("1:10 PM", 13)]
    [InlineData("11:10am", 11)]
    public void Read_TwelveHourClock_GivesTheHour(string clock, int hour) => Assert.Equal(hour, Read("2024-03-14 " + clock).DayFirst.Local.Hour);

    [Fact]
    public void Read_NumbersOnly_GivesBothOrders()
    {
        TimeReading reading = Read("11/7/2016 0:20");
        Assert.Equal((new DateTime(2016, 7, 11, 0, 20, 0), new DateTime(2016, 11, 7, 0, 20, 0)), (reading.DayFirst.Local, reading.MonthFirst.Local));
    }

    [Fact]
    public void Read_WhatIsNoTime_IsUnreadable() => Assert.All(
        ["2023-02-29 10:00:00", "2024-13-01 10:00:00", "2024-03-14 25:00:00", "2024-03-14 10:61", "13/13/2024 10:00", "14/03/202", "2024-03", "soon", "123",
         "2024-03-14 14:00 AM", "2024-03-14 下午 5:05", "2024-03-14 10:00+99:00"],
        text => Assert.Equal(new TimeReading(Moment.Unreadable), Read(text)));

    [Fact]
    public void TryReadIso_RandomTimes_AgreeWithTheFramework()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 20_000; trial++)
        {
            var time = new DateTime(random.NextInt64(DateTime.MaxValue.Ticks / 10_000) * 10_000);
            string text = time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture);
            Assert.True(TimeText.TryReadIso(Encoding.UTF8.GetBytes(text), out Moment moment));
            Assert.Equal(time, moment.Local);
        }
    }

    private static TimeReading Read(string text) => TimeText.Read(Encoding.UTF8.GetBytes(text));
}
