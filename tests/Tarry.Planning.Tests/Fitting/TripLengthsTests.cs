using Tarry.Planning.Fitting;

namespace Tarry.Planning.Tests.Fitting;

public class TripLengthsTests
{
    [Fact]
    public void Fit_PricesVaryBeyondDistance_RecoversTheValueOfTheAverageTrip()
    {
        OfferFit fit = Simulated.Fit(Offers(spread: 0.25), new FitOptions { Family = "uniform" });

        Assert.Contains(fit.Warnings, warning => warning.Contains("Price follows distance"));
        Plans.Near(1.1 * 17, fit.Valuation!.Median.Value, 0.03);
        Assert.InRange(fit.Valuation.Distribution.Survival(0.85 * 17), 0.71, 0.79);
        Assert.False(fit.IsInconclusive);
    }

    [Fact]
    public void Fit_PricesVaryOnlyWithDistance_IsRefused() =>
        Assert.Contains("Price follows distance", Assert.Throws<BadInputException>(() => Simulated.Fit(Offers(spread: 0))).Cause);

    // Values lie evenly between 0.6 and 1.6 times the tariff, which is 17 for the average trip.
    private static string Offers(double spread) => Simulated.Log("distance,price,accepted", 6000, 1, (random, _) =>
    {
        double distance = random.Between(1, 9), tariff = 5 + (2.4 * distance), price = Math.Round(tariff * random.Between(1 - spread, 1 + spread), 2);
        return $"{distance},{price},{(tariff * random.Between(0.6, 1.6) > price ? 1 : 0)}";
    });
}
