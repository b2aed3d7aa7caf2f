using System.Globalization;
using CsCheck;
using Tarry.Output;

namespace Tarry.Tests.Output;

public sealed class MoneyTests
{
    [Theory]
    [InlineData("USD", 5, "5.00")]
    [InlineData("USD", 2.675, "2.68")]
    [InlineData("USD", -0.125, "-0.13")]
    [InlineData("USD", 1e-300, "0.00")]
    [InlineData("jpy", 1234.5, "1235")]
    [InlineData("KWD", 1.2345, "1.235")]
    public void Round_GivesTheCurrencysSmallestUnit(string currency, double amount, string expected) =>
        Assert.Equal(expected, new Money(currency).Round(amount).ToString(CultureInfo.InvariantCulture));

    [Fact]
    public void Share_OfAnyTotal_AddsUpAndIsEvenToTheCent() => Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[1, 40]).Sample(
        (cents, count) =>
        {
            decimal[] shares = [.. Enumerable.Range(0, count).Select(index => new Money("USD").Share(cents / 100m, index, count))];
            return shares.Sum() == cents / 100m && shares.Max() - shares.Min() <= 0.01m;
        },
        seed: "0000000000001",
        threads: 1);
}
