using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Tests.Output;

public class FormatTests
{
    [Theory]
    [InlineData(1234567.8, "1,234,568")]
    [InlineData(0.012345, "0.01235")]
    [InlineData(2.5, "2.5")]
    [InlineData(3e-9, "3e-9")]
    public void Number_KeepsFourDigitsAndAllWholeOnes(double value, string text) => Assert.Equal(text, Format.Number(value));

    [Fact]
    public void TinyLosses_ShowNoMinusSign() => Assert.Equal(("$0.00", "0.0%"), (Format.Money(-0.001, "USD"), Format.Change(-1e-6)));

    [Theory]
    [InlineData("hour", 0.05, "3 min")]
    [InlineData("15 minutes", 8, "2 h")]
    [InlineData("period", 2, "2 × period")]
    public void Time_IsShownInTheUnitThatReadsBest(string unit, double span, string text) => Assert.Equal(text, new Units("USD", unit).Time(span));

    [Fact]
    public void Json_InfinityIsNullAndNaNIsNoResult()
    {
        Assert.Equal("""{"a":[null,1]}""", JsonText.Write(new JsonObject { ["a"] = JsonText.List([double.PositiveInfinity, 1]) }, indented: false));
        Assert.Throws<NotConvergedException>(() => JsonText.Write(new JsonObject { ["a"] = double.NaN }));
    }
}
