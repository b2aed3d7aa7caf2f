using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class MoneyUnitsTests : LogTest
{
    [Theory]
    [InlineData("Fare Currency")]
    [InlineData("currency_code")]
    [InlineData("ccy")]
    [InlineData("Währung")]
    public void Currency_InAColumnOfAnyUsualName_MustBeOneOrChosen(string name)
    {
        string text = Log($"time,city,fare,{name}", 6000, (row, time) => $"{time:s},{(row < 5000 ? "Weston,10,USD" : "Easton,9000,INR")}");
        AssertRefused(() => Read(text), "line 5,002", "INR", "--where");
        ReadLog log = Read(text, "where=city=easton");
        Assert.Equal(("INR", 9000, "notChosen=5000", ""), (log.Summary.Currency, log.Mean(TripField.Fare), log.Dropped, log.Warnings));
    }

    [Theory]
    [InlineData("amount_minor", "USD", null, 4.5)]
    [InlineData("amount_minor", "JPY", null, 450)]
    [InlineData("amount_minor", "KWD", null, 0.45)]
    [InlineData("price_in_paise", "INR", null, 4.5)]
    [InlineData("fare", "INR", null, 450)]
    [InlineData("fare", "INR", "cents", 4.5)]
    [InlineData("fare", "USD", null, 4.5)]
    [InlineData("fare", "USD", "whole", 450)]
    public void Fare_InMinorUnits_IsInWholeMoney(string name, string currency, string? unit, double fare)
    {
        string text = Log($"time,seconds,{name},currency", 30, (_, time) => $"{time:s},600,450,{currency}");
        Assert.Equal(fare, Read(text, unit is null ? [] : [$"moneyUnit={unit}"]).Fares[0], 9);
    }

    [Fact]
    public void Fare_ThatMayBeInCents_IsLeftAloneAndSaidAloud()
    {
        ReadLog log = Read(Log("time,fare,currency", 30, (_, time) => $"{time:s},450,EUR"));
        Assert.Equal(450, log.Fares[0]);
        AssertWarns(log, "--money-unit cents");
    }

    [Theory]
    [InlineData("delivery_fee", "0", 30, 8)]
    [InlineData("delivery_fee", "Free", 30, 8)]
    [InlineData("fare", "0", 24, 10)]
    public void Fare_OfZero_IsAPriceOnlyWhereTripsAreOftenFree(string name, string zero, int used, double mean)
    {
        ReadLog log = Read(Log($"time,{name}", 30, (row, time) => $"{time:s},{(row % 5 == 0 ? zero : "10")}"));
        Assert.Equal((used, mean), (log.Summary.Used, log.Mean(TripField.Fare)));
    }
}
