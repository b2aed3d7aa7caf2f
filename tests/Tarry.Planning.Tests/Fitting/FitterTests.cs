using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Fitting;
using Tarry.Planning.Tests.Elasticities;

namespace Tarry.Planning.Tests.Fitting;

public class FitterTests
{
    private static readonly FitOptions Lognormal = new() { Family = "lognormal" };
    private static readonly string Surging = new Town { Surge = 0.5, Offers = 30_000 }.Write();

    [Fact]
    public void Fit_OffersFromMemory_RecoversValuesAndTheValueOfTime()
    {
        var random = new RandomSource(1);
        Distribution values = Simulated.Truth("lognormal");
        PriceOffer Offer(double price, double wait) =>
            new(price, values.Sample(random) - (0.4 * wait) >= price, TimeSpan.FromMinutes(wait));

        FitResult fit = Fitter.Fit(
            Enumerable.Range(0, 3000).Select(_ => Offer(random.Between(3, 33), random.Between(0, 15))),
            new FitSettings { Family = "lognormal" });

        Assert.Equal(18, fit.Valuation!.Quantile(0.5), 1.0);
        Assert.InRange(24, fit.ValueOfTimePerHour!.Value.Low, fit.ValueOfTimePerHour.Value.High);
    }

    [Fact]
    public void Fit_APriceThatIsNoNumber_IsRefused() =>
        Assert.Throws<BadInputException>(() => Fitter.Fit([new PriceOffer(double.NaN, true)]));

    [Fact]
    public void Fit_Counts_GiveWhatTheirRowsGive()
    {
        OfferFit rows = Simulated.Fit(Simulated.Counts((10, 45, 5), (15, 70, 30), (20, 12, 18), (30, 2, 38)), Lognormal);

        OfferFit counts = Simulated.Fit("price,offers,accepted\n10,50,45\n15,100,70\n20,30,12\n30,40,2\n", Lognormal);

        Assert.Equal(rows.LogLikelihood, counts.LogLikelihood, 1e-8);
        Assert.Equal(rows.Valuation!.Median.StandardError, counts.Valuation!.Median.StandardError, 1e-6);
        Assert.Equal(rows.Prices.Mean, counts.Prices.Mean, 1e-9);
        Assert.Equal(
            rows.Valuation.Acceptance.Select(bin => (bin.Offers, bin.Observed)),
            counts.Valuation.Acceptance.Select(bin => (bin.Offers, bin.Observed)));
        Assert.Equal(rows.Warnings, counts.Warnings);
    }

    [Fact]
    public void Fit_OffersOfPay_GiveTheReservationWageAndTheSupply()
    {
        Distribution wages = Distribution.Lognormal(25, 0.3);
        string offers = Simulated.Log("pay,accepted", 4000, 1, (random, _) =>
        {
            double pay = random.Between(10, 45);
            return $"{pay},{pay >= wages.Sample(random)}";
        });

        OfferFit fit = Simulated.Fit(offers, Lognormal);
        OfferEvidence evidence = OfferEvidence.Measure(fit.Log, Lognormal, new MeasureOptions { TodayPay = 22 });

        Assert.InRange(25, fit.Valuation!.Median.Low, fit.Valuation.Median.High);
        Assert.Null(fit.BestPrice);
        Assert.True(fit.Valuation.Acceptance[^1].Observed > 0.9);
        Assert.Null(evidence.Demand);
        Assert.InRange(22 * wages.Density(22) / wages.Cdf(22), evidence.Supply!.Elasticity.Low, evidence.Supply.Elasticity.High);
    }

    [Fact]
    public void Fit_UnderSurge_WarnsAndIsInconclusive()
    {
        OfferFit fit = OfferFitter.Fit(Town.Read(new Town { Surge = 0.1, Offers = 10_000 }.Write()), Lognormal);

        Assert.True(fit.IsInconclusive);
        Assert.Contains(fit.Warnings, warning => warning.Contains("Prices follow demand"));
    }

    [Fact]
    public void Fit_UnderSurgeWithAnInstrument_GivesAValuationWithTheTrueElasticity()
    {
        OfferFit fit = OfferFitter.Fit(Town.Read(Surging, "multiplier"), Lognormal);

        double full = fit.Prices.Mean + fit.CostOfMeanWait(0);
        Distribution values = fit.Valuation!.Distribution;
        Assert.Equal(-0.8, fit.Elasticity!.Estimate!.Value, 0.12);
        Assert.Equal(-0.8, -fit.Prices.Mean * values.Density(full) / values.Survival(full), 0.12);
        Assert.InRange(Town.WaitingCost, fit.ValueOfTime!.Low, fit.ValueOfTime.High);
    }

    [Fact]
    public void Fit_OffersWithAWeakInstrument_GiveNoModel()
    {
        OfferFit fit = OfferFitter.Fit(Town.Read(Surging, "coin"), Lognormal);

        Assert.Null(fit.Valuation);
        Assert.Null(fit.ToJson()["elasticity"]!["estimate"]);
        Assert.Contains(fit.Warnings, warning => warning.Contains("Anderson–Rubin"));
    }
}
