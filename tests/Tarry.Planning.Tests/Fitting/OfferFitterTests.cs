using Tarry.Distributions;
using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Tests.Fitting;

public class OfferFitterTests
{
    private static readonly FitOptions Lognormal = new() { Family = "lognormal" };

    public static TheoryData<string> Families => [.. Family.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Fit_OnManyOffers_RecoversTheDistributionAndTheValueOfTime(string family)
    {
        Distribution truth = Simulated.Truth(family);
        OfferFit fit = Simulated.Fit(Simulated.Offers(truth, 12_000, seed: 7));
        Assert.All(new[] { 8.0, 15, 22, 30 }, price => Assert.Equal(truth.Survival(price), fit.Valuation.Distribution.Survival(price), 0.025));
        Assert.Equal(Simulated.ValueOfTime, fit.ValueOfTime.Value, 3 * fit.ValueOfTime.StandardError);
        Assert.InRange(fit.Valuation.Families.Single(score => score.Family == family).Aic.Value - fit.Aic, 0, 6);
    }

    [Fact]
    public void Fit_AtTwoPrices_PassesThroughBothShares()
    {
        // 80% and 30% lie 0.8416 and −0.5244 standard deviations into a normal distribution.
        OfferFit fit = Simulated.Fit(Simulated.Counts((10, 80, 20), (20, 30, 70)), Lognormal);
        double sigma = Math.Log(2) / (0.8416212335729143 + 0.5244005127080407);
        Assert.Equal(sigma, fit.Valuation.Parameters[1].Estimate.Value, 1e-5);
        Assert.Equal(10 * Math.Exp(0.8416212335729143 * sigma), fit.Valuation.Median.Value, 1e-4);
        Assert.Equal((80 * Math.Log(0.8)) + (20 * Math.Log(0.2)) + (30 * Math.Log(0.3)) + (70 * Math.Log(0.7)), fit.LogLikelihood, 1e-8);
        Assert.Contains(fit.Warnings, warning => warning.Contains("only two prices"));
        Assert.Null(fit.ValueOfTime);
    }

    [Fact]
    public void Fit_OfAStraightLine_IsUniformWithItsBestPriceAtHalfTheTop()
    {
        OfferFit fit = Simulated.Fit(Simulated.Counts((4, 900, 100), (12, 700, 300), (20, 500, 500), (28, 300, 700), (36, 100, 900), (44, 0, 1000)), new() { Cost = 6 });
        Assert.Equal("uniform", fit.Valuation.Family);
        Assert.Equal(0, fit.Valuation.Distribution.Min, 1e-3);
        Assert.Equal(40, fit.Valuation.Distribution.Max, 1e-3);
        Assert.Equal(23, fit.BestPrice.Price.Value, 1e-3);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Fit_OfAUniformWhoseEndsAreAtPricesOffered_StopsAtTheCorners()
    {
        OfferFit fit = Simulated.Fit(Simulated.Counts((10, 100, 0), (15, 70, 30), (20, 50, 50), (25, 30, 70), (30, 0, 100)), new() { Family = "uniform" });
        Assert.Equal(10, fit.Valuation.Distribution.Min, 1e-3);
        Assert.Equal(30, fit.Valuation.Distribution.Max, 1e-3);
    }

    [Theory]
    [InlineData(1e-4, 60)]
    [InlineData(1e5, 1.0 / 60)]
    public void Fit_InOtherUnits_IsTheSameFit(double money, double time)
    {
        OfferFit Fit(double perPrice, double perWait) => Simulated.Fit(Simulated.Log("price,wait,accepted", 600, seed: 3, (random, _) =>
        {
            double price = random.Between(3, 33), wait = random.Between(0, 15);
            return $"{price * perPrice},{wait * perWait},{Simulated.Truth("gamma").Sample(random) - (0.4 * wait) >= price}";
        }));
        OfferFit plain = Fit(1, 1), scaled = Fit(money, time);
        Assert.Equal(plain.LogLikelihood, scaled.LogLikelihood, 1e-6);
        Assert.Equal(plain.Valuation.Median.High, scaled.Valuation.Median.High / money, 1e-3);
        Assert.Equal(plain.ValueOfTimePerHour.Value, scaled.ValueOfTimePerHour.Value / money, 1e-2);
    }

    [Fact]
    public void Fit_OnMoreOffersThanAreCompared_ReportsTheExactLikelihood()
    {
        OfferFit fit = Simulated.Fit(Simulated.Offers(Simulated.Truth("lognormal"), FamilySearch.MostCompared + 10_000, seed: 2), Lognormal);
        double LogLikelihood(Distribution values, double valueOfTime) => fit.Log.Offers.Sum(offer =>
            Math.Log(offer.Accepted ? values.Survival(offer.Price + (valueOfTime * offer.Wait)) : values.Cdf(offer.Price + (valueOfTime * offer.Wait))));
        Assert.True(fit.Valuation.FamiliesAreRough);
        Assert.Equal(LogLikelihood(fit.Valuation.Distribution, fit.ValueOfTime.Value), fit.LogLikelihood, 1e-6);
        Assert.All(new[] { 0.99999, 1.00001 }, factor => Assert.True(LogLikelihood(fit.Valuation.Scaled(factor), fit.ValueOfTime.Value) < fit.LogLikelihood));
    }

    [Fact]
    public void Fit_OnFollowUpPrices_MaximisesTheChanceOfEachCustomersBounds()
    {
        OfferFit fit = Simulated.Fit(Simulated.FollowUps(Simulated.Truth("lognormal"), 300, seed: 5), Lognormal);
        double LogLikelihood(Distribution values, double valueOfTime) => fit.Log.Offers.GroupBy(offer => offer.Customer).Sum(answers => Math.Log(
            values.Survival(answers.Where(offer => offer.Accepted).Select(offer => offer.Price + (valueOfTime * offer.Wait)).Append(0).Max())
            - values.Survival(answers.Where(offer => !offer.Accepted).Select(offer => offer.Price + (valueOfTime * offer.Wait)).Append(double.PositiveInfinity).Min())));
        Assert.Equal(LogLikelihood(fit.Valuation.Distribution, fit.ValueOfTime.Value), fit.LogLikelihood, 1e-8);
        Assert.All(new[] { 0.999, 1.001 }, factor => Assert.True(LogLikelihood(fit.Valuation.Distribution, factor * fit.ValueOfTime.Value) < fit.LogLikelihood));
    }

    [Fact]
    public void Fit_WhereDearZonesAndHoursHaveKeenCustomers_FindsTheirScalesAndTheTrueSlope()
    {
        string log = Simulated.Log("price,accepted,zone,time", 6000, seed: 4, (random, row) =>
        {
            double scale = (row % 2 == 0 ? 2 : 0.5) * (row % 3 == 0 ? 1.2 : 1), price = Math.Round(scale * random.Between(10, 20), 2);
            return $"{price},{scale * Simulated.Truth("lognormal").Sample(random) >= price * (row % 2 == 0 ? 0.9 : 1) / 0.9},{(row % 2 == 0 ? "Airport" : "Town")},{(row % 3 == 0 ? 8 : 13)}:30";
        });
        ValuationFit fit = Simulated.Fit(log, Lognormal).Valuation;
        Assert.Equal(4 / 0.9, fit.ScaleFor("airport", null) / fit.ScaleFor("Town", null), 0.2);
        Assert.Equal(1.2, fit.ScaleFor(null, 7) / fit.ScaleFor(null, 15), 0.05);
        Assert.Equal(1, fit.ScaleFor("Elsewhere", 23));
        Assert.Equal(0.4, fit.Parameters[1].Estimate.Value, 0.04);
    }

    [Fact]
    public void Fit_WhereZonesAreAlike_GivesThemNoScales()
    {
        string log = Simulated.Log("price,accepted,zone,time", 3000, seed: 4, (random, row) =>
        {
            double price = random.Between(5, 30);
            return $"{price},{Simulated.Truth("lognormal").Sample(random) >= price},{row % 7},{row % 24}:30";
        });
        OfferFit fit = Simulated.Fit(log);
        Assert.Empty(fit.Valuation.Zones.Concat(fit.Valuation.Hours));
        Assert.Equal(Simulated.Fit(log, new() { Pooled = true }).LogLikelihood, fit.LogLikelihood, 1e-6);
    }

    [Fact]
    public void Fit_OfTheSyntheticLog_FindsWhatMadeIt()
    {
        using var log = new StringWriter();
        SyntheticOffers.Write(log);
        OfferFit fit = Simulated.Fit(log.ToString());
        Assert.Equal("lognormal", fit.Valuation.Family);
        Assert.InRange(SyntheticOffers.Valuation.Quantile(0.5), fit.Valuation.Median.Low, fit.Valuation.Median.High);
        Assert.InRange(60 * SyntheticOffers.ValueOfTime, fit.ValueOfTimePerHour.Low, fit.ValueOfTimePerHour.High);
        Assert.All(SyntheticOffers.Zones, zone => Assert.Equal(zone.Scale, fit.Valuation.ScaleFor(zone.Name, 12), 0.04));
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Fit_OnSmallAndOddLogs_GivesFiniteResultsOrSaysWhyNot()
    {
        string[] layouts = ["a,b,price,c,accepted,d", "a,b,price,wait,accepted,zone", "customer,b,price,wait,accepted,d", "quote,option,price,wait,accepted,zone"];
        int fitted = 0, runs = int.Parse(Environment.GetEnvironmentVariable("TARRY_FUZZ_RUNS") ?? "120", System.Globalization.CultureInfo.InvariantCulture);
        for (int seed = 0; seed < runs; seed++)
        {
            var setting = new Numerics.RandomSource(seed, stream: 1);
            double unit = Math.Pow(10, setting.Below(9) - 3), spread = Math.Pow(10, (2.5 * setting.Uniform()) - 2), steps = 2 + setting.Below(30), value = 0;
            (int longest, int lowest, bool hasChosen) = (setting.Below(3) * 5, setting.Below(2), false);
            string log = Simulated.Log(layouts[seed % 4], 4 << setting.Below(8), seed, (random, row) =>
            {
                (value, hasChosen) = row % 2 == 0 ? (Math.Exp(spread * random.Normal()), false) : (value, hasChosen);
                double price = 2 * (lowest + random.Below((int)steps)) / steps, wait = random.Below(longest);
                bool accepts = value - (0.02 * wait) >= price && !(hasChosen && seed % 4 == 3);
                hasChosen |= accepts;
                return $"{row / 2},{row % 2},{price * unit:E4},{wait},{accepts},{row / 2 % 3}";
            });
            try
            {
                OfferFit fit = Simulated.Fit(log);
                Assert.Contains("logLikelihood", JsonText.Write(fit.ToJson()));
                Assert.InRange(fit.LogLikelihood, -fit.Log.Offers.Count, 0);
                fitted++;
            }
            catch (Exception fault)
            {
                Assert.True(fault is BadInputException { File: not null }, $"Seed {seed}: {fault}");
            }
        }

        Assert.InRange(fitted, runs / 3, runs);
    }

    [Fact]
    public void Fit_WithoutAnyCostOfWaiting_HoldsTheValueOfTimeAtZeroAndSaysSo()
    {
        OfferFit fit = Simulated.Fit(Simulated.Log("price,wait,accepted", 1000, seed: 1, (random, _) =>
        {
            double price = random.Between(5, 30), wait = random.Between(0, 15);
            return $"{price},{wait},{Simulated.Truth("normal").Sample(random) + (0.3 * wait) >= price}";
        }));
        Assert.Equal(0, fit.ValueOfTime.Value);
        Assert.Contains(fit.Warnings, warning => warning.Contains("no cost of waiting"));
    }

    [Fact]
    public void Fit_OnRegularCustomers_HasWiderIntervalsThanOnStrangers()
    {
        string log = Simulated.Regulars(200, seed: 1);
        OfferFit regulars = Simulated.Fit(log, Lognormal), strangers = Simulated.Fit(log, Lognormal, new OfferLogOptions().With("column", "customer="));
        Assert.Equal(strangers.LogLikelihood, regulars.LogLikelihood, 1e-6);
        Assert.True(regulars.Valuation.Median.StandardError > 1.15 * strangers.Valuation.Median.StandardError);
    }
}
