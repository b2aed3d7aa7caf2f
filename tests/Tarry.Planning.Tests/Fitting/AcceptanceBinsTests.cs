using Tarry.Distributions;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Tests.Fitting;

public class AcceptanceBinsTests
{
    [Fact]
    public void Bin_WithFewPrices_KeepsEachApart() => Assert.Equal(
        [new AcceptanceBin(5, 2, 0.5, 0.75), new AcceptanceBin(9, 1, 0, 0.25)],
        AcceptanceBins.Bin([(9, false, 0.25), (5, true, 0.75), (5, false, 0.75)]));

    [Fact]
    public void Misfit_OfTwoKindsOfCustomer_IsReported()
    {
        Distribution twoKinds = Distribution.Mixture([1, 1], [Distribution.Normal(10, 1), Distribution.Normal(30, 1)]);
        Assert.Contains(Simulated.Fit(Simulated.Offers(twoKinds, 2000, seed: 1)).Warnings, warning => warning.Contains("misses the offers"));
    }
}
