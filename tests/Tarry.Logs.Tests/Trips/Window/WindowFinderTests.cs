using System.Globalization;
using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips.Window;

namespace Tarry.Logs.Tests.Trips.Window;

public sealed class WindowFinderTests : LogTest
{
    [Fact]
    public void Window_StraysNearAndFar_AreLeftOut()
    {
        ReadLog log = Read(Log(
            Steady("2023-03-01", "2023-03-08", 2), "2009-01-01 20:21", "2023-02-23 16:46", "2023-02-28 23:58", "2023-03-08 00:01", "2098-09-11 02:23"));
        Assert.Equal(
            ("outsideWindow=5", At("2023-03-01"), At("2023-03-07 23:58"), 168),
            (log.Dropped, log.Summary.From, log.Summary.To, log.Summary.Coverage.TotalHours));
    }

    [Fact]
    public void Window_StrayDayWithTooManyRowsToHold_IsLeftOutAllTheSame()
    {
        ReadLog log = Read(Log(Steady("2023-03-01", "2023-03-03", 0.05), [.. Enumerable.Repeat("2001-01-01 00:00", 700)]));
        Assert.Equal(("outsideWindow=700", 700, At("2023-03-01")), (log.Dropped, log.Summary.Zones[0].DroppedByHour[0], log.Summary.From));
    }

    [Theory]
    [InlineData("", "2024-03-01 08:00")]
    [InlineData("", "2024-01-01 08:00", "2024-01-05 09:00", "2024-02-20 10:00")]
    [InlineData("", "2022-06-01 08:00", "2023-06-01 08:00", "2024-09-01 08:00")]
    [InlineData("outsideWindow=1", "2024-03-01 08:00", "2024-03-01 09:00", "2024-03-02 10:00", "2009-01-01 00:10")]
    public void Window_FewRows_KeepsAllButOneYearsAway(string dropped, params string[] times) => Assert.Equal(dropped, Read(Log([], times)).Dropped);

    [Fact]
    public void Window_QuietHolidayAndQuietBeginnings_AreKept()
    {
        IEnumerable<DateTime> times = Steady("2023-02-10", "2023-03-01", 240).Concat(Steady("2023-03-01", "2023-03-03", 1))
            .Concat(Steady("2023-03-04", "2023-03-06", 1));
        Assert.Equal("", Read(Log(times, "2023-03-03 12:00")).Dropped);
    }

    [Fact]
    public void Window_SmallFileBesideALargeOne_HasABulkOfItsOwn() =>
        Assert.Equal("", ReadFiles([Write(Log(Steady("2023-03-01", "2023-03-03", 1))), Write(Log([], "2020-04-01 08:00", "2020-04-02 09:00"))]).Dropped);

    [Fact]
    public void Window_GivenByTheUser_OverrulesTheBulk()
    {
        string text = Log(Steady("2023-03-01", "2023-03-04", 10), "2023-02-10 08:00");
        Assert.Equal(144, Read(text, "from=2023-03-02", "to=2023-03-02").Summary.Used);
        Assert.Equal("", Read(text, "from=2023-02-01").Dropped);
        AssertRefused(() => Read(text, "to=2020-01-01"), "No row can be used", "--from");
    }

    [Fact]
    public void Coverage_JanuaryAndMarch_LeavesOutFebruary()
    {
        Coverage coverage = Read(Log(Steady("2023-01-01", "2023-02-01", 30).Concat(Steady("2023-03-01", "2023-04-01", 30)))).Summary.Coverage;
        Assert.Equal([(new(2023, 1, 1), new(2023, 1, 31)), (new DateOnly(2023, 3, 1), new DateOnly(2023, 3, 31))], coverage.Periods);
        Assert.Equal((62 * 24, 9, 0), (coverage.TotalHours, coverage.Hours(DayOfWeek.Sunday, 8), coverage.Hours(new DateOnly(2023, 2, 14), 8)));
    }

    [Fact]
    public void Coverage_PartDaysAtTheEnds_CountOnlyTheirHours()
    {
        ReadLog log = Read(Log(Steady("2023-03-01 23:00", "2023-03-04 01:00", 2)));
        Assert.Equal(("", 50), (log.Dropped, log.Summary.Coverage.TotalHours));
    }

    [Fact]
    public void Coverage_OfficeHoursOnWeekdays_CoversNoNightAndNoWeekend()
    {
        IEnumerable<DateTime> times = Steady("2023-03-06", "2023-03-18", 10)
            .Where(time => time is { Hour: >= 9 and < 17, DayOfWeek: not (DayOfWeek.Saturday or DayOfWeek.Sunday) });
        Coverage coverage = Read(Log(times)).Summary.Coverage;
        Assert.Equal((80, 0, 0), (coverage.TotalHours, coverage.Hours(DayOfWeek.Saturday, 12), coverage.Hours(DayOfWeek.Monday, 3)));
    }

    [Fact]
    public void Coverage_SparseLog_CountsItsEmptyDays() =>
        Assert.Equal(31, Read(Log(Steady("2023-03-01 09:00", "2023-04-01", 3 * 24 * 60))).Summary.Coverage.Days.Count);

    [Theory]
    [InlineData("2023-03-12", 2, 0)]
    [InlineData("2023-11-05", 1, 2)]
    public void Coverage_DayOfAClockChange_HasItsTrueHours(string day, int hour, int length)
    {
        DateTime date = At(day);
        IEnumerable<DateTime> times = Enumerable.Range(-24, 72).Where(step => length > 0 || step != hour).Select(step => date.AddHours(step));
        Assert.Equal(length, Read(Log(times), "timeZone=America/New_York").Summary.Coverage.Hours(DateOnly.FromDateTime(date), hour));
    }

    private static IEnumerable<DateTime> Steady(string from, string before, double minutesApart) =>
        Enumerable.Range(0, (int)Math.Ceiling((At(before) - At(from)).TotalMinutes / minutesApart))
            .Select(step => At(from).AddSeconds(Math.Round(60 * step * minutesApart)));

    private static string Log(IEnumerable<DateTime> times, params string[] more) =>
        string.Join('\n', ["time", .. times.Select(time => time.ToString("s", CultureInfo.InvariantCulture)), .. more, ""]);
}
