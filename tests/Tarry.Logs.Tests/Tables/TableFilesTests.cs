using System.Text;
using Tarry.Logs.Tests.Support;
using Compression = ParquetSharp.Compression;

namespace Tarry.Logs.Tests.Tables;

public sealed class TableFilesTests : LogTest
{
    private const string Trips = "trip_id,start_time,fare\n1,2024-05-13 08:00,10\n2,2024-05-13 09:00,12\n";

    [Fact]
    public void Open_RandomLogSplitIntoPartitions_GivesTheSameTrips()
    {
        string[] zones = ["North", "Café Süd", "a/b=c", "74"];
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            (DateTime Time, string Zone, double Fare)[] rows = [.. Enumerable.Range(0, random.Next(1, 80)).Select(_ =>
                (At("2024-05-13").AddSeconds(random.Next(2 * 86_400)), zones[random.Next(zones.Length)], random.Next(500, 3000) / 100.0))];
            List<(string Name, byte[] Bytes)> files = [("_SUCCESS", []), ("zone=North/.part.crc", [1, 2, 3])];
            bool isZip = seed % 3 == 0;
            foreach (var part in rows
                .GroupBy(row => $"zone={Uri.EscapeDataString(row.Zone)}/date={row.Time:yyyy-MM-dd}/part-{random.Next(2)}"))
            {
                string Lines(Func<(DateTime Time, string Zone, double Fare), FormattableString> line) =>
                    string.Concat(part.Select(row => FormattableString.Invariant(line(row)) + "\n"));
                string text = "time,fare\n" + Lines(row => $"{row.Time:HH:mm:ss},{row.Fare}");
                string json = Lines(row => $"{{\"time\": \"{row.Time:s}\", \"fare\": {row.Fare}}}");
                files.Add(random.Next(4) switch
                {
                    0 => (part.Key + ".csv", Encoding.UTF8.GetBytes(text)),
                    1 => (part.Key + ".jsonl", Encoding.UTF8.GetBytes(json)),
                    2 when !isZip => (part.Key + ".csv.gz", Files.Gzip(text)),
                    2 => (part.Key + ".xlsx", Files.Workbook(
                        ("Trips", [["time", "fare"], .. part.Select(row => new object[] { row.Time, row.Fare })]))),
                    _ => (part.Key + ".parquet", Files.Parquet(
                        Compression.Snappy,
                        Files.Of("time", [.. part.Select(row => row.Time)]),
                        Files.Of("fare", [.. part.Select(row => row.Fare)]))),
                });
            }

            string path = isZip ? Write(Files.ZipOfBytes(files)) : WriteFolder($"log{seed}", files);
            ReadLog log = ReadFiles([path]);
            Assert.Equal(rows.Order(), log.Starts.Zip(log.Zones, log.Fares).Order());
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Open_TripsAmongOtherFiles_ReadsOnlyThemAndSaysSo(bool asZip)
    {
        (string Name, string Text)[] files =
        [
            ("data/may.csv", Trips),
            ("data/june.csv", Trips.Replace("-05-", "-06-", StringComparison.Ordinal)),
            ("README.txt", "Trips of May and June.\n"),
            ("dictionary.csv", "column,meaning\nfare,what was paid\n"), ("weather.csv", "time,temperature\n2024-05-13 08:00,14\n"),
            ("stations.csv", "id,name,latitude,longitude,online_date\n1,Quay,52.5,13.4,2020-01-01 10:00\n"),
            ("licence.pdf", "%PDF"),
            ("__MACOSX/may.csv", "\0\0\0"),
        ];
        ReadLog log = ReadFiles(
            [asZip ? Write(Files.Zip(files)) : WriteFolder("log", files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text))))]);
        Assert.Equal((4, 2), (log.Summary.Rows, log.Summary.Files.Count));
        AssertWarns(log, "\"README.txt\", \"dictionary.csv\", \"stations.csv\" and 1 more");
    }

    [Fact]
    public void Open_PartWithAFewShortTrips_IsReadInTheUnitsOfTheRest()
    {
        byte[] Part(int rows, int metres) =>
            Encoding.UTF8.GetBytes(Log("time,distance,seconds,fare,currency", rows, (_, time) => $"{time:s},{metres},300,450,USD"));
        ReadLog log = ReadFiles([WriteFolder("log", [("zone=A/0.csv", Part(2, 400)), ("zone=B/0.csv", Part(40, 2000))])]);
        Assert.Equal((0.4, 4.5), (log.Trips[0].Distance, log.Trips[0].Fare));
    }

    [Fact]
    public void Open_ZipWithAWrongChecksum_IsRefused()
    {
        byte[] workbook = Files.Workbook(("Trips", [["time"], [At("2024-05-13 08:00")]]));
        byte[] parquet = Files.Parquet(Compression.Snappy, Files.Of("time", [At("2024-05-13 08:00")]));
        foreach (byte[] archive in (byte[][])[Files.Zip(("trips.csv", Trips)), workbook, Files.ZipOfBytes(("trips.parquet", parquet))])
        {
            archive[archive.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 16] ^= 1;
            AssertRefused(() => Read(archive), "damaged");
        }
    }

    [Fact]
    public void Open_FolderWithADamagedPart_IsRefusedRatherThanReadInPart()
    {
        byte[] parquet = Files.Parquet(Compression.Snappy, Files.Of("time", [At("2024-05-13 08:00")]));
        AssertRefused(
            () => ReadFiles([WriteFolder("log", [("a.parquet", parquet), ("b.parquet", parquet[..^9])])]), "b.parquet", "damaged");
    }

    [Fact]
    public void Open_WhatIsNoLogOrPassesALimit_IsRefused()
    {
        AssertRefused(() => ReadFiles([WriteFolder("empty", [("notes.md", [1])])]), "no tables");
        AssertRefused(() => ReadFiles([WriteFolder("delta", [("_delta_log/0.json", [1]), ("a.csv", [1])])]), "Delta");
        AssertRefused(
            () => Read(Files.Zip(Enumerable.Range(0, Limits.FilesInArchive + 1).Select(file => ($"{file}.csv", Trips)))), "1,000 files");
        AssertRefused(
            () => ReadFiles(
                [WriteFolder("many", Enumerable.Range(0, Limits.FilesInFolder + 1).Select(file => ($"{file}.csv", new byte[1])))]),
            "10,000 files");
        string folder = WriteFolder("log", [("a.csv", Encoding.UTF8.GetBytes(Trips))]);
        AssertRefused(() => ReadFiles([folder, Path.Combine(folder, "a.csv")]), "twice");
    }

    private string WriteFolder(string name, IEnumerable<(string Name, byte[] Bytes)> files)
    {
        foreach ((string file, byte[] bytes) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Folder.PathOf($"{name}/{file}")));
            Folder.Write($"{name}/{file}", bytes);
        }

        return Folder.PathOf(name);
    }
}
