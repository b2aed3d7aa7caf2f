using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips.Cleaning;

namespace Tarry.Logs.Tests.Trips.Cleaning;

public sealed class RefundMatcherTests : LogTest
{
    private const string Header = "time,zone,fare\n";
    private const string Charge = "2024-03-14 08:00,A,52\n", Refund = "2024-03-14 08:00,A,-52\n", Other = "2024-03-14 08:00,A,9\n";

    [Theory]
    [InlineData(Charge + Refund + Other, "refund=1 refunded=1")]
    [InlineData(Refund + Other + Charge, "refund=1 refunded=1")]
    [InlineData(Charge + Charge + Refund, "refund=1 refunded=1")]
    [InlineData(Refund + Charge + Refund + Other, "refund=2 refunded=1")]
    [InlineData(Refund + "2024-03-14 08:00,B,52\n2024-03-14 08:01,A,52\n", "refund=1")]
    public void Refund_TakesOneTwinWithIt(string rows, string dropped) => Assert.Equal(dropped, Read(Header + rows).Dropped);

    [Theory]
    [InlineData(Charge, RefundMatcher.Reach - 1, Refund, "refund=1 refunded=1")]
    [InlineData(Charge, RefundMatcher.Reach, Refund, "refund=1")]
    [InlineData(Refund, 2 * RefundMatcher.Reach, Charge, "refund=1 refunded=1")]
    public void Refund_FarFromItsTwin_IsMatchedWithinTheStatedReach(string first, int between, string last, string dropped) =>
        Assert.Equal(dropped, Read(Header + first + string.Concat(Enumerable.Repeat(Other, between)) + last).Dropped);
}
