using System.Text;
using Sylvan.Data.Csv;
using Tarry.Logs.Tables;
using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Tables.Delimited;

public sealed class DelimitedTableTests : LogTest
{
    private const string Header = "time,zone,fare\n", First = "2024-03-14 08:00:00,A,12.5\n", Second = "2024-03-14 09:00:00,B,7\n";

    [Theory]
    [InlineData("Trips by zone, fare and time\nFrom:,2024-03-01\n\n" + Header + First + Second)]
    [InlineData("sep=,\n" + Header + First + Second)]
    [InlineData(Header + ",,USD\n" + First + Second)]
    [InlineData(Header + "\n" + First + ",,\n  \n" + Second + "\n\n")]
    [InlineData(Header + First + "TIME, Zone, Fare\n" + Second)]
    [InlineData(Header + First + "\uFEFF" + Header + Second)]
    [InlineData(Header + First + "Subtotal,,12.5\n" + Second + ",Grand total,19.5\n")]
    [InlineData(Header + First + "# a comment, with a comma\n" + Second + "(2 rows)\nExported on Monday")]
    [InlineData(Header + First + Second + "\u001A")]
    [InlineData("time,zone,fare,\n2024-03-14 08:00:00,A,12.5,\n2024-03-14 09:00:00,B,7")]
    [InlineData(Header + "2024-03-14 08:00:00,A,12.5,\n2024-03-14 09:00:00,B,7,\n")]
    [InlineData(Header + "2024-03-14 08:00:00,A,12.5,,\n" + Second)]
    [InlineData(",time,zone,fare\n0,2024-03-14 08:00:00,A,12.5\n1,2024-03-14 09:00:00,B,7\n")]
    [InlineData("time,zone,fare,note\n2024-03-14 08:00:00,A,12.5\n2024-03-14 09:00:00,B,7\n")]
    [InlineData("time,note,zone,fare\n2024-03-14 08:00:00,a 12\" pizza,A,12.5\n2024-03-14 09:00:00,\"say \"hi\" first\",B,7\n")]
    [InlineData("time,note,zone,fare\n2024-03-14 08:00:00,\"never closed,A,12.5\n2024-03-14 09:00:00,\"x\",B,7\n")]
    [InlineData("time , zone , fare\r2024-03-14 08:00:00 , \"A\" , 12.5\r\n2024-03-14 09:00:00,=\"B\",7\n")]
    public void Read_AsPeopleSaveIt_GivesTheCleanRows(string text)
    {
        ReadLog log = Read(text);
        Assert.Equal([(At("2024-03-14 08:00"), "A", 12.5), (At("2024-03-14 09:00"), "B", 7)], log.Starts.Zip(log.Zones, log.Fares));
        Assert.Equal((2, ""), (log.Summary.Rows, log.Warnings));
    }

