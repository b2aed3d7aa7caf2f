using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class RowGrainTests : LogTest
{
    [Fact]
    public void Id_InFilesThatOverlap_CountsEachTripOnce()
    {
        string[] lines = Log("trip_id,start_time,fare", 60, (row, time) => $"{5000 + row},{time:s},10").Split('\n');
        ReadLog log = ReadFiles([Write(string.Join('\n', lines[..41])), Write(string.Join('\n', [lines[0], .. lines[21..]]))]);
        Assert.Equal((80, 60, "repeated=20"), (log.Summary.Rows, log.Summary.Used, log.Dropped));
    }

    [Fact]
    public void Id_InParquetAndInText_IsTheSame()
    {
        byte[] parquet = Files.Parquet(
            ParquetSharp.Compression.Snappy,
            Files.Of("trip_id", [7L, 8L]),
            Files.Of("time", [At("2024-05-13 08:00"), At("2024-05-13 09:00")]));
        Assert.Equal("repeated=1", ReadFiles([Write(parquet), Write("trip_id,time\n8.0,2024-05-13 09:00\n9,2024-05-13 10:00\n")]).Dropped);
    }

    [Theory]
    [InlineData("order_id", 10)]
    [InlineData("id", 1)]
    public void Id_ThatComesAgainAtAnotherTime_IsAnotherTrip(string name, int distinct) =>
        Assert.Equal(100, Read(Log($"{name},time", 100, (row, time) => $"{1 + (row % distinct)},{time:s}")).Summary.Used);

    [Fact]
    public void Id_OfARideWithSeats_IsSharedByItsCustomers() =>
        Assert.Equal(
            60,
            Read(Log("ride_id,seat,time", 60, (row, _) => $"{1 + (row / 3)},{row % 3},{At("2024-05-13").AddHours(row / 3):s}"))
                .Summary.Used);

    [Theory]
    [InlineData(true, 6 + 7 + 8, "lineItem=40000")]
    [InlineData(false, 6, "repeated=40000")]
    public void LineItems_OfOneOrder_AreOneTripWhoseFareIsTheirSumIfTheyDiffer(bool differ, double fare, string dropped)
    {
        ReadLog log = Read(Log("order_id,time,item,quantity,price", 60_000, (row, _) =>
            $"{1 + (row / 3)},{At("2024-05-13").AddSeconds(row / 3 * 31):s},pizza,2,{(differ ? 6 + (row % 3) : 6)}"));
        Assert.Equal((20_000, dropped), (log.Summary.Used, log.Dropped));
        Assert.All(log.Fares, each => Assert.Equal(fare, each));
    }

    [Theory]
    [InlineData("fare", false)]
    [InlineData("fare", true)]
    [InlineData("revenue", true)]
    public void Count_OfTripsByHour_GivesThatManyTripsWithinTheHour(string amount, bool isTotal)
    {
        int Trips(int row) => row % 24 == 3 ? 0 : 1 + (row % 24 * 5);
        ReadLog log = Read(Log($"date,hour,zone,trips,{amount}", 168, (row, _) =>
            $"{At("2024-05-13").AddHours(row):yyyy-MM-dd,H},Quay,{Trips(row)},{12 * (isTotal ? Trips(row) : 1)}"));
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => 7L * Trips(hour)), log.Summary.Zones[0].UsedByHour);
        Assert.Equal(
            (log.Summary.Used, 12, 168, false),
            (log.Trips.LongLength, log.Mean(TripField.Fare).Value, log.Summary.Coverage.TotalHours, log.Summary.HasTrueOrder));
        Assert.InRange(log.Starts.Average(start => start.TimeOfDay.TotalMinutes % 60), 29, 31);
    }

    [Fact]
    public void Count_OfTickets_GivesTripsAtTheSameTime()
    {
        ReadLog log = Read(Log("time,quantity,total_price", 60, (row, time) => $"{time:s},{1 + (row % 3)},{20 * (1 + (row % 3))}"));
        Assert.Equal(
            (120, 60, 20, true),
            (log.Summary.Used, log.Starts.Distinct().Count(), log.Mean(TripField.Fare).Value, log.Summary.HasTrueOrder));
    }

    [Fact]
    public void Count_UnderAVagueName_IsAWarning() =>
        AssertWarns(Read(Log("time,app_rides", 48, (row, _) => $"{At("2024-05-13").AddHours(row):s},{row}")), "--column count=app_rides");

    [Fact]
    public void Count_BesideExactTimes_IsSomeonesPastTrips() =>
        Assert.Equal(60, Read(Log("time,total_rides", 60, (row, time) => $"{time:s},{row}")).Summary.Used);

    [Fact]
    public void Count_BeyondTheLimits_IsLeftOutOrRefused()
    {
        string Totals(int rows, Func<int, string> count) =>
            Log("time,n", rows, (row, _) => $"{At("2024-05-13").AddHours(row % 100):s},{count(row)}");
        Assert.Equal("unreadableNumber=2", Read(Totals(30, row => row switch { 0 => "100001", 1 => "2.5", _ => "3" })).Dropped);
        AssertRefused(() => Read(Totals(12_000, _ => "100000")), "1,000,000,000");
    }
}
