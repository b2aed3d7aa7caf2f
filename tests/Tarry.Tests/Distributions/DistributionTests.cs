using Tarry.Distributions;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Tests.Distributions;

public class DistributionTests
{
    public static TheoryData<string> Names => Zoo.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void Quantiles_InvertTheShares(string name)
    {
        Distribution distribution = Zoo.All[name];
        foreach (double share in new[] { 1e-9, 1e-3, 0.2, 0.5, 0.77, 0.999 })
        {
            double low = distribution.Quantile(share), high = distribution.UpperQuantile(share);
            double lowStep = 1e-7 * low, highStep = 1e-7 * high;
            Assert.InRange(share, distribution.Cdf(low - lowStep) - 1e-15, distribution.Cdf(low + lowStep) + 1e-15);
            Assert.InRange(share, distribution.Survival(high + highStep), distribution.Survival(high - highStep));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Density_IsTheSlopeOfTheShares(string name)
    {
        Distribution distribution = Zoo.All[name];
        foreach (double amount in new[] { 0.13, 0.61, 0.83 }.Select(distribution.Quantile).Except(distribution.Breaks))
        {
            double step = 1e-7 * amount;
            Assert.Equal(1, (distribution.Cdf(amount + step) - distribution.Cdf(amount - step)) / (2 * step) / distribution.Density(amount), 1e-5);
            Assert.Equal(1, distribution.Cdf(amount) + distribution.Survival(amount), 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ExpectedExcess_IsTheIntegralOfSurvival(string name)
    {
        Distribution distribution = Zoo.All[name];
        foreach (double from in new[] { 0, distribution.Quantile(0.3), distribution.Quantile(0.95) })
        {
            double[] knots = [.. distribution.Landmarks().Concat(distribution.Breaks).Append(from).Where(amount => amount >= from).Order()];
            double integral = knots.Zip(knots.Skip(1), (low, high) => Quadrature.Gauss(distribution.Survival, low, high)).Sum();
            Assert.Equal(integral, distribution.ExpectedExcess(from), 1e-6 * distribution.Mean);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Samples_FollowTheDistribution(string name)
    {
        Distribution distribution = Zoo.All[name];
        double[] samples = Zoo.Draw(distribution, 10_000);
        foreach (double amount in new[] { 0.1, 0.45, 0.9 }.Select(distribution.Quantile))
        {
            Assert.Equal(distribution.Cdf(amount), samples.Count(sample => sample <= amount) / 10_000.0, 4 * 0.005);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ToJson_ReadsBack(string name)
    {
        Distribution distribution = Zoo.All[name];
        Distribution read = new InputObject(new() { ["valuation"] = distribution.ToJson() }, [Field.Distribution("valuation", "", "")]).Distribution("valuation");
        Assert.Equal(distribution.Quantile(0.7), read.Quantile(0.7), 1e-12 * distribution.Mean);
    }

    [Fact]
    public void Mixture_AcrossAGap_BuyersPayItsTopAndSellersAskItsFoot()
    {
        Assert.Equal(3, Zoo.All["blocks with a gap"].UpperQuantile(0.5), 1e-12);
        Assert.Equal(2, Zoo.All["blocks with a gap"].Quantile(0.5), 1e-12);
    }

    [Fact]
    public void Empirical_TiedSamples_AllAcceptTheirOwnValuation()
    {
        Distribution tied = Distribution.Empirical([1, 2, 2, 2, 3]);
        Assert.Equal((0.75, 0.75), (tied.Survival(2), tied.Cdf(2)));
    }

    [Fact]
    public void BadParameters_NameTheirKey()
    {
        Assert.Equal("max", Assert.Throws<BadInputException>(() => Distribution.Uniform(2, 2)).Place);
        Assert.Equal("min", Assert.Throws<BadInputException>(() => Distribution.Uniform(-1, 2)).Place);
        Assert.Equal("mean", Assert.Throws<BadInputException>(() => Distribution.Exponential(double.NaN)).Place);
        Assert.Equal("shape", Assert.Throws<BadInputException>(() => Distribution.Weibull(0, 1)).Place);
        Assert.Equal("alpha", Assert.Throws<BadInputException>(() => Distribution.Beta(-1, 1)).Place);
        Assert.Equal("sd", Assert.Throws<BadInputException>(() => Distribution.Normal(1, 0)).Place);
        Assert.Equal("samples", Assert.Throws<BadInputException>(() => Distribution.Empirical([4, 4])).Place);
        Assert.Equal("weights", Assert.Throws<BadInputException>(() => Distribution.Mixture([1], [])).Place);
    }
}
