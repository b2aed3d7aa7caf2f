using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class ColumnFinderTests : LogTest
{
    private const string Start = "2024-03-04 08:00:00", End = "2024-03-04 08:15:00";

    [Theory]
    [InlineData(
        "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,trip_distance,PULocationID,DOLocationID,payment_type,fare_amount,total_amount,Airport_fee",
        $"1,{Start},{End},2,74,75,1,12,15,0",
        "pickupTime=tpep_pickup_datetime dropoffTime=tpep_dropoff_datetime zone=PULocationID destination=DOLocationID distance=trip_distance "
            + "fare=fare_amount")]
    [InlineData(
        "vendor_name,Trip_Pickup_DateTime,Trip_Dropoff_DateTime,Trip_Distance,Start_Lon,store_and_forward,Fare_Amt,Total_Amt",
        $"VTS,{Start},{End},2,-73.9,,12,15",
        "pickupTime=Trip_Pickup_DateTime dropoffTime=Trip_Dropoff_DateTime distance=Trip_Distance fare=Fare_Amt")]
    [InlineData(
        "dispatching_base_num,pickup_datetime,dropOff_datetime,PUlocationID,DOlocationID,SR_Flag",
        $"B1,{Start},{End},74.0,75.0,",
        "pickupTime=pickup_datetime dropoffTime=dropOff_datetime zone=PUlocationID destination=DOlocationID")]
    [InlineData(
        "Trip ID,Taxi ID,Trip Start Timestamp,Trip End Timestamp,Trip Seconds,Trip Miles,Percent Time Chicago,Pickup Census Tract,Pickup Community "
            + "Area,Dropoff Community Area,Fare,Trip Total",
        "ab,cd,03/04/2024 08:00:00 AM,03/04/2024 08:15:00 AM,900,2,100%,17031081500,8,32,$12.50,$15.00",
        "pickupTime=Trip Start Timestamp dropoffTime=Trip End Timestamp zone=Pickup Community Area destination=Dropoff Community Area distance=Trip Miles "
            + "duration=Trip Seconds fare=Fare driver=Taxi ID")]
    [InlineData(
        "request_time,pickup_time,zone,distance,duration,fare,pay,status,driver",
        $"2024-03-04 07:55:00,{Start},A,2,15,12,9,completed,d",
        "requestTime=request_time pickupTime=pickup_time zone=zone distance=distance duration=duration fare=fare pay=pay status=status driver=driver")]
    [InlineData(
        "Order ID,Order Date,Order Time,Area,Distance (km),Delivery Time,Delivery Fee (€),Order Total,Courier,Payment",
        "1,2024-03-04,8:00 AM,North,2,15,4,30,Ann,cash",
        "requestTime=Order Time date=Order Date zone=Area distance=Distance (km) duration=Delivery Time fare=Delivery Fee (€) "
            + "driver=Courier id=Order ID")]
    [InlineData("date,pickup,dropoff,minutes,price", $"{Start},3,12,15,9", "requestTime=date zone=pickup destination=dropoff duration=minutes fare=price")]
    [InlineData("date,start,end,from,to", "2024-03-04,08:00,08:15,A,B", "pickupTime=start dropoffTime=end date=date zone=from destination=to")]
    public void Find_KnownLayout_GivesItsColumnsAndTheTrip(string header, string row, string columns)
    {
        ReadLog log = Read($"{header}\n{row}\n");
        Assert.Equal(columns, log.Columns);
        Assert.Equal((At(Start), 900), (log.Trips[0].Start, log.Trips[0].Duration));
    }

    [Fact]
    public void Find_TimesOfDayAroundMidnight_FallOnTheirOwnDays()
    {
        ReadLog log = Read("date,request_time,pickup_time,dropoff_time\n2024-03-04,23:58,00:03,00:20\n");
        Assert.Equal((At("2024-03-05 00:03"), 300, 1020), (log.Trips[0].Start, log.Trips[0].Wait, log.Trips[0].Duration));
    }

    [Fact]
    public void Find_ColumnsNamedByTheUser_OverruleTheUsualOnes()
    {
        ReadLog log = Read($"Wann,zone,fare,Umsatz,pay\n{Start},A,1,2,3\n", "column=request_time=wann", "column=fare=#4", "column=zone=");
        Assert.Equal(("requestTime=Wann fare=Umsatz pay=pay", "all", 2), (log.Columns, log.Zones[0], log.Fares[0]));
    }

    [Fact]
    public void Find_NamedColumnInOnlyOneFile_LeavesTheOthersTheirOwn() =>
        Assert.Equal([2, 3], ReadFiles([Write($"time,net\n{Start},2\n"), Write($"time,fare\n{Start},3\n")], Options("column=fare=net")).Fares);

    [Fact]
    public void Find_ColumnThatHoldsSomethingElse_IsPassedOverAloud()
    {
        ReadLog log = Read($"time,pay\n{Start},cash\n");
        Assert.Equal("requestTime=time", log.Columns);
        Assert.Contains("\"cash\" is not a number", log.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void Find_NamesInNoKnownLanguage_AreGuessedFromContentsAloud()
    {
        string[] places = ["Quay", "Hill", "Mill", "Park"];
        ReadLog log = Read(
            Log("loppu,alku,mista,mihin", 60, (row, time) => $"{time.AddMinutes(9):s},{time:s},{places[row % 4]},{places[row / 4 % 4]}"));
        Assert.Equal("requestTime=alku dropoffTime=loppu zone=mista destination=mihin", log.Columns);
        Assert.All(log.Summary.Files[0].Columns, use => Assert.Equal("guessed", use.Certainty?.Key()));
        AssertWarns(log, "by the contents alone", "share their values");
    }

    [Fact]
    public void Find_TwoTimesWithUnknownWords_TakesTheEarlierForTheStart() => Assert.Equal(
        "requestTime=hop_on_time dropoffTime=hop_out_time",
        Read(Log("hop_out_time,hop_on_time", 30, (_, time) => $"{time.AddMinutes(9):s},{time:s}")).Columns);

    [Fact]
    public void Find_TimeAfterThePickup_IsNoRequest()
    {
        ReadLog log = Read(Log("created_at,pickup_time", 30, (_, time) => $"{time.AddHours(5):s},{time:s}"));
        Assert.Equal("pickupTime=pickup_time", log.Columns);
        AssertWarns(log, "is before");
    }

    [Fact]
    public void Find_DestinationOfAnotherKind_GivesWayToTheOneThatSharesValues() => Assert.EndsWith(
        "zone=start_station_id destination=end_station_id",
        Read(Log("time,start_station_id,end_station_name,end_station_id", 30, (row, time) =>
            $"{time:s},{row % 5},Stop {row % 4},{row % 4}")).Columns,
        StringComparison.Ordinal);

    [Fact]
    public void Find_TicketBoughtDaysBefore_StartsWithItsJourney()
    {
        ReadLog log = Read(Log("Date of Purchase,Time of Purchase,Date of Journey,Departure Time,Journey Status", 30, (row, time) =>
            $"{time.AddDays(-3):yyyy-MM-dd},12:00:00,{time:yyyy-MM-dd,HH:mm},{(row % 10 == 0 ? "Cancelled" : "On Time")}"));
        Assert.Equal(
            ("pickupTime=Departure Time date=Date of Journey status=Journey Status", At("2024-05-13 06:00")),
            (log.Columns, log.Starts[0]));
        Assert.Equal(3, log.Summary.Statuses[TripStatus.Cancelled]);
    }

    [Theory]
    [InlineData("provider_id", "op-1")]
    [InlineData("source", "web")]
    [InlineData("pickup_address", "# Mill Lane")]
    [InlineData("total_onshift_dashers", "#")]
    [InlineData("order_details_id", "#")]
    [InlineData("is_completed", "1")]
    public void Find_ColumnThatOnlySoundsLikeAField_IsLeftUnread(string name, string cell) => Assert.Equal(
        "requestTime=time",
        Read(Log($"time,{name}", 120, (row, time) => $"{time:s},{cell.Replace("#", $"{row}", StringComparison.Ordinal)}")).Columns);

    [Theory]
    [InlineData("order_status_key", "4", "9", "--column status=order_status_key --status 4=STATUS --status 9=STATUS")]
    [InlineData("lopputulos", "completed", "cancelled", "--column status=lopputulos")]
    [InlineData("is_completed", "1", "0", "--column status=is_completed")]
    [InlineData("Cancelled by Customer", "0", "1", "--column \"cancelled=Cancelled by Customer\"")]
    public void Find_UnreadColumnThatLooksLikeAStatus_IsAWarningWithTheCommand(string name, string usual, string other, string flags) =>
        AssertWarns(
            Read(Log($"time,{name}", 30, (row, time) => $"{time:s},{(row % 5 == 0 ? other : usual)}")), "looks like a status", flags);

    [Fact]
    public void Find_TimeOfCancellation_StandsForAStatus() => Assert.Equal(
        6, Read(Log("created_at,cancelled_at", 30, (row, time) => $"{time:s},{(row % 5 == 0 ? time : (DateTime?)null):s}"))
            .Summary.Statuses[TripStatus.Cancelled]);

    [Fact]
    public void Find_Customers_AreReadOnlyOnRequestAndKeepTheirSpelling()
    {
        string path = Write($"time,rider_id\n{Start},aB\n{Start},Ab\n{Start},\n");
        Assert.All(ReadFiles([path]).Trips, trip => Assert.Equal(Trip.None, trip.Customer));
        TripLog log = TripLog.Open([path], new TripLogOptions { ReadCustomers = true });
        List<Trip> trips = [];
        log.Read(batch => trips.AddRange(batch));
        Assert.Equal(["aB", "Ab", null], trips.Select(trip => trip.Customer == Trip.None ? null : log.CustomerId(trip.Customer)));
    }

    [Theory]
    [InlineData("a,b\n1,2", null, "--column requestTime=NAME")]
    [InlineData("date,fare\n2024-03-04,2", null, "no time of day")]
    [InlineData("time,fare\n08:00,2", null, "--column date=NAME")]
    [InlineData("time,fare\nsoon,2", null, "line 2, column \"time\": \"soon\" is not a date")]
    [InlineData($"time,fare,Fare\n{Start},1,2", null, "Columns 2 and 3")]
    [InlineData($"time,total_paid\n{Start},1", "column=fare=totl_paid", "Did you mean \"total_paid\"")]
    [InlineData($"time,note\n{Start},x", "column=fare=note", "\"x\" is not a number")]
    [InlineData($"time\n{Start}", "column=faer=x", "Did you mean \"fare\"")]
    public void Find_WhatCannotBeSettled_NamesTheRemedy(string text, string? option, string message) =>
        AssertRefused(() => Read(text, option is null ? [] : [option]), message);
}
