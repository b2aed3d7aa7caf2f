using Tarry.Numerics;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.PerZone;

public class ZoneCalibrationTests
{
    [Fact]
    public void OnALogOfKnownParameters_RecoversRatesFaresAndPay()
    {
        var log = new SyntheticLog { Days = 28, TripsPerDay = 2500, Seed = 7 };
        PriceList plan = Prices(Plans.Csv(log));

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
        Plans.Near(7 * 2500, plan.Today.Trips, 0.03);
        Assert.True(plan.Accuracy.CalibrationError < 1e-9);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void WithAColumnBlankForJustTheLongTrips_TheMeansAreNotBiased(bool isFareBlank)
    {
        string csv = Plans.Csv("time,distance_km,fare", Plans.Times(7, _ => 10).Select((time, row) => (Time: time, Length: 1 + (row % 10))), trip =>
            $"{trip.Time:s},{(trip.Length > 6 && !isFareBlank ? "" : trip.Length)},{(trip.Length > 6 && isFareBlank ? "" : 4 + (2 * trip.Length))}");
        Assert.All(Prices(csv).Cells, cell => Assert.Equal((5.5, 15), (Math.Round(cell.Observed.Distance.Value, 9), Math.Round(cell.Today.Price, 9))));
    }

    [Fact]
    public void WithDrivers_RecoversTheSupplyCurve()
    {
        // Providers are 0.8 × trips^0.75, an elasticity of 3, and take the hour's trips in turn.
        static int Trips(DateTime hour) => 60 + (12 * hour.Hour);
        static int Providers(DateTime hour) => (int)Math.Round(0.8 * Math.Pow(Trips(hour), 0.75));
        string csv = Plans.Csv(
            "time,driver,fare,duration_min", Plans.Times(7, Trips).Index(), trip => $"{trip.Item:s},d{trip.Index % Providers(trip.Item)},12,8");

        PriceList plan = Prices(csv);

        Assert.Equal(InputSource.Fitted, Input(plan, "supplyElasticity").Source);
        Plans.Near(3, Input(plan, "supplyElasticity").Value, 0.05);
        Assert.All(
            plan.Cells, cell => Plans.Near(cell.Observed.Hours.Average(hour => Providers(Plans.Monday.AddHours(hour))), cell.Today.Providers, 0.02));
        Assert.Equal(InputSource.Assumed, Input(Prices(csv, "assumptions.supplyElasticity=2"), "supplyElasticity").Source);
    }

    [Fact]
    public void WithOneDriverIdForEverybody_IgnoresTheCounts()
    {
        PriceList plan = Prices(Plans.Csv("time,driver,fare", Plans.Times(7, _ => 40), time => $"{time:s},fleet,12"));
        Assert.Equal((InputSource.Assumed, 0.6), (Input(plan, "utilization").Source, Math.Round(Input(plan, "utilization").Value, 9)));
    }

    [Fact]
    public void WithUnservedRequests_ProvidersAreAllBusyThatOften()
    {
        string csv = Plans.Csv(
            "time,status,fare", Plans.Times(7, _ => 60)
                .Index(), trip => $"{trip.Item:s},{(trip.Item.Hour is >= 7 and < 10 && trip.Index % 3 == 0 ? "No Cars Available" : "completed")},12");

        PlannedCell peak = Prices(csv).Cells.First(cell => cell.Observed.Hours[0] == 7);

        Assert.Equal(40, peak.Today.Trips, 9);
        Assert.Equal(1.0 / 3, Erlang.Waiting(peak.Today.Providers, peak.Observed.Load), 6);
        Assert.True(peak.PriceChange > 0);
    }

    [Fact]
    public void WithMeasuredWaits_TheQueueIsNoLonger()
    {
        PriceList plan = Prices(Plans.Csv("request_time,pickup_time,fare", Plans.Times(14, _ => 3), time => $"{time:s},{time.AddMinutes(2):s},12"));
        Assert.Equal(2, plan.Today.WaitMinutes, 3);
    }

    [Fact]
    public void InAnotherCurrency_ThePlanScalesWithTheFares()
    {
        PriceList Priced(double fare, string currency) =>
            Prices(Plans.Csv("time,fare", Plans.Times(7, hour => 5 + hour.Hour), time => $"{time:s},{fare}"), $"log.currency={currency}");
        PriceList dollars = Priced(17, "USD"), yen = Priced(2550, "JPY");

        Assert.Equal(19 * 150, Input(yen, "waitingCost").Value, 6);
        Assert.All(dollars.Cells.Zip(yen.Cells), pair => Assert.Equal(pair.First.PriceChange, pair.Second.PriceChange, 5));
    }

    private static PriceList Prices(string csv, params string[] assignments) => Plans.Prices(csv, [Plans.PerZone, .. assignments]);

    private static PlanInput Input(PriceList prices, string key)
    {
        var inputs = new PlanInputList(prices.Basis);
        prices.AddInputs(inputs);
        return inputs.Inputs[key];
    }
}
