using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Tables.Json;

public sealed class JsonSourceTests : LogTest
{
    private static readonly string[] ZoneKeys = ["Café Nord", "74", "Old Town, east", "The \"Loop\"", "a\\b", "駅"];

    [Fact]
    public void Read_LogInARandomLayout_GivesTheSameRows()
    {
        for (int seed = 0; seed < 80; seed++)
        {
            var random = new Random(seed);
            (DateTime Time, string Zone, double Fare)[] rows = [.. Enumerable.Range(0, seed % 20 == 0 ? 3000 : random.Next(2, 30))
                .Select(row => (
                At("2024-05-13").AddSeconds(random.Next(86_400)),
                ZoneKeys[random.Next(ZoneKeys.Length)],
                row == 0 ? double.NaN : random.Next(1000, 30_000) / 1000.0))];
            ReadLog log = Read(InRandomLayout(rows, random));
            Assert.True(
                rows.SequenceEqual(log.Starts.Zip(log.Zones, log.Fares)), $"seed {seed}: {log.Columns} {log.Dropped} {log.Warnings}");
        }
    }

    [Fact]
    public void Read_GeoJsonPoints_GivesPropertiesAndCoordinates()
    {
        const string Feature = """{"geometry": {"type": "Point", "coordinates": [13.4, 52.5]}, "properties": {"time": "2024-05-13 08:00"}}""";
        TripLog log = TripLog.Open([Write($$"""{"type": "FeatureCollection", "features": [{{Feature}}, {{Feature}}]}""")]);
        List<GeoPoint> points = [];
        log.ReadPickups(batch => points.AddRange(batch));
        Assert.Equal([new(52.5, 13.4), new(52.5, 13.4)], points);
    }

    [Fact]
    public void Read_NaNAsPythonWritesIt_IsEmptyOutsideTexts()
    {
        ReadLog log = Read("""
            // Exported in May
            {"time": "2024-05-13 08:00", "zone": "a\": NaN, b", "fare": NaN}
            {"time": "2024-05-13 09:00", "zone": NaN, "fare": 3}
            """);
        Assert.Equal([("a\": NaN, b", double.NaN), ("unknown", 3)], log.Zones.Zip(log.Fares));
    }

    [Fact]
    public void Read_BadCell_IsPlacedByItsRecord() => AssertWarns(
        Read("""[{"time": "2024-05-13 08:00", "fare": 1}, {"time": "2024-05-13 08:00", "fare": "ask"}, {"time": "2024-05-13 08:00", "fare": 2}]"""),
        "record 2, column \"fare\"");

    [Theory]
    [InlineData("{\"time\": 1}\n{\"time\": soon}", "line 2")]
    [InlineData("[{\"time\": 1}, {\"time\"", "cut off")]
    [InlineData("[[1, 2], [3, 4]]", "no objects")]
    [InlineData("{\"time\": {\"0\": 1, \"1\": 2}, \"fare\": {\"0\": 3, \"1\": 4}}", "by columns")]
    public void Read_WhatIsNoListOfRecords_NamesTheCause(string text, string cause) => AssertRefused(() => Read(text), cause);

    [Fact]
    public void Read_BeyondALimit_IsRefused()
    {
        AssertRefused(() => Read(string.Concat(Enumerable.Range(0, 2001).Select(key => $"{{\"k{key}\": 1}}\n"))), "2,000");
        AssertRefused(() => Read(string.Concat(Enumerable.Range(0, 20_001).Select(key => $"{{\"k{key}\": {{}}}}\n"))), "2,000");
        AssertRefused(() => Read(string.Concat(Enumerable.Repeat("{\"a\":", 65))), "64 deep");
        AssertRefused(() => Read($"{{\"time\": \"{new string('x', 2 * Limits.LineBytes)}\"}}"), "1 MB");
        AssertRefused(() => Read($"{{\"{new string('k', 1001)}\": 1}}"), "1,000 bytes");
        byte[] spaces = Encoding.UTF8.GetBytes("{\"time\": 1}" + new string(' ', Limits.Megabyte / 2) + "\n");
        AssertRefused(() => Read(Files.Gzip(spaces, times: 520)), "unpacks to more");
    }

    private static byte[] InRandomLayout((DateTime Time, string Zone, double Fare)[] rows, Random random)
    {
        bool isNested = random.Next(2) == 0, isEpoch = random.Next(2) == 0;
        JsonNode Record((DateTime Time, string Zone, double Fare) row)
        {
            JsonNode time = isEpoch
                ? (row.Time - DateTime.UnixEpoch).TotalMilliseconds
                : row.Time.ToString("s", CultureInfo.InvariantCulture);
            JsonNode fare = double.IsNaN(row.Fare) ? null : row.Fare;
            KeyValuePair<string, JsonNode>[] members = isNested
                ? [new("pickup", new JsonObject { ["time"] = time, ["zone"] = row.Zone }),
                    new("fare", new JsonObject { ["amount"] = fare })]
                : [new("pickup_time", time), new("zone", row.Zone), new("fare", fare)];
            members =
            [
                .. members.Where(member => member.Value is not null),
                new("items", new JsonArray(new JsonObject { ["price"] = 1 }, "x\ny")),
            ];
            random.Shuffle(members);
            return new JsonObject(members);
        }

        var style = new JsonSerializerOptions { WriteIndented = random.Next(2) == 0 };
        JsonNode[] records = [.. rows.Select(Record)];
        string text = random.Next(3) switch
        {
            0 => string.Join(random.Next(2) == 0 ? "\n" : "\r\n", records.Select(record => record.ToJsonString())),
            1 => new JsonArray(records).ToJsonString(style),
            _ => new JsonObject { ["status"] = "ok", ["data"] = new JsonObject { ["trips"] = new JsonArray(records) } }.ToJsonString(
                style),
        };
        return random.Next(5) switch
        {
            0 => Files.Gzip(text),
            1 => Files.Zip(("trips.json", text)),
            2 => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
            3 => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)],
            _ => Encoding.UTF8.GetBytes(text),
        };
    }
}
