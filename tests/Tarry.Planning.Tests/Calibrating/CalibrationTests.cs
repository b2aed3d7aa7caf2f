using Tarry.Logs.Offers;
using Tarry.Numerics;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Fitting;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Tests.Calibrating;

public class CalibrationTests
{
    [Fact]
    public void OnALogOfKnownParameters_RecoversRatesFaresAndPay()
    {
        var log = new SyntheticLog { Days = 28, TripsPerDay = 2500, Seed = 7 };
        Plan plan = Plans.Of(Plans.Csv(log));

        // The first zone's crowds make its counts far noisier than Poisson's.
        Assert.All(plan.Cells.Where(cell => cell.Observed.Zone.Key is "Old Town" or "Campus"), cell =>
        {
            double truth = cell.Observed.Hours.Average(hour => log.TripsPerHour(cell.Observed.Zone.Key == "Campus" ? 2 : 1, cell.Observed.Weekend, hour));
            Plans.Near(truth, cell.Today.Trips, 4 * Math.Sqrt((1.0 / cell.Observed.Rows) + (0.05 * 0.05 / 8)));
            Plans.Near(
                SyntheticLog.BaseFare + (SyntheticLog.FarePerKilometre * cell.Observed.Distance.Value)
                    + (SyntheticLog.FarePerMinute * 60 * cell.Observed.Duration), cell.Today.Price, 1e-3);
            Plans.Near(SyntheticLog.PayoutRatio, cell.Today.Wage / cell.Today.Price, 1e-3);
        });
        Plans.Near(7 * 2500, plan.Prices.Today.Trips, 0.03);
        Assert.True(plan.CalibrationError < 1e-9);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void WithAColumnBlankForJustTheLongTrips_TheMeansAreNotBiased(bool isFareBlank)
    {
        string csv = Plans.Csv("time,distance_km,fare", Plans.Times(7, _ => 10).Select((time, row) => (Time: time, Length: 1 + (row % 10))), trip =>
            $"{trip.Time:s},{(trip.Length > 6 && !isFareBlank ? "" : trip.Length)},{(trip.Length > 6 && isFareBlank ? "" : 4 + (2 * trip.Length))}");
        Assert.All(Plans.Of(csv).Cells, cell => Assert.Equal((5.5, 15), (Math.Round(cell.Observed.Distance.Value, 9), Math.Round(cell.Today.Price, 9))));
    }

    [Fact]
    public void WithDrivers_RecoversTheSupplyCurve()
    {
        // Providers are 0.8 × trips^0.75, an elasticity of 3, and take the hour's trips in turn.
        static int Trips(DateTime hour) => 60 + (12 * hour.Hour);
        static int Providers(DateTime hour) => (int)Math.Round(0.8 * Math.Pow(Trips(hour), 0.75));
        string csv = Plans.Csv(
            "time,driver,fare,duration_min", Plans.Times(7, Trips).Index(), trip => $"{trip.Item:s},d{trip.Index % Providers(trip.Item)},12,8");

        Plan plan = Plans.Of(csv);

        Assert.Equal(Source.Fitted, Input(plan, "supplyElasticity").Source);
        Plans.Near(3, Input(plan, "supplyElasticity").Value, 0.05);
        Assert.All(
            plan.Cells, cell => Plans.Near(cell.Observed.Hours.Average(hour => Providers(Plans.Monday.AddHours(hour))), cell.Today.Providers, 0.02));
        Assert.Equal(Source.Assumed, Input(Plans.Of(csv, "assumptions.supplyElasticity=2"), "supplyElasticity").Source);
    }

    [Fact]
    public void WithOneDriverIdForEverybody_IgnoresTheCounts()
    {
        Plan plan = Plans.Of(Plans.Csv("time,driver,fare", Plans.Times(7, _ => 40), time => $"{time:s},fleet,12"));
        Assert.Equal((Source.Assumed, 0.6), (Input(plan, "utilization").Source, Math.Round(Input(plan, "utilization").Value, 9)));
    }

    [Fact]
    public void WithUnservedRequests_ProvidersAreAllBusyThatOften()
    {
        string csv = Plans.Csv(
            "time,status,fare", Plans.Times(7, _ => 60)
                .Index(), trip => $"{trip.Item:s},{(trip.Item.Hour is >= 7 and < 10 && trip.Index % 3 == 0 ? "No Cars Available" : "completed")},12");

        PlannedCell peak = Plans.Of(csv).Cells.First(cell => cell.Observed.Hours[0] == 7);

        Assert.Equal(40, peak.Today.Trips, 9);
        Assert.Equal(1.0 / 3, Erlang.Waiting(peak.Today.Providers, peak.Observed.Load), 6);
        Assert.True(peak.PriceChange > 0);
    }

    [Fact]
    public void WithMeasuredWaits_TheQueueIsNoLonger()
    {
        Plan plan = Plans.Of(Plans.Csv("request_time,pickup_time,fare", Plans.Times(14, _ => 3), time => $"{time:s},{time.AddMinutes(2):s},12"));
        Assert.Equal(2, plan.Prices.Today.MeanWaitMinutes, 3);
    }

    [Fact]
    public void InAnotherCurrency_ThePlanScalesWithTheFares()
    {
        Plan Priced(double fare, string currency) =>
            Plans.Of(Plans.Csv("time,fare", Plans.Times(7, hour => 5 + hour.Hour), time => $"{time:s},{fare}"), $"log.currency={currency}");
        Plan dollars = Priced(17, "USD"), yen = Priced(2550, "JPY");

        Assert.Equal(19 * 150, Input(yen, "waitingCost").Value, 6);
        Assert.All(dollars.Cells.Zip(yen.Cells), pair => Assert.Equal(pair.First.PriceChange, pair.Second.PriceChange, 5));
    }

    [Fact]
    public void WithOffers_DemandAndTheCostOfWaitingAreFitted()
    {
        using var folder = new TemporaryFolder();
        using var offers = new StringWriter();
        SyntheticOffers.Write(offers);
        OfferFit fit = OfferFitter.Fit(OfferLog.Read([folder.Write("offers.csv", offers.ToString())], new()), new() { Family = "lognormal" });
        Plan Priced(double fare) => Planner.Run(
            new PlanRequest([folder.Write("trips.csv",
                Plans.Csv("time,fare", Plans.Times(7, hour => 200 + (9 * hour.Hour)), time => $"{time:s},{fare}"))], new(), Plans.Settings())
            {
                Offers = fit,
            });

        Plan plan = Priced(18);

        // At its median, a lognormal's elasticity is twice the normal density at 0, over sigma.
        Assert.All(new[] { "demandElasticity", "waitingCost" }, key => Assert.Equal(Source.Fitted, Input(plan, key).Source));
        Plans.Near(-2 * StandardNormal.Density(0) / 0.4, Input(plan, "demandElasticity").Value, 0.12);
        Plans.Near(60 * SyntheticOffers.ValueOfTime, Input(plan, "waitingCost").Value, 0.3);
        Assert.True(plan.CalibrationError < 1e-9);
        Assert.DoesNotContain(plan.Warnings, warning => warning.Contains("outside the prices seen"));
        Assert.Contains(Priced(40).Warnings, warning => warning.Contains("outside the prices seen"));
        Assert.Contains("hardly anybody", Assert.Throws<BadInputException>(() => Priced(400)).Message);
    }

    private static PlanInput Input(Plan plan, string key) => plan.Inputs.Single(input => input.Key == key);
}
