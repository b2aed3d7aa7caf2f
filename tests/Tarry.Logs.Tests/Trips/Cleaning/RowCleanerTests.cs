using System.Globalization;
using Tarry.Logs.Tables;
using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Cleaning;
using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Tests.Trips.Cleaning;

public sealed class RowCleanerTests : LogTest
{
    private const string Ordinary = "2024-03-14 08:00,2024-03-14 08:05,2024-03-14 08:15,A,2,600,10,8,completed\n";
    private const string ThreeTrips = "request_time,pickup_time,dropoff_time,zone,miles,seconds,fare,pay,status\n" + Ordinary + Ordinary
        + Ordinary;
    private const string Times = "2024-03-14 09:00,2024-03-14 09:05,2024-03-14 09:15";

    [Theory]
    [InlineData($"{Times},A,2,600,-11,8,completed", "refund=1")]
    [InlineData($"{Times},A,2,600,0,8,completed", "zeroFare=1")]
    [InlineData($"{Times},A,0,12,10,8,completed", "noMovement=1")]
    [InlineData($"{Times},A,2,600,10,8,on hold", "unknownStatus=1")]
    [InlineData($"{Times},A,,,,,waiting", "unfinished=1")]
    [InlineData("1970-01-01 09:00,,,A,2,600,10,8,completed", "outsideWindow=1")]
    public void Clean_RowThatIsNoTrip_IsLeftOutAndCountedByZoneAndHour(string row, string dropped)
    {
        ReadLog log = Read(ThreeTrips + row);
        Assert.Equal((3, dropped, 1), (log.Summary.Used, log.Dropped, log.Summary.Zones[0].DroppedByHour[9]));
    }

    [Theory]
    [InlineData($"{Times},A,0,600,10,8,completed", "zeroDistance=1")]
    [InlineData($"{Times},A,92064.68,600,10,8,completed", "impossibleDistance=1")]
    [InlineData($"{Times},A,80,600,10,8,completed", "impossibleDistance=1")]
    [InlineData($"{Times},A,2,86000,10,8,completed", "impossibleDuration=1")]
    [InlineData($"{Times},A,2,,10,8,completed", "durationFromTimes=1")]
    [InlineData($"{Times},A,2,600,401092.32,8,completed", "impossibleFare=1")]
    [InlineData($"{Times},A,2,600,10,0,completed", "zeroPay=1")]
    [InlineData($"{Times},,2,600,10,8,completed", "noZone=1")]
    [InlineData($"{Times},A,2,600,10,8,", "noStatus=1")]
    [InlineData("2024-03-14 09:20,2024-03-14 09:05,,A,2,600,10,8,completed", "requestAfterPickup=1")]
    [InlineData("2024-03-12 09:00,2024-03-14 09:05,,A,2,600,10,8,completed", "impossibleWait=1")]
    [InlineData("soon,2024-03-14 09:05,,A,2,600,10,8,completed", "unreadableOtherTime=1")]
    public void Clean_TripWithOneBadMeasurement_StillCountsAndMovesNoMean(string row, string repaired)
    {
        ReadLog log = Read(ThreeTrips + row);
        Assert.Equal((4, repaired), (log.Summary.Used, log.Repaired));
        Assert.Equal([2, 600, 300, 10, 8], log.Summary.Measures.OrderBy(entry => entry.Key).Select(entry => entry.Value.Mean));
        Assert.Equal(0.8, log.Summary.PayoutRatio);
    }

    [Fact]
    public void Clean_LongTripThatWentFar_IsBelieved()
    {
        ReadLog log = Read(ThreeTrips + $"{Times},A,215,14400,700,560,completed");
        Assert.Equal(("", 215, 14400), (log.Repaired, log.Trips[3].Distance, log.Trips[3].Duration));
    }

    [Fact]
    public void Clean_DurationBlankForJustTheLongTrips_KeepsTheTrueMean() =>
        Assert.Equal(
            1200,
            Read(ThreeTrips + "2024-03-14 09:00,2024-03-14 09:05,2024-03-14 09:55,A,9,,40,30,completed")
                .Summary.Measures[TripField.Duration].Mean);

