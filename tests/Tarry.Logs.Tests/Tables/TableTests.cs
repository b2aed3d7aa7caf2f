using System.Globalization;
using System.Text.Json;
using ParquetSharp;
using Tarry.Logs.Tables;
using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;
using Column = Tarry.Logs.Tables.Column;

namespace Tarry.Logs.Tests.Tables;

public sealed class TableTests : LogTest
{
    private static readonly string[] ZoneKeys = ["Café Nord", "74", "Old Town, east", "The \"Loop\"", "a;b"];

    private static readonly string[][] TimeFormats =
    [
        ["yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ss.fff", "d MMM yyyy H:mm:ss"],
        ["MM/dd/yyyy hh:mm:ss tt", "M/d/yy H:mm:ss", "yyyy/MM/dd HH:mm:ss"],
        ["dd/MM/yyyy HH:mm:ss", "d.M.yyyy H:mm:ss", "dd-MM-yyyy h:mm:ss tt"],
    ];

    [Fact]
    public void Read_LogInARandomDialect_GivesTheSameRows()
    {
        for (int seed = 0; seed < 250; seed++)
        {
            var random = new Random(seed);
            (DateTime Time, string Zone, double Fare)[] rows = Rows(random, random.Next(2, 30));
            ReadLog log = Read(InRandomDialect(rows, random));
            Assert.True(
                rows.SequenceEqual(log.Starts.Zip(log.Zones, log.Fares)) && log.Summary.Rows == rows.Length,
                $"seed {seed}: {log.Dropped} {log.Warnings}");
        }
    }

    [Theory]
    [InlineData("text")]
    [InlineData("gzip")]
    [InlineData("parquet")]
    [InlineData("xlsx")]
    [InlineData("json")]
    [InlineData("zip")]
    [InlineData("folder")]
    [InlineData("zipped parquet")]
    public void Read_MangledBytes_GiveAnAccountOrARefusal(string format)
    {
        var random = new Random(3);
        (DateTime Time, string Zone, double Fare)[] rows = Rows(random, 25);
        int refused = 0, trials = format is "folder" or "zipped parquet" ? 100 : 300;
        for (int trial = 0; trial < trials; trial++)
        {
            byte[] bytes = format switch
            {
                "text" => InRandomDialect(rows, random),
                "gzip" => Files.Gzip(InRandomDialect(rows, random)),
                "json" => JsonSerializer.SerializeToUtf8Bytes(
                    rows.Select(row =>
                        new { pickup = new { time = row.Time, zone = row.Zone }, fare = double.IsNaN(row.Fare) ? 1 : row.Fare })),
                "zip" =>
                    Files.Zip(("zone=A/trips.csv", Encodings.Decode(InRandomDialect(rows, random))), ("README.txt", "Trips of March.")),
                "parquet" or "folder" or "zipped parquet" => Files.Parquet(
                    trial % 2 == 0 ? Compression.Uncompressed : Compression.Snappy,
                    Files.Of("time", [.. rows.Select(row => row.Time)]),
                    Files.Of("zone", [.. rows.Select(row => row.Zone)]),
                    Files.Of("fare", [.. rows.Select(row => row.Fare)])),
                _ => Files.Workbook(("Trips", [["time", "zone", "fare"], .. rows.Select(row => new object[] { row.Time, row.Zone, row.Fare })])),
            };
            try
            {
                string path = format switch
                {
                    "folder" => InPartitions(bytes, Mangle(bytes, random)),
                    "zipped parquet" => Write(Files.ZipOfBytes(("trips.parquet", Mangle(bytes, random)))),
                    _ => Write(Mangle(bytes, random)),
                };
                Assert.NotEmpty(Tarry.Output.JsonText.Write(ReadFiles([path]).Summary.ToJson()));
            }
            catch (BadInputException fault)
            {
                Assert.NotNull(fault.File);
                refused++;
            }
        }

        Assert.InRange(refused, 1, trials - 1);
    }

