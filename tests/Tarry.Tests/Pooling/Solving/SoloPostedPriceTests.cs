using Tarry.Numerics;
using Tarry.Pooling;
using Tarry.Pooling.Solving;

namespace Tarry.Tests.Pooling.Solving;

public class SoloPostedPriceTests
{
    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    public void ProfitAt_LimitedSupply_IsTheValueOfTheChainOfIdleSuppliers(double supply)
    {
        PoolingMarket market = Markets.Ride with { SupplierRate = supply, DiscountRate = 0.02 };
        double orders = market.ArrivalRate * market.Valuation.Survival(19);
        double[] values = new double[80];
        for (int sweep = 0; sweep < 2000; sweep++)
        {
            for (int idle = 0; idle < values.Length; idle++)
            {
                double sale = idle == 0 ? values[0] : 19 - 11 + values[idle - 1];
                values[idle] = ((orders * sale) + (supply * values[Math.Min(idle + 1, 79)])) / (0.02 + orders + supply);
            }
        }

        Markets.AssertClose(values[0], SoloPostedPrice.ProfitAt(market, 19), 1e-8);
    }

    [Theory]
    [MemberData(nameof(Markets.Seeds), MemberType = typeof(Markets))]
    public void Best_AnyMarket_BeatsEveryPriceOnAFineGrid(int seed)
    {
        PoolingMarket market = Markets.RandomStream(seed);
        double best = Grid.Even(0, market.Valuation.UpperQuantile(1e-4), 1500).Max(price => SoloPostedPrice.ProfitAt(market, price));
        Assert.True(SoloPostedPrice.Best(market).ProfitRate / market.DiscountRate >= best * (1 - 1e-6));
    }
}
