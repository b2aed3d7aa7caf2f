using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Tarry.Logs.Offers;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Tests.Fitting;

public class QuantityFitTests
{
    private const double Elasticity = -1.2;

    [Fact]
    public void Of_AgreesWithTheMatrixFormulas()
    {
        QuantityLog log = Market(1, "storm", "fuel");
        double[] ones = [.. Enumerable.Repeat(1.0, log.Used)];
        Matrix<double> regressors = Matrix<double>.Build.DenseOfColumnArrays([log.LogPrices, ones, .. log.Extras]);
        Matrix<double> instruments = Matrix<double>.Build.DenseOfColumnArrays([ones, .. log.Extras, .. log.Instruments]);
        Matrix<double> fitted = instruments * instruments.QR().Solve(regressors);
        Matrix<double> weights = fitted.TransposeThisAndMultiply(fitted).Inverse() * fitted.Transpose();
        Vector<double> quantities = Vector<double>.Build.Dense(log.LogQuantities);
        Vector<double> residuals = quantities - (regressors * (weights * quantities));

        Interval found = QuantityFit.Of(log).Elasticity.Estimate!;

        Assert.Equal((weights * quantities)[0], found.Value, 1e-9);
        Assert.Equal(
            weights.Row(0).PointwiseMultiply(residuals).L2Norm() * Math.Sqrt(log.Used / (log.Used - 3.0)), found.StandardError, 1e-9);
    }

    [Fact]
    public void AndersonRubin_EndsWhereTheFTestJustRejects()
    {
        QuantityLog log = Market(2, "storm", "fuel");
        double[] ones = [.. Enumerable.Repeat(1.0, log.Used)];
        double Unexplained(double slope, double[][] columns)
        {
            Vector<double> rest = Vector<double>.Build.Dense(log.Used, row => log.LogQuantities[row] - (slope * log.LogPrices[row]));
            Matrix<double> design = Matrix<double>.Build.DenseOfColumnArrays(columns);
            return Math.Pow((rest - (design * design.QR().Solve(rest))).L2Norm(), 2);
        }

        (double low, double high) = Assert.Single(QuantityFit.Of(log).Elasticity.AndersonRubin!.Ranges);

        foreach (double end in new[] { low, high })
        {
            double ratio = Unexplained(end, [ones, .. log.Extras]) / Unexplained(end, [ones, .. log.Extras, .. log.Instruments]);
            Assert.Equal(0.95, FisherSnedecor.CDF(2, log.Used - 4, (ratio - 1) * (log.Used - 4) / 2), 1e-6);
        }
    }

    [Fact]
    public void Of_PricesThatFollowDemand_CoversTheTruthWhereLeastSquaresMisses()
    {
        QuantityFit[] fits = [.. Enumerable.Range(1, 100).Select(seed => QuantityFit.Of(Market(seed, "storm")))];

        Assert.InRange(fits.Count(fit => fit.Elasticity.Estimate is { Low: < Elasticity, High: > Elasticity }), 89, 100);
        Assert.All(fits, fit => Assert.True(fit.LeastSquares.Low > Elasticity));
    }

    [Fact]
    public void Of_AWeakInstrument_GivesItsSetAndNoEstimate()
    {
        QuantityFit fit = QuantityFit.Of(Market(3, "coin"));

        Assert.Null(fit.Elasticity.Estimate);
        Assert.False(fit.Elasticity.AndersonRubin!.IsBounded);
        Assert.Contains(fit.Warnings, warning => warning.Contains("too weak"));
    }

    [Fact]
    public void Of_AnInstrumentThatIsAlsoAControl_IsRefused() =>
        Assert.Contains("does not vary beyond", Assert.Throws<BadInputException>(() => QuantityFit.Of(Market(1, "friday"))).Cause);

    [Theory]
    [InlineData("price,quantity\n1,80\n2,20\n4,5\n8,1.25\n9,0\n")]
    [InlineData("log_price;ln q\n0;5\n1;3\n-1;7\n2;1\n;1\n")]
    public void FitFiles_LevelsOrLogarithms_GiveTheSlopeInLogarithms(string text)
    {
        using var folder = new TemporaryFolder();

        FitResult fit = Fitter.FitFiles([folder.Write("days.csv", text)]);

        Assert.Equal(-2, fit.Elasticity!.Value.Estimate, 1e-9);
        Assert.Equal(1, (long)fit.ToJson()["log"]!["dropped"]!["notPositive"]!);
    }

    // Keen days raise both price and quantity; storms and fuel raise only the price.
    private static QuantityLog Market(long seed, params string[] instruments)
    {
        string text = Simulated.Log("price,quantity,friday,storm,fuel,coin", 200, seed, (random, day) =>
        {
            int friday = day % 5 == 0 ? 1 : 0;
            int storm = random.Below(2);
            double fuel = random.Normal();
            double keenness = 0.3 * random.Normal();
            double price = (0.4 * storm) + (0.05 * fuel) + (0.1 * friday) + (0.6 * keenness) + (0.1 * random.Normal());
            return $"{Math.Exp(price):F6},{1000 * Math.Exp((Elasticity * price) + (0.5 * friday) + keenness):F3},{friday},{storm},{fuel:F4},{random.Below(2)}";
        });
        using var folder = new TemporaryFolder();
        return QuantityLog.Read(
            [folder.Write("days.csv", text)], new OfferLogOptions { Extras = ["friday"], Instruments = [.. instruments] });
    }
}