    [Fact]
    public void Read_InAnotherLocale_GivesTheSameRows()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.DateTimeFormat.ShortDatePattern) = (",", ".", "dd.MM.yyyy");
        byte[] workbook = Files.Workbook(("Trips", [["time", "fare"], [At("2024-03-04 08:00"), 1.5]]));
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.All(
                [Read("time,fare\n2024-03-04 08:00,$1.50\n", "sampleRate=0.5"), Read(workbook)],
                log => Assert.Equal((At("2024-03-04 08:00"), 1.5), (log.Trips[0].Start, log.Trips[0].Fare)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Read_EachKindOfCell_IsTypedOrMissingOrUnreadable()
    {
        string path = Write("price,Accepted?,wait,quote\n$4,yes,1:30,a\n,FALSE,2 min,NA\nfree,maybe,3,a\n");
        Table table = Table.Open(path, new TableOptions(), name => name == "price");
        Column[] columns =
            [new(0, CellKind.Number), new(table.Require("accepted"), CellKind.YesNo), new(2, CellKind.Duration) { SecondsPerUnit = 60 }, new(3, CellKind.Text)];
        var rows = table.Read(columns).SelectMany(batch => Enumerable.Range(0, batch.Count).Select(row =>
            (batch.Number(0, row), batch.IsUnreadable(0, row), batch.YesNo(1, row), batch.Number(2, row), batch.Text(3, row), batch.Line(row))));
        Assert.Equal([(4, false, true, 90, "a", 2), (null, false, false, 120, null, 3), (null, true, null, 180, "a", 4)], rows.ToArray());
    }

    [Fact]
    public void Read_Cancelled_Stops() =>
        Assert.Throws<OperationCanceledException>(() => TripLog.Open([Write("time\n2024-03-04 08:00\n")])
            .Inspect(null, new CancellationToken(canceled: true)));

    private string InPartitions(params byte[][] parts)
    {
        for (int part = 0; part < parts.Length; part++)
        {
            Directory.CreateDirectory(Folder.PathOf($"log/city={part}"));
            Folder.Write($"log/city={part}/part.parquet", parts[part]);
        }

        return Folder.PathOf("log");
    }

    // The first row shows the order of day and month.
    private static (DateTime, string, double)[] Rows(Random random, int count) => [.. Enumerable.Range(0, count).Select(row => (
        new DateTime(2024, 3, row == 0 ? 13 : random.Next(11, 15)).AddSeconds(random.Next(86_400)),
        ZoneKeys[random.Next(ZoneKeys.Length)],
        row > 0 && random.Next(8) == 0 ? double.NaN : random.Next(10_000, 300_000) / 100.0))];

    private static byte[] InRandomDialect((DateTime Time, string Zone, double Fare)[] rows, Random random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        (char between, string end, bool quoteAll, string[] times) = (Any(',', ';', '\t', '|'), Any("\n", "\r\n", "\r"), Any(true, false), Any(TimeFormats));
        var numbers = Any<NumberFormatInfo>(new(), new() { NumberDecimalSeparator = ",", NumberGroupSeparator = Any(".", " ") });
        (string amount, string nothing) = (Any("0.00", "#,0.00", "'$'#,0.00", "#,0.00 €"), Any("", "NA", "NULL", "n/a", "-"));
        int[] order = [0, 1, 2, 3];
        random.Shuffle(order);
        string Line(params string[] cells) => string.Join(between, order.Select(place => cells[place]).Select(cell =>
            quoteAll || cell.AsSpan().ContainsAny(between, '"', '\n') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell));

        string header = Line(Any("request_time", "Request Time", "REQUESTTIME"), Any("zone", " Pickup Zone "), Any("fare", "Fare", "PRICE"), "notes");
        List<string> lines = [.. Any<string[]>([], ["Trips, March 2024", ""], ["Report", $"From{between}2024-03-11"]), header];
        foreach ((DateTime time, string zone, double fare) in rows)
        {
            string written = time.ToString(lines[^1] == header && time == rows[0].Time ? times[0] : Any(times), CultureInfo.InvariantCulture);
            lines.Add(Line(written, zone, double.IsNaN(fare) ? nothing : fare.ToString(amount, numbers), Any("", "ok", "two\nlines")));
            lines.AddRange(random.Next(10) > 0 ? [] : [Any("", header, new string(between, 3))]);
        }

        lines.AddRange(Any<string[]>([], [$"Total{between}{between}{between}1234"], ["", "Exported from the office"]));
        System.Text.Encoding encoding = Encodings.Named(Any("utf-8", "utf-16", "utf-16BE", "windows-1252"));
        return [.. Any(encoding.GetPreamble(), []), .. encoding.GetBytes(string.Join(end, lines) + Any(end, ""))];
    }

    private static byte[] Mangle(byte[] bytes, Random random)
    {
        for (int change = random.Next(1, 4); change > 0 && bytes.Length > 0; change--)
        {
            int at = random.Next(bytes.Length), to = Math.Min(bytes.Length, at + random.Next(1, 40));
            bytes = random.Next(7) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[to..]],
                2 => [.. bytes[..to], .. bytes[at..]],
                3 => [.. bytes[..at], "\",;\n\0\xFF-9"u8[random.Next(8)], .. bytes[(at + 1)..]],
                _ => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            };
        }

        return bytes;
    }
}
