using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests;

public class PlannerTests
{
    private static readonly string[] Everything = ["menus.include=true", "backtest.include=true"];

    [Fact]
    public void Run_TheExample_AddsProfitWithinItsRange_AndHoldsTheTotals()
    {
        PlanDocument plan = Plans.Example;
        ShareRange change = plan.Outlook.ProfitChange;

        Plans.Near(Plans.ExampleCsv.Split(",completed,").Length / 2.0, plan.Today.Trips, 1e-3);
        Assert.True(plan.Planned.FareWeightedTrips >= plan.Today.FareWeightedTrips && plan.Planned.ProviderHours >= plan.Today.ProviderHours);
        Assert.Equal((plan.Planned.Profit / plan.Today.Profit) - 1, change.Estimate, 12);
        Assert.True(change.Low < change.Estimate && change.Estimate < change.High && change.Estimate > 0.01);
        Assert.All(plan.Cells, cell => Assert.True(cell.Planned.Wage <= cell.Planned.Price));
        Assert.All(plan.Cells.Where(cell => StoredCell.Direction(cell.WageChange) > 0), cell => Assert.Contains("Pay up", cell.Why));
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void Run_TripsFromMemory_GivesThePlanOfTheSameFile_AndReportsProgress()
    {
        var log = new SyntheticLog { Days = 7 };
        IEnumerable<LoggedTrip> trips = log.Trips().Select(trip => new LoggedTrip
        {
            RequestTime = trip.Request,
            Zone = log.ZoneName(trip.Zone),
            Destination = log.ZoneName(trip.Destination),
            Distance = trip.Distance,
            Duration = TimeSpan.FromMinutes(trip.Minutes),
            Fare = (decimal)trip.Fare,
            Pay = (decimal)trip.Pay,
        });
        var shares = new Shares();

        Plan plan = Planner.Run(new PlanData { Trips = trips }, Plans.Settings(), shares);

        Plans.Near(Plans.Of(Plans.Csv(log)).Planned.Profit, plan.Planned.Profit, 1e-5);
        Assert.Equal(1, shares[^1]);
        Assert.Contains(shares, share => share is > 0 and < 1);
        Assert.Contains("Set one", Assert.Throws<BadInputException>(() => Planner.Run(new PlanData())).Remedy);
    }

    [Theory]
    [InlineData("fleet=shared", 15)]
    [InlineData(Plans.PerZone, 2)]
    public void GuardrailCost_IsWhatAPlanWithoutItEarnsMore(string fleet, double tolerance)
    {
        PlanDocument capped = Plans.OfExample(fleet, "guardrails.priceCap=16");
        GuardrailCost cost = capped.Guardrails.Single(cost => cost.Name == Guardrail.PriceCap);

        Assert.True(cost.Cells > 0);
        Assert.Equal(Plans.Prices(Plans.ExampleCsv, fleet).Planned.Profit - capped.Planned.Profit, cost.Cost.Value, tolerance);
    }

    [Theory]
    [InlineData("guardrails.largestChange=0.05")]
    [InlineData("assumptions.demandElasticity=-0.3")]
    [InlineData("assumptions.supplyElasticity=1")]
    public void GuardrailCost_OfHoldingTrips_IsOverAPercentOfTakings_WhereCustomersMindPriceLittle(string setting)
    {
        PlanDocument plan = Plans.OfExample(setting);

        Assert.InRange(plan.Guardrails.Single(cost => cost.Name == Guardrail.TotalTrips).Cost.Value / plan.Today.Takings, 0.01, 0.15);
    }

    [Theory]
    [InlineData("fleet=shared")]
    [InlineData(Plans.PerZone)]
    public void Run_ForProfitAlone_RaisesPricesAndWarns(string fleet)
    {
        PlanDocument plan = Plans.OfExample(fleet, "goal=profit");
        Assert.All(plan.Cells.Where(cell => cell.Measured.Rows > 300), cell => Assert.Equal(0.15, cell.PriceChange, 9));
        Assert.Contains(plan.Warnings, warning => warning.Contains("overstates"));
    }

    [Theory]
    [InlineData("guardrails.payFloorPerTrip=14", "The floor wins")]
    [InlineData("guardrails.priceCap=11", "The cap or floor wins")]
    [InlineData("guardrails.priceFloor=17", "no way to keep today's trips")]
    [InlineData("guardrails.priceFloor=120", "no trips at all")]
    [InlineData("guardrails.longestWait=0.5", "keep the wait within its limit")]
    public void Run_GuardrailsInConflict_KeepsCapsAndFloorsAndSaysWhatGaveWay(string setting, string conflict)
    {
        GuardrailSettings rails = Plans.Settings(setting).Options.Guardrails;
        PlanDocument[] plans = [Plans.OfExample([setting, "menus.menuCells=2", .. Everything]), Plans.OfExample(setting, Plans.PerZone)];

        Assert.All(plans, plan =>
        {
            Assert.Contains(plan.Conflicts, said => said.Contains(conflict));
            Assert.All(plan.Cells, cell => Assert.InRange(cell.Planned.Price, rails.PriceFloor ?? 0, rails.PriceCap ?? double.MaxValue));
            Assert.All(plan.Cells, cell => Assert.True(cell.Planned.Wage >= rails.PayFloorPerTrip));
            Assert.NotEmpty(PlanFile.Parse(PlanFile.ToJson(plan).ToJsonString()).Cells);
        });
    }

    [Fact]
    public void Run_FloorsPerDistanceAndMinute_AddUp()
    {
        PlanDocument plan = Plans.OfExample("guardrails.payFloorPerDistance=1.5", "guardrails.payFloorPerMinute=0.4");
        Assert.All(plan.Cells, cell => Assert.True(cell.Planned.Wage >= (1.5 * cell.Measured.Distance) + (0.4 * cell.Measured.DurationMinutes) - 1e-9));
        Assert.Contains(plan.Cells, cell => cell.LimitedBy.Contains(Guardrail.PayFloor));
    }

    [Fact]
    public void Run_WithOffers_DemandAndTheCostOfWaitingAreFitted_AndTheLongRunStaysInDoubt()
    {
        using var folder = new TemporaryFolder();
        using var offers = new StringWriter(CultureInfo.InvariantCulture);
        Planning.Fitting.SyntheticOffers.Write(offers);
        string trips = folder.Write("trips.csv", Plans.Csv("time,fare", Plans.Times(7, hour => 20 + (9 * hour.Hour)), time => $"{time:s},18"));

        PlanDocument plan = Planner.Run(new PlanData { Logs = [trips], Offers = [folder.Write("offers.csv", offers.ToString())] }, Plans.Settings()).Document;

        // At its median, a lognormal's elasticity is twice the normal density at 0, over sigma.
        Assert.All(new[] { "demandElasticity", "waitingCost" }, key => Assert.Equal(InputSource.Fitted, plan.Assumptions[key].Source));
        Plans.Near(-2 * Numerics.StandardNormal.Density(0) / 0.4, plan.Assumptions["demandElasticity"].Value, 0.12);
        Plans.Near(60 * Planning.Fitting.SyntheticOffers.ValueOfTime, plan.Assumptions["waitingCost"].Value, 0.3);
        Assert.True(plan.Outlook.LongRunProfitChange.Low <= plan.Outlook.ProfitChange.Low);
    }

    [Fact]
    public void Run_NoZonesAndOfficeHoursOnly_IsOneZoneWithNoOtherPrices()
    {
        PlanDocument plan = Plans.Of(
            Plans.Csv("time,fare", Plans.Times(19, hour => hour is { Hour: >= 9 and < 17, DayOfWeek: not (DayOfWeek.Saturday or DayOfWeek.Sunday) }
                ? 12
                : 0), time => $"{time:s},20"),
            Everything);

        Assert.Equal(Enumerable.Range(9, 8), plan.Cells.SelectMany(cell => cell.Hours));
        Assert.All(plan.Cells, cell => Assert.Equal(("all", 12), (cell.Zone, cell.Today.Trips)));
        Assert.Equal(5 * 8 * 12, plan.Today.Trips, 6);
        Assert.Contains(plan.Warnings, warning => warning.Contains("40 of the week's 168 hours"));
        Assert.All(new[] { "payoutRatio", "duration" }, key => Assert.Equal(InputSource.Assumed, plan.Assumptions[key].Source));
    }

    [Fact]
    public void Run_NoFares_NeedsATypicalOne()
    {
        string csv = Plans.Csv("time,zone", Plans.Times(7, _ => 10), time => $"{time:s},A");

        Assert.Contains("--typical-fare", Assert.Throws<BadInputException>(() => Plans.Of(csv)).Remedy);
        PlanDocument plan = Plans.Of(csv, ["assumptions.typicalFare=9", .. Everything]);
        Assert.All(plan.Cells, cell => Assert.Equal(9, cell.Today.Price));
        Assert.Equal(InputSource.Assumed, plan.Assumptions["fare"].Source);
        Assert.Null(plan.Backtest.Prediction.Takings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void Run_AHandfulOfTrips_ChangesNothingAndSaysWhy(int trips)
    {
        PlanDocument plan = Plans.Of(Plans.Csv(
            "time,fare", Enumerable.Range(0, trips), trip => $"{Plans.Monday.AddHours(19 * trip).AddMinutes(493):s},{10 + trip}"), Everything);

        Assert.True(plan.Thin);
        Assert.Equal(plan.Today, plan.Planned);
        Assert.StartsWith("Keep today's prices", plan.Summary[0]);
        Assert.NotEmpty(JsonText.Write(PlanFile.ToJson(plan)));
    }

    [Fact]
    public void Run_ASample_IsScaledUp()
    {
        PlanDocument sample = Plans.OfExample(["log.sampleRate=0.01", "menus.menuCells=4", .. Everything]);

        Plans.Near(100 * Plans.Example.Today.Trips, sample.Today.Trips, 1e-9);
        Assert.Null(sample.Backtest.Policies);
        Assert.Contains("a sample", sample.Backtest.Verdict);
        Assert.Contains("the limit", Assert.Throws<BadInputException>(() => Plans.OfExample("log.sampleRate=1e-6")).Cause);
    }

    [Fact]
    public void Run_ThinZonesWithoutDestinations_ArePooledInGroupsTheSizeOfARealZone()
    {
        string csv = Plans.Csv(
            "time,zone,fare", Plans.Times(7, _ => 30).Index(), trip => $"{trip.Item:s},{(trip.Index % 3 == 0 ? "other-1" : $"z{trip.Index % 60}")},12");

        var zones = Plans.Of(csv).Zones.Select(zone => (zone.Key, zone.Members.Count));

        Assert.Equal([("other-1", 1), ("other-1+", 20), ("other-2", 20)], zones);
    }

    [Fact]
    public void Run_BandsThatCrossMidnightAndAnotherWeekend_AreFollowed()
    {
        string csv = Plans.Csv("time,fare", Plans.Times(7, hour => hour.DayOfWeek == DayOfWeek.Friday ? 30 : 10), time => $"{time:s},12");

        PlanDocument plan = Plans.Of(csv, "cells.bands=[6, 22]", "cells.weekend=fri", "menus.include=true");

        Assert.Equal(
            [("weekdays 06–22", 10, 96), ("weekdays 22–06", 10, 48), ("weekends 06–22", 30, 16), ("weekends 22–06", 30, 8)],
            plan.Cells.Select(cell => (cell.When, Math.Round(cell.Today.Trips, 9), cell.HoursPerWeek)));
    }

    [Fact]
    public void Run_Twice_GivesTheSamePlan_AndAnotherSeedOnlyOtherDraws()
    {
        JsonObject Run(int seed) => PlanFile.ToJson(Plans.OfExample([$"seed={seed}", "menus.menuCells=2", .. Everything]));
        JsonObject first = Run(1), other = Run(2);

        Assert.Equal(JsonText.Write(first), JsonText.Write(Run(1)));
        Assert.True(JsonNode.DeepEquals(first["planned"], other["planned"]));
        Assert.False(JsonNode.DeepEquals(first["backtest"], other["backtest"]));
    }

    [Fact]
    public void Run_Cancelled_Stops()
    {
        using var stop = new CancellationTokenSource();
        var request = new PlanRequest(TripLog.Open([Plans.ExamplePath]), PlanSettings.Default.Options);
        Assert.ThrowsAny<OperationCanceledException>(() => PlanMaker.Run(request, progress => (progress.Share >= 0.6 ? stop : null)?.Cancel(), stop.Token));
    }

    private sealed class Shares : List<double>, IProgress<double>
    {
        public void Report(double value)
        {
            lock (this)
            {
                Add(value);
            }
        }
    }
}
