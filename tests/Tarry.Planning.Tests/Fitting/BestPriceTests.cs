using Tarry.Planning.Fitting;

namespace Tarry.Planning.Tests.Fitting;

public class BestPriceTests
{
    [Fact]
    public void Find_UnderAnExponential_IsTheCostPlusTheMean()
    {
        OfferFit fit = Simulated.Fit(Simulated.Offers(Simulated.Truth("exponential"), 1000, seed: 1), new() { Family = "exponential", Cost = 3 });
        Assert.Equal(3 + fit.Valuation.Distribution.Mean, fit.BestPrice.Price.Value, 1e-5);
        Assert.Equal(fit.Valuation.Parameters[0].Estimate.StandardError, fit.BestPrice.Price.StandardError, 0.02);
        Assert.True(fit.BestPrice.IsWithinPricesSeen);
    }

    [Theory]
    [InlineData(97, 92, 84)]
    [InlineData(20, 10, 4)]
    public void Find_BeyondThePricesSeen_SaysSo(int first, int second, int third)
    {
        OfferFit fit = Simulated.Fit(Simulated.Counts((8, first, 100 - first), (10, second, 100 - second), (12, third, 100 - third)), new() { Family = "normal" });
        Assert.False(fit.BestPrice.IsWithinPricesSeen);
        Assert.Contains("outside the prices seen (8 to 12)", fit.Warnings[^1]);
        Assert.Empty(fit.DemandWarnings);
    }

    [Fact]
    public void Find_WhereAcceptanceHardlyFalls_HasNoFinitePrice()
    {
        OfferFit fit = Simulated.Fit(Simulated.Counts((5, 700, 300), (10, 620, 380), (20, 540, 460), (40, 450, 550)));
        Assert.Null(fit.BestPrice.Price);
        Assert.Contains("no finite best price", fit.Warnings[^1]);
    }

    [Fact]
    public void Find_AtACostThatNobodyWouldPay_HasNoPrice() =>
        Assert.Contains("nobody would pay", Simulated.Fit(Simulated.Counts((10, 80, 20), (20, 30, 70)), new() { Family = "uniform", Cost = 50 }).BestPrice.Warning);
}
