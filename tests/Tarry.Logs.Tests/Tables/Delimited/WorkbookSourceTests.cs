using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Tables.Delimited;

public sealed class WorkbookSourceTests : LogTest
{
    private static readonly (string, object[][]) Notes = ("Read me", [["Trips of March"], ["Fare", "what the customer paid"]]);

    [Fact]
    public void Read_SheetAmongOthers_GivesItsTypedAndWrittenCells()
    {
        ReadLog log = Read(Files.Workbook(Notes, ("Trips",
        [
            ["March"], [], [null, "Time", "Zone", "Fare", "Duration"],
            [null, At("2024-03-04 09:00"), 74, 1.234, TimeSpan.FromMinutes(12.5)],
            [null, "05/03/2024 10:00", "Old \"Town\",\neast", "12,50 €", "0:07:00"],
            [null, "13/03/2024 10:00", 74, null, null],
            [null, At("2024-03-06"), 74, 9, null],
            [null, "Total", null, 22.734],
        ])));
        Assert.Equal([At("2024-03-04 09:00"), At("2024-03-05 10:00"), At("2024-03-13 10:00"), At("2024-03-06")], log.Starts);
        Assert.Equal(["74", "Old \"Town\", east", "74", "74"], log.Zones);
        Assert.Equal([1.234, 12.5, double.NaN, 9], log.Fares);
        Assert.Equal([750, 420], log.Durations[..2]);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("true")]
    public void Read_WorkbookThatCountsFrom1904_GivesTheDatesThatItShows(string marked)
    {
        DateTime shown = At("2024-03-04 17:30"), stored = shown.AddDays(-1462);
        object[][][] sheets =
        [
            [["Time"], [stored]],
            [["Time"], [stored.ToOADate()]],
            [["Date", "Time"], [stored.Date, DateTime.FromOADate(17.5 / 24)]],
        ];
        Assert.All(sheets, rows => Assert.Equal([shown], Read(Files.Workbook(marked, ("Trips", rows))).Starts));
    }

    [Fact]
    public void Read_DateAndTimeInCellsOfTheirOwn_AreJoined() =>
        Assert.Equal([At("2024-03-04 17:30")], Read(Files.Workbook(("Trips", [["Date", "Time"], [At("2024-03-04"), TimeSpan.FromHours(17.5)]]))).Starts);

    [Fact]
    public void Read_SheetsThatFitEquallyWell_NeedTheFlag()
    {
        static (string, object[][]) Month(string name, double fare) => (name, [[name], ["time", "fare"], [At("2024-03-04 09:00"), fare]]);
        byte[] workbook = Files.Workbook(Month("North", 1), Notes, Month("South", 2));
        AssertRefused(() => Read(workbook), "\"North\", \"South\"", "--sheet");
        AssertRefused(() => Read(workbook, "sheet=Sooth"), "Did you mean \"South\"");
        Assert.Equal([2], Read(workbook, "sheet=south").Fares);
        Assert.Equal([2], Read(workbook, "sheet=3").Fares);
        Assert.Equal((2, ""), Read(workbook, "sheet=*") is var all ? (all.Summary.Used, all.Dropped) : default);
    }

    [Fact]
    public void Read_BadCell_IsPlacedByTheSheetsRow() => Assert.Contains(
        "row 4, column \"fare\"",
        Read(Files.Workbook(("Trips", [["time", "fare"], [At("2024-03-04 09:00"), 1], [], [At("2024-03-04 09:00"), "ask"]]))).Warnings,
        StringComparison.Ordinal);
}
