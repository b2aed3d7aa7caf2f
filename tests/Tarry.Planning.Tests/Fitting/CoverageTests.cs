using System.Globalization;
using Tarry.Distributions;
using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Tests.Fitting;

/// <summary>Fits many simulated logs, and counts how often each 95% interval holds the truth. TARRY_COVERAGE_RUNS sets how many.</summary>
public class CoverageTests(ITestOutputHelper output)
{
    private static readonly int Runs = int.Parse(Environment.GetEnvironmentVariable("TARRY_COVERAGE_RUNS") ?? "40", CultureInfo.InvariantCulture);

    [Theory]
    [InlineData("lognormal")]
    [InlineData("weibull")]
    [InlineData("gamma")]
    [InlineData("normal")]
    [InlineData("exponential")]
    [InlineData("uniform")]
    public void Intervals_OnSingleOffers_CoverTheTruth(string family) =>
        Check(family, seed => Against(Simulated.Truth(family), Simulated.Fit(Simulated.Offers(Simulated.Truth(family), 1000, seed), new() { Family = family })));

    [Fact]
    public void Intervals_OfTheBetaFamily_CoverTheTruth() => Intervals_OnSingleOffers_CoverTheTruth("beta");

    [Fact]
    public void Intervals_OnFollowUpPrices_CoverTheTruth() => Check("follow-up", seed =>
        Against(Simulated.Truth("lognormal"), Simulated.Fit(Simulated.FollowUps(Simulated.Truth("lognormal"), 500, seed), new() { Family = "lognormal" })));

    [Fact]
    public void Intervals_OnRegularCustomers_CoverTheTruth() =>
        Check("regulars", seed => Against(Distribution.Lognormal(18, 0.5), Simulated.Fit(Simulated.Regulars(150, seed), new() { Family = "lognormal" })));

    [Fact]
    public void Intervals_OnALiveMarketsQuotes_CoverTheTruth() => Check("live", seed =>
        Against(Simulated.Truth("lognormal"), Simulated.Fit(Simulated.Live(Simulated.Truth("lognormal"), 1000, noise: 0.5, seed), new() { Family = "lognormal" })));

    [Fact]
    public void Intervals_OnMenus_CoverTheTruth() => Check("menus", seed =>
    {
        OfferFit fit = Simulated.Fit(Simulated.Menus(1000, seed), new() { Family = "normal" }, new OfferLogOptions().With("extra", "seats"));
        return
        [
            ("valueOfTime", fit.ValueOfTime, Simulated.ValueOfTime),
            ("price", fit.Choice.Price.Coefficient, -Simulated.Sensitivity),
            ("seats", fit.Choice.Extras[0].Worth, 1.5),
            ("pool", fit.Choice.Constants.Single(term => term.Name == "pool").Worth, -3),
            ("declining", fit.Choice.Decline.Worth, -18.5),
            ("medianValuation", fit.Valuation.Median, 20),
        ];
    });

    [Fact]
    public void Intervals_AfterChoosingTheFamily_CoverTheTruth() => Check("family by AIC", seed =>
        Against(Simulated.Truth("lognormal"), Simulated.Fit(Simulated.Offers(Simulated.Truth("lognormal"), 1000, seed))).TakeLast(3));

    private static IEnumerable<(string, Interval, double)> Against(Distribution truth, OfferFit fit)
    {
        double waiting = Simulated.ValueOfTime * fit.MeanWait;
        return
        [
            .. fit.Valuation.Parameters.Select(entry => (entry.Name, entry.Estimate, JsonText.NumberIn(truth.ToJson()[entry.Name]) ?? double.NaN)),
            ("valueOfTime", fit.ValueOfTime, Simulated.ValueOfTime),
            ("medianValuation", fit.Valuation.Median, truth.Quantile(0.5)),
            ("bestPrice", fit.BestPrice.Price, truth.Demand.BestPrice(waiting) - waiting),
        ];
    }

    private void Check(string design, Func<long, IEnumerable<(string Name, Interval Fitted, double Truth)>> run)
    {
        List<(string Name, Interval Fitted, double Truth)> results = [];
        int refused = 0;
        for (int seed = 1; seed <= Runs; seed++)
        {
            try
            {
                results.AddRange(run(seed));
            }
            catch (BadInputException) when (design == "beta")
            {
                // On some logs the beta family's top runs off to infinity.
                refused++;
            }
        }

        var shares = results.GroupBy(result => result.Name)
            .Select(same => (same.Key, Share: same.Average(result => result.Fitted?.Low <= result.Truth && result.Truth <= result.Fitted.High ? 1.0 : 0))).ToArray();
        output.WriteLine($"{design}: {string.Join(", ", shares.Select(entry => $"{entry.Key} {Format.Percent(entry.Share)}"))}; {refused} of {Runs} refused");

        // "About 95%" is 93% to 97%, and a count of this many runs strays from that by up to three standard errors.
        double slack = 0.02 + (3 * Math.Sqrt(0.95 * 0.05 / Runs));
        Assert.All(shares, entry => Assert.InRange(entry.Share, 0.95 - slack, 0.95 + slack));
        Assert.InRange(refused, 0, Runs / 10);
    }
}
