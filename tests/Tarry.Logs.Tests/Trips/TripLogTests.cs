using System.Globalization;
using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips;

public sealed class TripLogTests : LogTest
{
    [Fact]
    public void Inspect_RiderFee_IsPayOnlyInALogOfDeliveries_AndElseIsListedAsUnread()
    {
        const string Rows = ",Collected At,Rider Fee\n2024-03-14 08:00,5,2024-03-14 08:10,4\n";
        Assert.Equal("requestTime=time pickupTime=Collected At fare=Delivery Charge pay=Rider Fee", Read("time,Delivery Charge" + Rows).Columns);
        Assert.Equal(["Collected At", "Rider Fee"], Read("time,fare" + Rows).Summary.ToJson()["unreadColumns"].AsArray().Select(name => (string)name));
    }

    [Fact]
    public void Inspect_FreeTripsThatWerePaidFor_SaysHowMuchPayIsLeftOut() => Assert.Contains(
        "hold 9.75 of pay (2 of the rows)",
        Read("time,fare,pay\n2024-03-14 08:00,5,4\n2024-03-14 08:10,0,4.5\n2024-03-14 08:20,0,5.25\n2024-03-14 08:30,6,4\n").Warnings);

    [Fact]
    public void Inspect_OneTimeInUtcAmongOthers_SaysThatClocksAreMixed()
    {
        string local = string.Concat(Enumerable.Repeat("2024-03-14T08:00:00-05:00\n", 40));
        Assert.Contains("Some of its times are in UTC", Read($"time\n{local}2024-03-14T13:00:00Z\n{local}").Warnings);
        Assert.Contains("Its times are in UTC", Read("time\n2024-03-14T13:00:00Z\n").Warnings);
    }

    [Fact]
    public void Inspect_LargeLogOnAnyNumberOfThreads_GivesWhatPlainCountingGives()
    {
        var random = new Random(5);
        (DateTime Time, int Zone, int Driver, int Fare)[] rows = [.. Enumerable.Range(0, 90_000).Select(_ =>
            (At("2024-03-04").AddSeconds(random.Next(7 * 86_400)), random.Next(1, 40), random.Next(500), random.Next(60)))];
        string path = Write("time,zone,driver,fare\n" + string.Concat(rows.Select(row =>
            string.Create(CultureInfo.InvariantCulture, $"{row.Time:s},{row.Zone},d{row.Driver},{row.Fare}\n"))));
        ReadLog[] logs = [.. ((int[])[1, 2, 7]).Select(threads => ReadFiles([path], new TripLogOptions { Table = new() { Threads = threads } }))];
        Assert.All(
            logs,
            log => Assert.True(log.Trips.SequenceEqual(logs[0].Trips)
                && log.Summary.ToJson().ToJsonString() == logs[0].Summary.ToJson().ToJsonString()));

        LogSummary summary = logs[0].Summary;
        var counts = rows.CountBy(row => (row.Zone, row.Time.Hour, Used: row.Fare > 0)).ToDictionary();
        Assert.All(Enumerable.Range(0, 39 * 24), cell => Assert.Equal(
            (counts.GetValueOrDefault(((cell / 24) + 1, cell % 24, true)), counts.GetValueOrDefault(((cell / 24) + 1, cell % 24, false))),
            (summary.Zones[cell / 24].UsedByHour[cell % 24], summary.Zones[cell / 24].DroppedByHour[cell % 24])));
        Assert.Equal((500, rows.Sum(row => row.Fare)), (summary.Drivers, summary.Measures[TripField.Fare].Sum));
    }

    [Fact]
    public void Inspect_MoreRows_AllocatesNoMore()
    {
        long Allocated(int rows)
        {
            string path = Write("time,zone,driver,fare\n" + string.Concat(Enumerable.Repeat("3/14/2024 8:00 PM,Old Town,d1,\"$1,234.50\"\n", rows)));
            TripLog log = TripLog.Open([path], new TripLogOptions { Table = new() { Threads = 1 } });
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(rows, log.Inspect().Used);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        const int Rows = 200_000;
        Assert.True(Allocated(2 * Rows) - Allocated(Rows) < Rows);
    }

    [Fact]
    public void Zones_SpelledInSeveralWays_AreOne()
    {
        string[] spellings = ["Café Nord", "café nord ", "Cafe\u0301\u00A0Nord", "CAFÉ  NORD.", "74", "74.0", "7.4"];
        ReadLog log = Read("time,zone\n" + string.Concat(spellings.Select(zone => $"2024-03-14 08:00,{zone}\n")));
        Assert.Equal([("74", 2), ("7.4", 1), ("Café Nord", 4L)], log.Summary.Zones.Select(zone => (zone.Key, zone.Used)));
    }

    [Fact]
    public void Read_ReportsProgressUpToOne()
    {
        var progress = new Recorder();
        TripLog.Open([Write("time\n2024-03-14 08:00\n"), Write("time\n2024-03-15 08:00\n")]).Read(_ => { }, progress);
        Assert.Equal([0.5, 1], progress.Shares.Distinct());
    }

    [Fact]
    public void Read_FileChangedSinceInspection_IsRefused()
    {
        string path = Write("time\n2024-03-14 08:00\n");
        TripLog log = TripLog.Open([path]);
        log.Inspect();
        File.AppendAllText(path, "2024-03-14 09:00\n");
        AssertRefused(() => log.Read(_ => { }), "changed");
    }

    [Fact]
    public void Open_SameFileTwice_IsRefused()
    {
        string path = Write("time\n2024-03-14 08:00\n");
        AssertRefused(() => ReadFiles([path, Path.Combine(Folder.Root, ".", Path.GetFileName(path))]), "twice");
    }

    [Fact]
    public void Open_Link_StandsForItsFile()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        string path = Write("time\n2024-03-14 08:00\n"), link = File.CreateSymbolicLink(Folder.PathOf("latest.csv"), path).FullName;
        Assert.Equal(22, InputFile.Length(link));
        AssertRefused(() => ReadFiles([path, link]), "twice");
    }

    [Theory]
    [InlineData("0.25")]
    [InlineData("25%")]
    [InlineData("1/4")]
    public void Options_SampleRate_IsAShareInAnySpelling(string text) => Assert.Equal(0.25, Options("sampleRate=" + text).SampleRate);

    [Theory]
    [InlineData("sampleRate=4313")]
    [InlineData("sampleRate=0")]
    [InlineData("sampleRate=NaN")]
    [InlineData("sampleRate=1/0")]
    [InlineData("currency=dollar bills")]
    [InlineData("distanceUnit=furlong")]
    [InlineData("durationUnit=weeks")]
    [InlineData("from=1/2/2024")]
    [InlineData("column=fare")]
    [InlineData("status=7=lost")]
    [InlineData("timeZone=Mars")]
    [InlineData("dateOrder=first")]
    [InlineData("delimiter=x")]
    [InlineData("encoding=klingon")]
    [InlineData("colour=red")]
    public void Options_BadValue_IsRefusedUnderItsKey(string option) => Assert.Equal(option.Split('=')[0], AssertRefused(() => Options(option)).Place);

    private sealed class Recorder : IProgress<double>
    {
        public List<double> Shares { get; } = [];

        public void Report(double value) => Shares.Add(value);
    }
}
