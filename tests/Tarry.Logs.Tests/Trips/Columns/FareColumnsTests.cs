using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class FareColumnsTests : LogTest
{
    [Theory]
    [InlineData("base_fare,surge_multiplier,final_fare", "10,1.5,15")]
    [InlineData("Local Base Fare,Local Original Fare,Local Cancellation Fee", "3,15,0")]
    [InlineData("base_fare,distance_fare,time_fare,total", "3,8,4,15")]
    [InlineData("base_fare,distance_fare,tip,toll,total_amount", "3,12,2,1.5,18.5")]
    [InlineData("fare,tip,total_fare", "15,2,17")]
    [InlineData("ride_charge,booking_fee,total", "13,2,15")]
    [InlineData("base_price,surge,discount,tax,price", "14,3,2,1,16")]
    [InlineData("subtotal,tax,tip,total", "15,1,2,18")]
    [InlineData("price_before_discount,discount,price_after_discount", "17,2,15")]
    [InlineData("standard_cost,actual_cost", "18,15")]
    [InlineData("order_value,delivery_fee,order_total", "40,15,55")]
    [InlineData("fare,price", "0,15")]
    public void Settle_SeveralAmounts_GivesTheWholeFareWithoutTipsTollsAndTaxes(string header, string cells)
    {
        ReadLog log = Read(Log($"time,{header}", 30, (_, time) => $"{time:s},{cells}"));
        Assert.Equal((30, 15, ""), (log.Summary.Used, log.Mean(TripField.Fare), log.Warnings));
    }

    [Theory]
    [InlineData("base_fare", "only a part")]
    [InlineData("total,tip", "may include \"tip\"")]
    [InlineData("order_total,delivery_minutes", "value of the goods")]
    [InlineData("fare,Net Price", "--column \"fare=Net Price\"")]
    [InlineData("cost per head", "looks like one")]
    public void Settle_FareInDoubt_IsSaidAloud(string header, string warning) =>
        AssertWarns(Read(Log($"time,{header}", 30, (row, time) => $"{time:s},{20 + row}{(header.Contains(',') ? ",7" : "")}")), warning);

    [Fact]
    public void Settle_OpenChoice_GivesTheWholeCommandWithTheFlagsSoFar()
    {
        string path = Write(Log("time,fare,$price", 30, (row, time) => $"{time:s},{20 + row},7"));
        ReadLog log = ReadFiles([path], Options("timeZone=Europe/Berlin"));
        Assert.EndsWith("--time-zone Europe/Berlin --column 'fare=$price'", log.Warnings, StringComparison.Ordinal);
        AssertWarns(log, "Try: tarry inspect ", Path.GetFileName(path));
        Assert.Equal("likely", (string)log.Summary.ToJson()["certainty"]["fare"]);
    }
}
