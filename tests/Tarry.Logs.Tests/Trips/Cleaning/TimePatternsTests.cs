using System.Globalization;
using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Trips.Cleaning;

public sealed class TimePatternsTests : LogTest
{
    [Theory]
    [InlineData("2024-07-01", 31, true)]
    [InlineData("2024-07-01", 31, false)]
    [InlineData("2024-02-20", 120, false)]
    [InlineData("2023-01-01", 365, true)]
    public void Dates_HalfSwappedByASpreadsheet_AreSwappedBack(string first, int days, bool asWorkbook)
    {
        DateTime[] times = Times(first, days);
        DateTime Swapped(DateTime time) => new DateTime(time.Year, time.Day, time.Month).Add(time.TimeOfDay);
        object Cell(DateTime time) => time.Day <= 12 ? Swapped(time) : time.ToString("MM/dd/yyyy HH:mm", CultureInfo.InvariantCulture);
        ReadLog log = asWorkbook
            ? Read(Files.Workbook(("Trips", [["pickup_time", "fare"], .. times.Select(time => new[] { Cell(time), 10 })])))
            : Read(Log("pickup_time", times.Length, (row, _) => $"{(times[row].Day <= 12 ? Swapped(times[row]) : times[row]):s}"));
        Assert.Equal(times, log.Starts);
        AssertWarns(log, "swapped back");
    }

    [Fact]
    public void Dates_OfAnyRunOfDays_AreLeftAlone()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 40; trial++)
        {
            DateTime[] times = Times(
                $"2023-{random.Next(1, 13)}-{random.Next(1, 29)}", trial % 2 == 0 ? random.Next(2, 40) : random.Next(40, 400));
            ReadLog log = Read(Log("pickup_time", times.Length, (row, _) => $"{times[row]:s}"));
            Assert.Equal(times, log.Starts);
            Assert.Empty(log.Warnings);
        }
    }

    [Fact]
    public void Dates_OnOneDayOfEachMonth_AreDoubtedButNotChanged() =>
        AssertWarns(Read(Log("time", 120, (row, time) => $"2024-{1 + (row / 10):00}-07 {time:HH:mm}")), "day and month were swapped");

    [Fact]
    public void Hours_OfATwelveHourClock_AreRefusedWhereCertainAndElseDoubted()
    {
        const string Format = "yyyy-MM-dd hh:mm";
        string Spelled(DateTime time) => time.ToString(Format, CultureInfo.InvariantCulture);
        AssertRefused(
            () => Read(Log("start_time,end_time", 200, (_, time) => $"{Spelled(time)},{Spelled(time.AddMinutes(15))}")), "12-hour");
        ReadLog log = Read(Log("start_time", 200, (_, time) => $"{Spelled(time)}"));
        AssertWarns(log, "12-hour");
        Assert.NotEmpty(log.Summary.Limitations);
        Assert.Empty(Read(Log("start_time", 200, (row, time) => $"{time:yyyy-MM-dd} {6 + (row % 7)}:{time:mm}")).Warnings);
    }

    private static DateTime[] Times(string first, int days) =>
        [.. Enumerable.Range(0, 4 * days).Select(row => At(first).AddHours(6 * row).AddMinutes(75))];
}
