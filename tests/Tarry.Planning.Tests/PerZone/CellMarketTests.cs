using Tarry.Planning.PerZone;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Tests.PerZone;

public class CellMarketTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    [InlineData(50_000)]
    public void At_TodaysTerms_GivesBackTodaysTrips(double trips) => Plans.Near(trips, Plans.Market(trips).At(15, 11.7).Trips, 1e-12);

    [Fact]
    public void At_WithoutQueues_FollowsBothElasticities()
    {
        CellMarket market = Plans.Market(trips: 50_000);
        CellState dearer = market.At(16.5, 11.7), better = market.At(15, 12.87);

        Plans.Near(50_000 * (1 - 0.055), dearer.Trips, 1e-9);
        Plans.Near(4, Math.Log(better.Providers / market.Today.Providers) / Math.Log(
            better.Pay / better.Providers / (market.Today.Pay / market.Today.Providers)), 1e-9);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(3.1)]
    [InlineData(1e4)]
    public void Near_FromAnyGuess_FindsTheBusiestEquilibrium(double guess)
    {
        CellMarket market = Plans.Market(trips: 3);
        Plans.Near(market.At(14, 12.5).Trips, market.Near(14, 12.5, guess).Trips, 1e-10);
    }

    [Theory]
    [InlineData(100, 11.7)]
    [InlineData(15, 0.01)]
    public void At_TermsThatNobodyTakes_IsClosed(double price, double wage) => Assert.True(Plans.Market(trips: 3).At(price, wage).IsClosed);
}
