using Tarry.Logs.Offers;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Tests.Fitting.Choices;

public class ChoiceFitterTests
{
    [Fact]
    public void Fit_OnTwoKindsOfPair_HasTheClosedForm()
    {
        // An option that is 2 dearer is taken at odds of 1 to 3, and one that is 10 slower at odds of 1 to 9.
        string log = Simulated.Log("quote,price,wait,accepted", 200, seed: 1, (_, quote) => quote < 100
            ? (FormattableString)$"{quote},10,5,{quote >= 25}\n{quote},12,5,{quote < 25}"
            : $"{quote},10,5,{quote >= 110}\n{quote},10,15,{quote < 110}");
        OfferFit fit = Simulated.Fit(log);
        Assert.Equal(-Math.Log(3) / 2, fit.Choice.Price.Coefficient.Value, 1e-6);
        Assert.Equal(Math.Sqrt((1.0 / 25) + (1.0 / 75)) / 2, fit.Choice.Price.Coefficient.StandardError, 1e-6);
        Assert.Equal(0.4, fit.ValueOfTime.Value, 1e-6);
        Assert.Equal((25 * Math.Log(0.25)) + (75 * Math.Log(0.75)) + (10 * Math.Log(0.1)) + (90 * Math.Log(0.9)), fit.LogLikelihood, 1e-8);
        Assert.Null(fit.Valuation);
        Assert.Contains(fit.Warnings, warning => warning.Contains("cannot identify the valuation"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fit_OnATrueLogit_RecoversEveryTerm(bool mayDecline)
    {
        OfferFit fit = Simulated.Fit(Simulated.Menus(8000, seed: 11, mayDecline), reading: new OfferLogOptions().With("extra", "seats"));
        Assert.False(fit.Choice.IsAmongBuyers);
        Assert.Equal("solo", fit.Choice.BaseOption);
        Assert.Equal(-Simulated.Sensitivity, fit.Choice.Price.Coefficient.Value, 0.012);
        Assert.Equal(Simulated.ValueOfTime, fit.ValueOfTime.Value, 0.04);
        Assert.Equal(1.5, fit.Choice.Extras[0].Worth.Value, 0.2);
        Assert.Equal(4, fit.Choice.Constants.Single(term => term.Name == "luxe").Worth.Value, 0.5);
        Assert.Equal(mayDecline ? 20 : 0, fit.Valuation?.Median.Value ?? 0, 0.7);
    }

    [Fact]
    public void Fit_WithoutConstants_HasNoneAndFitsWorse()
    {
        string log = Simulated.Menus(1000, seed: 1, mayDecline: false);
        OfferFit without = Simulated.Fit(log, new() { OptionConstants = false });
        Assert.Empty(without.Choice.Constants);
        Assert.True(without.LogLikelihood < Simulated.Fit(log).LogLikelihood - 20);
    }

    [Fact]
    public void Fit_WhereBuyersNeverErr_IsNotBiasedByThoseWhoDecline()
    {
        string log = Simulated.Live(Simulated.Truth("lognormal"), 10_000, noise: 1e-9, seed: 1);
        OfferFit fit = Simulated.Fit(log, new() { Family = "lognormal" }), plain = Simulated.Fit(log, new() { Family = "lognormal", PlainLogit = true });
        Assert.True(fit.Choice.IsAmongBuyers);
        Assert.Equal(Simulated.ValueOfTime, fit.ValueOfTime.Value, 0.01);
        Assert.Equal(18, fit.Valuation.Median.Value, 0.3);
        Assert.False(plain.Choice.IsAmongBuyers);
        Assert.True(plain.LogLikelihood < fit.LogLikelihood - 100);
    }

    [Fact]
    public void Fit_WhereEveryQuoteHasOneOption_IsTheFitOfSingleOffers()
    {
        string[] lines = Simulated.Offers(Simulated.Truth("gamma"), 500, seed: 1).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        OfferFit quoted = Simulated.Fit(string.Join('\n', lines.Select((line, row) => (row == 0 ? "quote,option," : $"q{row},standard,") + line)) + "\n");
        Assert.Null(quoted.Choice);
        Assert.Equal(Simulated.Fit(string.Join('\n', lines) + "\n").LogLikelihood, quoted.LogLikelihood);
    }

    [Fact]
    public void Fit_WhereEachOptionHasItsOwnFixedWait_LeavesOutTheConstants()
    {
        OfferFit fit = Simulated.Fit(Simulated.Log("quote,option,price,wait,accepted", 3000, seed: 1, (random, quote) =>
        {
            double extra = random.Between(0, 8);
            bool hurries = random.Uniform() < 1 / (1 + Math.Exp(0.5 * (extra - (10 * Simulated.ValueOfTime))));
            return $"{quote},fast,{10 + extra},2,{hurries}\n{quote},slow,10,12,{!hurries}";
        }));
        Assert.Equal(Simulated.ValueOfTime, fit.ValueOfTime.Value, 0.03);
        Assert.Contains(fit.Warnings, warning => warning.Contains("constants are left out"));
    }

    [Fact]
    public void Fit_WithAnExtraThatAllOptionsShare_NamesIt() => Assert.Contains(
        "\"quote\" does not vary",
        Assert.Throws<BadInputException>(() => Simulated.Fit(
            Simulated.Menus(100, seed: 1, mayDecline: false), reading: new OfferLogOptions().With("extra", "quote").With("column", "quote=quote"))).Cause);
}
