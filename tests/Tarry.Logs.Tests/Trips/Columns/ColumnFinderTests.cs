using Tarry.Logs.Tests.Support;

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
        "requestTime=Order Time date=Order Date zone=Area distance=Distance (km) duration=Delivery Time fare=Delivery Fee (€) driver=Courier id=Order ID")]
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
