using MathNet.Numerics;
using Tarry.Matching;
using Tarry.Numerics;

namespace Tarry.Tests.Matching;

public class PricePairTests
{
    private static readonly MatchingMarket Market = MatchingMarkets.Base with { BuyerRate = 1e4, SellerRate = 1e4, SellerWaitingCost = 0.7 };

    [Theory]
    [InlineData(1e-4)]
    [InlineData(0.4)]
    [InlineData(35)]
    [InlineData(20_000)]
    public void For_BalancedSides_EqualsTheBesselForms(double volume)
    {
        double zero = SpecialFunctions.BesselIScaled(0, 2 * volume), one = SpecialFunctions.BesselIScaled(1, 2 * volume);
        var pair = PricePair.For(Market, volume, volume);

        Assert.Equal(volume * (1 - zero - one), pair.Matches, 1e-9 * pair.Matches);
        Assert.Equal(0.8 * Market.Horizon / 6 * ((4 * volume * zero) + (((4 * volume) - 1) * one)), pair.Compensation, 1e-9 * pair.Compensation);
    }

    [Theory]
    [InlineData(0.01, 2)]
    [InlineData(12, 5)]
    [InlineData(20, 30)]
    public void For_UnbalancedSides_EqualsSumsOverBothCounts(double buyers, double sellers)
    {
        double Mean(double share, Func<int, int, double> measure) => Enumerable.Range(0, 90 * 90).Sum(pair =>
            Poisson.Probability(pair / 90, share * buyers) * Poisson.Probability(pair % 90, share * sellers) * measure(pair / 90, pair % 90));
        double WaitingCost(int bought, int sold) => (0.1 * Math.Max(bought - sold, 0)) + (0.7 * Math.Max(sold - bought, 0));
        var prices = PricePair.For(Market, buyers, sellers);

        Assert.Equal(Mean(1, (bought, sold) => Math.Min(bought, sold)), prices.Matches, 1e-10);
        Assert.Equal(Market.Horizon * Quadrature.Integrate(share => Mean(share, WaitingCost), 0, 1), prices.Compensation, 1e-7);
    }
}