    [Theory]
    [InlineData("2024-03-14 10:0", "cutOff=1")]
    [InlineData("2024-03-14 10:00:00,C", "cutOff=1")]
    [InlineData("2024-03-14 10:00:00,C\n", "cutOff=1")]
    [InlineData("2024-03-14 10:00:00,C,\"1", "cutOff=1")]
    [InlineData("2024-03-14 10:00:00,C,1,234\n", "extraCells=1")]
    [InlineData("2024-03-14 10:00:00,9\n\n", "missingCells=1")]
    [InlineData("soon,C,4\n", "unreadableTime=1")]
    [InlineData("2024-03-14 10:00:00,C,four\n", "unreadableNumber=1")]
    public void Read_BrokenRow_IsLeftOutAndItsLineNamed(string row, string dropped)
    {
        ReadLog log = Read(Header + First + Second + row);
        Assert.Equal((2, dropped), (log.Summary.Used, log.Dropped));
        Assert.Contains("line 4", log.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void Read_CutInsideALastColumnOfTimes_IsNotTakenForAnEarlierTime() =>
        Assert.Equal("cutOff=1", Read("zone,time\nA,03/14/2024 08:15:00 PM\nA,03/14/2024 09:25:00 PM\nB,03/14/2024 09:45").Dropped);

    [Fact]
    public void Read_UnquotedCommaThatPushesOutAnEmptyCell_IsNotMisread() =>
        Assert.Equal("extraCells=1", Read("time,fare,note\n2024-03-14 08:00,950,\n2024-03-14 09:00,1,234,\n2024-03-14 10:00,800,x\n").Dropped);

    [Fact]
    public void Read_MostRowsBroken_IsRefused() =>
        AssertRefused(() => Read(Header + First + "2024-03-14 10:00,C,4,50\n2024-03-14 11:00,C,5,50\n"), "line 3", "more cells", "decimal comma");

    [Fact]
    public void Read_ZoneCalledTotal_IsARow() => Assert.Equal(["Total"], Read("zone,time\nTotal,Mar 14 2024 08:00\n").Zones);

    [Fact]
    public void Read_SecondHeaderInAnotherOrder_IsRefused() => AssertRefused(() => Read(Header + First + "time,fare,zone\n"), "line 3", "another order");

    [Fact]
    public void Read_CodePage_IsWindows1252WithAWarningUnlessNamed()
    {
        byte[] bytes = Encodings.Named("windows-1251").GetBytes("time,zone\n2024-03-14 08:00,Центр\n");
        Assert.Contains("--encoding", Read(bytes).Warnings, StringComparison.Ordinal);
        Assert.Equal(["Центр"], Read(bytes, "encoding=cp1251").Zones);
    }

    [Fact]
    public void Read_DelimiterGiven_IsUsed() => Assert.Equal([4], Read("time~fare\n2024-03-14 08:00~4\n", "delimiter=~").Fares);

    [Fact]
    public void Read_PackedText_IsUnpacked() => Assert.All(
        [
            Files.Gzip(Header + First + Second),
            [.. Files.Gzip(Header + First), .. Files.Gzip(Second)],
            Files.Zip(("trips.csv", Header + First + Second), ("__MACOSX/._trips.csv", "x")),
        ],
        bytes => Assert.Equal([12.5, 7], Read(bytes).Fares));

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(200)]
    public void Read_GzipCutShort_IsRefused(int bytesLost) =>
        AssertRefused(
            () => Read(Files.Gzip(Header + string.Concat(Enumerable.Range(1, 900).Select(fare => $"2024-03-14 08:00,A,{fare}\n")))[..^bytesLost]),
            "cut off");

    [Theory]
    [InlineData("", "empty")]
    [InlineData("\uFEFF\n\n", "empty")]
    [InlineData(Header, "no rows")]
    [InlineData(First + Second, "header")]
    [InlineData("<!DOCTYPE html>", "web page")]
    [InlineData("version https://git-lfs.github.com/spec/v1\n", "Git LFS")]
    public void Open_WhatIsNoLog_SaysWhatItIs(string text, string cause) => AssertRefused(() => Read(text), ".csv", cause);

    [Fact]
    public void Read_BeyondALimit_IsRefused()
    {
        string wide = new('x', Limits.LineBytes + 1);
        AssertRefused(() => Read(wide + wide + wide), "line 1", "longer than 1 MB");
        AssertRefused(() => Read(Header + First + wide + "\n" + Second), "line 3", "longer than 1 MB");
        AssertRefused(() => Read(Header + string.Concat(Enumerable.Repeat(First, 5000)) + wide + wide + wide), "line 5,002", "longer than 1 MB");
        AssertRefused(() => Read("time" + string.Concat(Enumerable.Range(0, Limits.Columns).Select(column => $",c{column}")) + "\n"), "2,000 columns");
        AssertRefused(
            () => Read(Header + string.Concat(Enumerable.Range(0, Limits.Zones + 1).Select(zone => $"2024-03-14 08:00,z{zone},1\n"))),
            "20,000 zones",
            "--column zone=");
        byte[] megabyte = Files.Gzip(Encoding.UTF8.GetBytes($"2024-03-14 08:00,A,1{new string(' ', 10_000)}\n"), 100);
        AssertRefused(() => Read([.. Files.Gzip(Header), .. Enumerable.Repeat(megabyte, 300).SelectMany(member => member)]), "unpacks to more than 256 MB");
    }

    [Theory]
    [InlineData(1, "\n")]
    [InlineData(2, "\r\n")]
    [InlineData(5, "\r\n")]
    public void Read_QuotedLineEndsAcrossManyBlocks_AgreesWithAnotherReader(int threads, string end)
    {
        var random = new Random(threads);
        string Cell() => $"\"x{string.Concat(random.GetItems(["a", ",", "\"\"", end, "bcdefgh"], random.Next(6)))}x\"";
        string text = $"id,first,second{end}" + string.Concat(Enumerable.Range(0, 80_000).Select(row => $"{row},{Cell()},{Cell()}{end}"));
        using CsvDataReader other = CsvDataReader.Create(new StringReader(text));
        long line = 2, rows = 0;
        foreach (TableBatch batch in Table.Open(Write(text), new TableOptions { Threads = threads }, name => name == "id")
            .Read([new(0, CellKind.Number), new(1, CellKind.Text), new(2, CellKind.Text)]))
        {
            for (int row = 0; row < batch.Count; row++, rows++)
            {
                Assert.True(other.Read()
                    && (other.GetDouble(0), other.GetString(1), other.GetString(2), line) == (
                        batch.Number(0, row), batch.Text(1, row), batch.Text(2, row), batch.Line(row)));
                line += 1 + (other.GetString(1) + other.GetString(2)).Count(letter => letter == '\n');
            }
        }

        Assert.Equal(80_000, rows);
    }
}
