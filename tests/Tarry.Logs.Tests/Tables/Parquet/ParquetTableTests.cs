using ParquetSharp;
using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Tables.Parquet;

public sealed class ParquetTableTests : LogTest
{
    private static readonly DateTime[] Times = [At("2024-03-14 08:00:01"), At("2024-03-14 09:30"), At("2024-03-14 10:00")];

    [Fact]
    public void Read_FilesWhoseTypesUnitsAndCompressionDiffer_GiveTheSameTrips()
    {
        string[] paths =
        [
            Write(Files.Parquet(Compression.Zstd, Files.Of("time", Times), Files.Of<int?>("zone", [74, 7, null]), Files.Of<double?>("fare", [12.3, null, 4]))),
            Write(Files.Parquet(
                Compression.Gzip,
                Files.Of("Time", Times, LogicalType.Timestamp(false, TimeUnit.Millis)),
                Files.Of("zone", [74, 7, double.NaN]),
                Files.Of<float?>("fare", [12.3f, null, 4]))),
            Write(Files.Parquet(
                Compression.Snappy,
                Files.Of<decimal?>("fare", [12.3m, null, 4], LogicalType.Decimal(29, 3)),
                Files.Of<long?>("zone", [74, 7, null]),
                Files.Of("time", [.. Times.Select(time => new DateTimeNanos(time))], LogicalType.Timestamp(false, TimeUnit.Nanos)))),
            Write(Files.Parquet(
                Compression.Brotli,
                Files.Of("time", ["3/14/2024 8:00:01 AM", "3/14/2024 9:30 AM", "1710410400"]),
                Files.Of("zone", ["74", " 7 ", "NA"]),
                Files.Of("fare", ["$12.30", null, "4"]))),
            Write(Files.Parquet(
                Compression.Lz4,
                Files.Of("time", [.. Times.Select(time => (long)(time - DateTime.UnixEpoch).TotalSeconds)]),
                Files.Of<short?>("zone", [74, 7, null]),
                Files.Of<decimal?>("fare", [12.3m, null, 4], LogicalType.Decimal(9, 2)))),
        ];
        ReadLog log = ReadFiles(paths);
        Assert.Equal(paths.SelectMany(_ => Times.Zip(["74", "7", "unknown"], [12.3, double.NaN, 4])), log.Starts.Zip(log.Zones, log.Fares));
    }

    [Fact]
    public void Read_ARefundFarBehindItsCharge_CancelsIt_WhateverTheFaresType()
    {
        // Further apart than one batch, so that the charge must have been held back.
        const int Rows = 20_000;
        DateTime[] times = [.. Enumerable.Range(0, Rows).Select(row => Times[0].AddSeconds(row)), Times[0]];
        int[] fares = [.. Enumerable.Repeat(12, Rows), -12];
        byte[][] files =
        [
            Files.Parquet(Compression.Snappy, Files.Of("time", times), Files.Of("fare", fares)),
            Files.Parquet(Compression.Snappy, Files.Of("time", times), Files.Of<double>("fare", [.. fares.Select(fare => (double)fare)])),
            Files.Parquet(Compression.Snappy, Files.Of("time", times), Files.Of<string>("fare", [.. fares.Select(fare => $"{fare}")])),
            Files.Parquet(
                Compression.Snappy,
                Files.Of("time", times),
                Files.Of<decimal>("fare", [.. fares.Select(fare => (decimal)fare)], LogicalType.Decimal(29, 3))),
        ];

        Assert.All(files, file => Assert.Equal(Rows - 1, Read(file).Fares.Length));
    }

    [Fact]
    public void Read_AllNullAndListColumns_AreEmpty()
    {
        ReadLog log = Read(Files.Parquet(
            Compression.Snappy,
            Files.Of<int[]>("tags", [[1, 2], [], [3]]),
            Files.Of("time", Times),
            Files.Of("fare", new int?[3], LogicalType.Null()),
            Files.Of("driver", new string[3]),
            Files.Of("cancelled", [false, true, false])));
        Assert.All(log.Trips, trip => Assert.Equal((double.NaN, Trip.None), (trip.Fare, trip.Driver)));
        Assert.Equal([TripStatus.Completed, TripStatus.Cancelled, TripStatus.Completed], log.Trips.Select(trip => trip.Status));
    }

    [Fact]
    public void Read_Uuids_AreSpelledOut()
    {
        const string Id = "20f14a1e-8c3b-4d5e-9a70-1b2c3d4e5f0a";
        Assert.Equal(
            [Id, "unknown", Id],
            Read(Files.Parquet(Compression.Snappy, Files.Of("time", Times), Files.Of<Guid?>("zone", [new(Id), null, new(Id)]))).Zones);
    }

