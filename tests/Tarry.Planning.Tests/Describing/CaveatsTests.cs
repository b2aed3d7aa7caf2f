using Tarry.Planning.Describing;

namespace Tarry.Planning.Tests.Describing;

public class CaveatsTests
{
    [Theory]
    [InlineData(2, "", "")]
    [InlineData(6, "Pay is 200% of fares", "--highest-payout-ratio")]
    public void Others_PayAboveTheFares_SaysWhatProfitLeavesOut(double pay, string start, string remedy)
    {
        string csv = Plans.Csv("time,delivery_fee,courier_pay", Plans.Times(7, _ => 12), time => $"{time:s},3,{pay}");

        string warning = Caveats.Others(Plans.Prices(csv)).SingleOrDefault(text => text.Contains("commission"));

        Assert.Equal(start, warning?.Split(",")[0] ?? "");
        Assert.Contains(remedy, warning ?? "");
    }

    [Fact]
    public void Others_AQuarterOfDeliveriesFree_SaysThatQuotesAreAverages()
    {
        string csv = Plans.Csv("time,delivery_fee", Plans.Times(7, _ => 12).Index(), row => $"{row.Item:s},{(row.Index % 4 == 0 ? 0 : 4)}");

        Assert.Single(Caveats.Others(Plans.Prices(csv)), text => text.StartsWith("25% of the trips are free", StringComparison.Ordinal));
    }
}
