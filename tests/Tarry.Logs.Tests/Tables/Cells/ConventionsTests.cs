using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Tables.Cells;

public sealed class ConventionsTests : LogTest
{
    private const string Open = "time\n01/02/2024 08:00\n02/02/2024 09:00\n";

    [Fact]
    public void Numbers_RoundThousandsAfterAPoint_NeedTheFlag()
    {
        const string Text = "time,fare\n2024-03-14 08:00,Rp 16.000\n2024-03-14 09:00,Rp 7.500\n";
        AssertRefused(() => Read(Text), "16.000", "--decimal");
        Assert.Equal([16_000, 7_500], Read(Text, "decimal=comma").Fares);
        Assert.Equal([16, 7.5], Read(Text, "decimal=point").Fares);
        Assert.Equal([16_000, 7_500], Read("time,fare\n2024-03-14 08:00,\"16,000\"\n2024-03-14 09:00,\"7,500\"\n").Fares);
    }

    [Theory]
    [InlineData("Rp 16.000", "Rp 7.500", true)]
    [InlineData("16.125", "7.375", false)]
    public void Numbers_ThatOnlyAnotherColumnDecides_AreWarnedOfIfTheyLookLikeThousands(string first, string second, bool warns)
    {
        ReadLog log = Read($"time,km,fare\n2024-03-14 08:00,2.5,{first}\n2024-03-14 09:00,1.5,{second}\n");
        Assert.InRange(log.Fares[0], 16, 17);
        Assert.Equal(warns, log.Summary.Warnings.Any(warning => warning.Contains("marks thousands", StringComparison.Ordinal)));
    }

    [Fact]
    public void Dates_TwoSpellingsInAColumn_ShareTheOrderThatOneShows() =>
        Assert.Equal([At("2016-07-11 11:51"), At("2016-07-13 08:33:16")], Read("time\n11/7/2016 11:51\n13-07-2016 08:33:16\n").Starts);

    [Fact]
    public void Dates_OnlyTheLastOfManyRowsTells_AllFollowIt()
    {
        ReadLog log = Read("time\n" + string.Concat(Enumerable.Repeat("12/03/2024 08:00\n", 50_000)) + "13/03/2024 00:00\n");
        Assert.Equal(At("2024-03-12 08:00"), log.Trips[0].Start);
    }

    [Fact]
    public void Dates_NothingTells_AsksForTheFlag() => AssertRefused(() => Read(Open), "line 2", "01/02/2024", "--date-order");

    [Theory]
    [InlineData("day-first", 2, 1)]
    [InlineData("month-first", 1, 2)]
    public void Dates_OrderGiven_FollowIt(string order, int month, int day) =>
        Assert.Equal(new DateTime(2024, month, day, 8, 0, 0), Read(Open, "dateOrder=" + order).Trips[0].Start);

    [Fact]
    public void Dates_APlainDateInTheRow_Tells() =>
        Assert.Equal(300, Read("request_time,pickup_time\n03/04/2023 07:47:00 AM,2023-03-04 07:52:00\n").Trips[0].Wait);

    [Fact]
    public void Dates_AnotherFileOfTheSameLayout_Tells() =>
        Assert.Equal(At("2024-02-01 08:00"), ReadFiles([Write(Open), Write("time\n13/02/2024 08:00\n")]).Trips[0].Start);

    [Fact]
    public void Dates_WithDots_AreDayFirstUnlessTheyShowOtherwise()
    {
        Assert.Equal(At("2024-02-01 08:00"), Read(Open.Replace('/', '.')).Trips[0].Start);
        Assert.Equal(At("2024-01-02 08:00"), Read("time\n01.02.2024 08:00\n01.14.2024 08:00\n").Trips[0].Start);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40_000)]
    public void Dates_BothOrdersInAColumn_AreRefused(int rowsBetween)
    {
        string text = "time\n" + string.Concat(Enumerable.Repeat("13/03/2024 08:00\n", rowsBetween)) + "03/14/2024 08:00\n";
        AssertRefused(() => Read(text), "13/03/2024", "03/14/2024", "--date-order");
    }

    [Fact]
    public void Dates_TwoDigitYearFirst_AreRefused() =>
        AssertRefused(() => Read("time\n24-03-12 08:00\n24-03-13 08:00\n24-03-14 08:00\n"), "year of two digits");

    [Theory]
    [InlineData(',', "\"1,234\"", "950", 1234)]
    [InlineData(',', "\"1,234\"", "\"9,5\"", 1.234)]
    [InlineData(',', "1.234", "9", 1.234)]
    [InlineData('\t', "1.234", "9", 1.234)]
    [InlineData('\t', "1,234", "950.5", 1234)]
    [InlineData(';', "1.234", "950,5", 1234)]
    [InlineData(';', "1,234", "9,5", 1.234)]
    [InlineData(';', "1.234", "9.5", 1.234)]
    public void Numbers_ThreeDigitsAfterAMark_FollowTheColumn(char between, string open, string other, double expected) =>
        Assert.Equal(expected, Read($"time{between}fare\n2024-03-14 08:00{between}{open}\n2024-03-14 09:00{between}{other}\n").Trips[0].Fare);

    [Fact]
    public void Numbers_AnotherColumn_Tells() => Assert.Equal(1234, Read("time;fare;km\n2024-03-14 08:00;1.234;2,5\n").Trips[0].Fare);

    [Theory]
    [InlineData("1.234", "point", 1.234)]
    [InlineData("1,234", "point", 1234)]
    [InlineData("1.234", "comma", 1234)]
    public void Numbers_NothingTells_NeedTheFlag(string fare, string mark, double expected)
    {
        string text = $"time;fare\n2024-03-14 08:00;{fare}\n";
        AssertRefused(() => Read(text), "line 2", "\"fare\"", fare, "--decimal");
        Assert.Equal(expected, Read(text, "decimal=" + mark).Trips[0].Fare);
    }

    [Fact]
    public void Numbers_BothMarksAndAnOpenCell_AreRefused() =>
        AssertRefused(() => Read("time;fare\n2024-03-14 08:00;1,5\n2024-03-14 08:00;2.5\n2024-03-14 08:00;1,250\n"), "line 4", "--decimal");
}