    [Fact]
    public void Read_UnsignedHalfAndLongDecimalTypes_KeepTheirValues()
    {
        const decimal Cell = 617_733_122_422_996_991;
        ReadLog log = Read(Files.Parquet(
            Compression.Snappy,
            Files.Of("time", [.. Times.Select(time => (uint)(time.AddYears(20) - DateTime.UnixEpoch).TotalSeconds)]),
            Files.Of<decimal?>("zone", [Cell, Cell + 1, null], LogicalType.Decimal(29, 2)),
            Files.Of<ulong>("destination", [ulong.MaxValue, 7, 7]),
            Files.Of<Half?>("fare", [(Half)12.5, null, (Half)1.125])));
        Assert.Equal(Times.Select(time => time.AddYears(20)), log.Starts);
        Assert.Equal(["617733122422996991", "617733122422996992", "unknown"], log.Zones);
        Assert.Equal("18446744073709551615", log.Summary.Zones[log.Trips[0].Destination].Key);
        Assert.Equal([12.5, double.NaN, 1.125], log.Fares);
    }

    [Theory]
    [InlineData(17, "timeZone=Asia/Tokyo")]
    [InlineData(8, "timeZone=Asia/Tokyo", "logTimeZone=Asia/Tokyo")]
    public void Read_Int96_IsInUtcUnlessTheOptionSaysOtherwise(int hour, params string[] options)
    {
        const long Nanoseconds = 8 * 3600 * 1_000_000_000L;
        const int JulianDay = 2_460_384;
        Int96 time = new(unchecked((int)Nanoseconds), (int)(Nanoseconds >> 32), JulianDay);
        Assert.Equal([At("2024-03-14").AddHours(hour)], Read(Files.Parquet(Compression.Snappy, Files.Of("time", [time])), options).Starts);
    }

    [Fact]
    public void Read_TimesAdjustedToUtc_AreInstants() => Assert.Equal(
        At("2024-03-14 04:00:01"),
        Read(
            Files.Parquet(Compression.Snappy, Files.Of("time", Times, LogicalType.Timestamp(true, TimeUnit.Micros))),
            "timeZone=America/New_York").Trips[0].Start);

    [Fact]
    public void Read_DateAndTimeColumns_AreJoined() => Assert.Equal(Times, Read(Files.Parquet(
        Compression.Snappy,
        Files.Of("date", [.. Times.Select(time => new Date(time))]),
        Files.Of("time", [.. Times.Select(time => time.TimeOfDay)]))).Starts);

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Read_ManyBatchesWithNulls_KeepsEachValueInItsRow(int threads)
    {
        int[] rows = [.. Enumerable.Range(0, 60_000)];
        string path = Write(Files.Parquet(
            Compression.Snappy,
            Files.Of("time", [.. rows.Select(row => Times[0].AddSeconds(row))]),
            Files.Of("zone", [.. rows.Select(row => row % 7 == 0 ? null : $"z{row % 100}")]),
            Files.Of("fare", [.. rows.Select(row => row % 3 == 0 ? null : (int?)(1000 + row))])));
        ReadLog log = ReadFiles([path], new TripLogOptions { Table = new() { Threads = threads } });
        Assert.True(rows.Select(row => (Times[0].AddSeconds(row), row % 7 == 0 ? "unknown" : $"z{row % 100}", row % 3 == 0 ? double.NaN : 1000 + row))
            .SequenceEqual(log.Starts.Zip(log.Zones, log.Fares)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Read_RowGroupsOfAnySize_KeepTheirOrder(int threads)
    {
        using var bytes = new MemoryStream();
        int written = 0;
        using (var file = new ParquetFileWriter(bytes, [new Column<DateTime>("time"), new Column<double>("fare")], leaveOpen: true))
        {
            foreach (int size in new[] { 0, 3, 8192, 0, 8193, 1, 30_000, 0 })
            {
                int[] rows = [.. Enumerable.Range(written, size)];
                using RowGroupWriter group = file.AppendRowGroup();
                group.NextColumn().LogicalWriter<DateTime>().WriteBatch([.. rows.Select(row => Times[0].AddSeconds(row))]);
                group.NextColumn().LogicalWriter<double>().WriteBatch([.. rows.Select(row => 10.0 + (row % 97))]);
                written += size;
            }

            file.Close();
        }

        ReadLog log = ReadFiles([Write(bytes.ToArray())], new TripLogOptions { Table = new() { Threads = threads } });
        Assert.True(Enumerable.Range(0, written).Select(row => (Times[0].AddSeconds(row), 10.0 + (row % 97))).SequenceEqual(log.Starts.Zip(log.Fares)));
    }

    [Fact]
    public void Open_RowGroupWithANegativeCount_IsRefused()
    {
        // In the footer's Thrift, the group's three rows are the field 0x16 0x06, and 0x05 stands for −3.
        byte[] bytes = Files.Parquet(Compression.Snappy, Files.Of("time", Times));
        bytes[bytes.AsSpan().LastIndexOf<byte>([0x16, 0x06, 0x26]) + 1] = 0x05;
        AssertRefused(() => Read(bytes), "damaged");
    }

    [Fact]
    public void Open_FileCutShort_IsRefused() =>
        AssertRefused(() => Read(Files.Parquet(Compression.Snappy, Files.Of("time", Times))[..^20]), "damaged, cut off");
}