    [Theory]
    [InlineData(40, true)]
    [InlineData(11, false)]
    public void Clean_DistanceBlankForTripsUnlikeTheRest_IsSaidAloud(int fare, bool warned)
    {
        ReadLog log = Read(ThreeTrips + string.Concat(Enumerable.Repeat($"{Times},A,,600,{fare},8,completed\n", 10)));
        Assert.Equal(warned, log.Warnings.Contains("distance is missing for 77% of the trips, and not at random", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Trip Completed", "Completed")]
    [InlineData("DELIVERED", "Completed")]
    [InlineData("canceled_by_rider", "Cancelled")]
    [InlineData("Incomplete", "Cancelled")]
    [InlineData("No Cars Available", "Unserved")]
    [InlineData("Cancelled: no driver found", "Unserved")]
    [InlineData("7", "Unserved")]
    public void Clean_Status_IsReadAndTheRequestCountsInItsOwnHour(string word, string status)
    {
        ReadLog log = Read(ThreeTrips + $"2024-03-14 10:59,,,A,,,,,{word}", "status=7=unserved");
        Assert.Equal((status, 1), (log.Trips[3].Status.ToString(), log.Summary.Zones[0].UsedByHour[10]));
    }

    [Fact]
    public void Clean_CancelledRequestWithZeros_IsUsedAndLeftOutOfTheMeans()
    {
        ReadLog log = Read(ThreeTrips + "2024-03-14 10:00,,,A,0,0,0,0,cancelled\n2024-03-14 10:00,,,A,,,5,,cancelled\n");
        Assert.Equal((5, "", 10), (log.Summary.Used, log.Repaired, log.Summary.Measures[TripField.Fare].Mean));
    }

    [Theory]
    [InlineData("request_time,pickup_time,dropoff_time,miles,seconds,wait_s,fare,pay", "timeZone=America/New_York", "")]
    [InlineData("request_time,pickup_time,dropoff_time,miles,a,b,fare_cents,pay", "distanceUnit=km", "")]
    [InlineData("a,pickup_time,dropoff_time,miles,b,c,fare,d", "timeZone=America/New_York", "")]
    [InlineData("request_time,a,dropoff_time,b,c,wait_s,fare,pay", "timeZone=America/New_York", "Z")]
    public void Clean_WithTheShortcut_GivesWhatTheRulesAloneGive(string header, string option, string suffix)
    {
        var random = new Random(4);
        string Rarely(string usual, params string[] odd) => random.Next(12) == 0 ? odd[random.Next(odd.Length)] : usual;
        string Time(DateTime time) => Rarely(time.ToString("s", CultureInfo.InvariantCulture) + suffix, "", "soon", "2023-11-05T01:30:00-05:00", "01:45");
        string Amount(int least, int most) => Rarely($"{random.Next(least, most)}", "", "0", "-3", "x", "99999999", "95", "20");
        string Row(int row)
        {
            DateTime start = At("2023-11-04 20:00").AddSeconds(5 * row);
            return $"{Time(start.AddSeconds(-random.Next(-20, 900)))},{Time(start)},{Time(start.AddSeconds(random.Next(-200, 4500)))},"
                + $"{Amount(1, 9)},{Amount(300, 900)},{Amount(10, 200)},{Amount(5, 40)},{Amount(4, 30)}\n";
        }

        TripLogOptions options = Options(option);
        LogFile file = LogFiles.Open([Write(header + "\n" + string.Concat(Enumerable.Range(0, 8000).Select(Row)))], options)[0];
        List<(DropReason, Repairs, Trip)> Clean(bool takeShortcut)
        {
            var cleaner = new RowCleaner(file, new TripNames(file, options, new LogNames(new NameRegistry())), options.DistanceUnit);
            List<(DropReason, Repairs, Trip)> all = [];
            foreach (TableBatch batch in file.Table.Read(cleaner.Columns))
            {
                var rows = new TripBlock(batch.Count);
                cleaner.Clean(batch, rows, takeShortcut);
                all.AddRange(Enumerable.Range(0, rows.Count)
                    .Select(row => (rows.Dropped[row], rows.Repairs[row], TripBlock.HasTime(rows.Dropped[row]) ? rows.TripAt(row) : default)));
            }

            return all;
        }

        Assert.Equal(Clean(takeShortcut: false), Clean(takeShortcut: true));
    }
}
