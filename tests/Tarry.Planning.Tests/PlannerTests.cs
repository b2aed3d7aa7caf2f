using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Markets;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Tests;

public class PlannerTests
{
    private static readonly string[] Everything = ["menus.include=true", "backtest.include=true"];

    [Fact]
    public void Run_TheExample_AddsProfitAndHoldsTheTotals()
    {
        Plan plan = Plans.Example;
        (Totals today, Totals planned) = (plan.Prices.Today, plan.Prices.Planned);

        Plans.Near(plan.Log.Used / 2.0, today.Trips, 1e-12);
        Assert.True(planned.FareWeightedTrips >= today.FareWeightedTrips && planned.ProviderHours >= today.ProviderHours);
        Assert.InRange(planned.Profit / today.Profit, 1.02, 1.08);
        Assert.True(plan.Cells.Count(cell => cell.LimitedBy.Contains(Guardrail.PriceChange)) < plan.Cells.Count / 2);
        Assert.All(plan.Cells.Where(cell => cell.Observed is { Weekend: false, Hours: [16, ..] }), peak => Assert.True(peak.PriceChange > 0));
        Assert.All(plan.Cells.Where(cell => cell is { IsHeld: false, Observed: { Weekend: false, Hours: [0, ..] } }),
            night => Assert.True(night.PriceChange < 0));
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void Run_AsTheManualShows_GivesTheObjectAndTheSpreadsheet()
    {
        using var writer = new StringWriter();

        PlanSettings settings = PlanSettings.Default.With("guardrails.largestChange=0.1").With("menus.include=false");
        Plan plan = Planner.Run([Repository.PathOf("examples/synthetic-trips.csv")], settings);
        double profit = (double)plan.ToJson()["planned"]["profit"];
        plan.WritePrices(writer);

        Assert.InRange(profit, plan.Prices.Today.Profit, Plans.Example.Prices.Planned.Profit);
        Assert.Equal(plan.Cells.Count + 1, writer.ToString().Count(letter => letter == '\n'));
    }

    [Fact]
    public void GuardrailCost_IsWhatAPlanWithoutItEarnsMore()
    {
        Plan capped = Plans.OfExample("guardrails.priceCap=16"), free = Plans.OfExample();
        GuardrailCost cost = capped.Costs.Single(cost => cost.Guardrail == Guardrail.PriceCap);

        Assert.True(cost.Cells > 0);
        Assert.Equal(free.Prices.Planned.Profit - capped.Prices.Planned.Profit, cost.Cost.Value, tolerance: 2);
    }

    [Fact]
    public void Sensitivity_AChangeThatSurvives_PointsTheSameWayInAPlanForAnotherElasticity()
    {
        Plan plan = Plans.Example, other = Plans.OfExample("assumptions.demandElasticity=-1.1");
        int[] surviving = [.. Enumerable.Range(0, plan.Cells.Count).Where(i => plan.Sensitivity.PriceSurvives[i] is true)];

        Assert.InRange(surviving.Length, plan.Cells.Count / 2, plan.Sensitivity.PriceSurvives.Count(cell => cell is not null) - 1);
        Assert.All(surviving, i => Assert.Equal(Math.Sign(plan.Cells[i].PriceChange), Math.Sign(other.Cells[i].PriceChange)));
    }

    [Fact]
    public void Run_ForProfitAlone_RaisesPricesAndWarns()
    {
        Plan plan = Plans.OfExample("goal=profit");
        Assert.All(plan.Cells.Where(cell => cell.Observed.Rows > 300), cell => Assert.Equal(0.15, cell.PriceChange, 9));
        Assert.Contains(plan.Warnings, warning => warning.Contains("overstates"));
    }

    [Theory]
    [InlineData("guardrails.payFloorPerTrip=14", "The floor wins")]
    [InlineData("guardrails.priceCap=11", "The cap or floor wins")]
    [InlineData("guardrails.priceFloor=17", "no way to keep today's trips")]
    [InlineData("guardrails.priceFloor=90", "no trips at all")]
    [InlineData("guardrails.longestWait=0.5", "keep the wait within its limit")]
    public void Run_GuardrailsInConflict_KeepsCapsAndFloorsAndSaysWhatGaveWay(string setting, string conflict)
    {
        Plan plan = Plans.OfExample([setting, "menus.menuCells=8", .. Everything]);
        var rails = plan.Prices.Settings.Guardrails;

        Assert.Contains(plan.Conflicts, said => said.Contains(conflict));
        Assert.All(plan.Cells, cell => Assert.InRange(cell.Planned.Price, rails.PriceFloor ?? 0, rails.PriceCap ?? double.MaxValue));
        Assert.All(plan.Cells, cell => Assert.True(cell.Planned.Wage >= rails.PayFloorPerTrip));
        Assert.NotEmpty(JsonText.Write(plan.ToJson()));
    }

    [Fact]
    public void Run_FloorsPerDistanceAndMinute_AddUp()
    {
        Plan plan = Plans.OfExample("guardrails.payFloorPerDistance=1.5", "guardrails.payFloorPerMinute=0.4");
        Assert.All(plan.Cells, cell => Assert.True(cell.Planned.Wage >= (1.5 * cell.Observed.Distance) + (24 * cell.Observed.Duration) - 1e-9));
        Assert.Contains(plan.Cells, cell => cell.LimitedBy.Contains(Guardrail.PayFloor));
    }

    [Fact]
    public void Run_NoZonesAndOfficeHoursOnly_IsOneZoneWithNoOtherPrices()
    {
        Plan plan = Plans.Of(
            Plans.Csv("time,fare", Plans.Times(19, hour => hour is { Hour: >= 9 and < 17, DayOfWeek: not (DayOfWeek.Saturday or DayOfWeek.Sunday) }
                ? 12
                : 0), time => $"{time:s},20"),
            Everything);

        Assert.Equal(Enumerable.Range(9, 8), plan.Cells.SelectMany(cell => cell.Observed.Hours));
        Assert.All(plan.Cells, cell => Assert.Equal(("all", 12), (cell.Observed.Zone.Key, cell.Today.Trips)));
        Assert.Equal(5 * 8 * 12, plan.Prices.Today.Trips, 6);
        Assert.Contains(plan.Warnings, warning => warning.Contains("40 of the week's 168 hours"));
        Assert.All(new[] { "payoutRatio", "duration" }, key => Assert.Equal(Source.Assumed, plan.Inputs.Single(input => input.Key == key).Source));
    }

    [Fact]
    public void Run_NoFares_NeedsATypicalOne()
    {
        string csv = Plans.Csv("time,zone", Plans.Times(7, _ => 10), time => $"{time:s},A");

        Assert.Contains("--typical-fare", Assert.Throws<BadInputException>(() => Plans.Of(csv)).Remedy);
        Plan plan = Plans.Of(csv, ["assumptions.typicalFare=9", .. Everything]);
        Assert.All(plan.Cells, cell => Assert.Equal(9, cell.Today.Price));
        Assert.Equal(Source.Assumed, plan.Inputs.Single(input => input.Key == "fare").Source);
        Assert.Null(plan.Backtest.Prediction.Takings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void Run_AHandfulOfTrips_ChangesNothingAndSaysWhy(int trips)
    {
        Plan plan = Plans.Of(Plans.Csv(
            "time,fare", Enumerable.Range(0, trips), trip => $"{Plans.Monday.AddHours(19 * trip).AddMinutes(493):s},{10 + trip}"), Everything);

        Assert.True(plan.IsThin);
        Assert.Equal(plan.Prices.Today, plan.Prices.Planned);
        Assert.StartsWith("Keep today's prices", PlanSummary.Sentences(plan).First());
        Assert.NotEmpty(JsonText.Write(plan.ToJson()));
    }

    [Fact]
    public void Run_ASample_IsScaledUp()
    {
        Plan sample = Plans.OfExample(["log.sampleRate=0.01", "menus.menuCells=4", .. Everything]);

        Plans.Near(100 * Plans.Example.Prices.Today.Trips, sample.Prices.Today.Trips, 1e-9);
        Assert.Empty(sample.Backtest.Policies);
        Assert.Contains("a sample", sample.Backtest.Verdict);
        Assert.Contains("the limit", Assert.Throws<BadInputException>(() => Plans.OfExample("log.sampleRate=1e-6")).Cause);
    }

    [Fact]
    public void Run_ThinZones_ArePooledInGroupsTheSizeOfARealZone()
    {
        string csv = Plans.Csv(
            "time,zone,fare", Plans.Times(7, _ => 30).Index(), trip => $"{trip.Item:s},{(trip.Index % 3 == 0 ? "other-1" : $"z{trip.Index % 60}")},12");

        var zones = Plans.Of(csv).Cells.Select(cell => cell.Observed.Zone).Distinct().Select(zone => (zone.Key, zone.Members.Count));

        Assert.Equal([("other-1", 1), ("other-1+", 20), ("other-2", 20)], zones);
    }

    [Fact]
    public void Run_BandsThatCrossMidnightAndAnotherWeekend_AreFollowed()
    {
        string csv = Plans.Csv("time,fare", Plans.Times(7, hour => hour.DayOfWeek == DayOfWeek.Friday ? 30 : 10), time => $"{time:s},12");

        Plan plan = Plans.Of(csv, "cells.bands=[6, 22]", "cells.weekend=fri", "menus.include=true");

        Assert.Equal(
            [("weekdays 06–22", 10, 96), ("weekdays 22–06", 10, 48), ("weekends 06–22", 30, 16), ("weekends 22–06", 30, 8)],
            plan.Cells.Select(cell => (cell.Observed.When, Math.Round(cell.Today.Trips, 9), cell.Observed.HoursPerWeek)));
    }

    [Fact]
    public void Run_Twice_GivesTheSamePlan_AndAnotherSeedOnlyOtherDraws()
    {
        JsonObject Run(int seed) => Plans.OfExample([$"seed={seed}", "menus.menuCells=6", .. Everything]).ToJson();
        JsonObject first = Run(1), other = Run(2);

        Assert.Equal(JsonText.Write(first), JsonText.Write(Run(1)));
        Assert.True(JsonNode.DeepEquals(first["planned"], other["planned"]));
        Assert.False(JsonNode.DeepEquals(first["backtest"], other["backtest"]));
    }

    [Fact]
    public void Run_Cancelled_Stops()
    {
        using var stop = new CancellationTokenSource();
        var request = new PlanRequest([Repository.PathOf("examples/synthetic-trips.csv")], new(), PlanSettings.Default);
        Assert.ThrowsAny<OperationCanceledException>(() => Planner.Run(request, progress => (progress.Share >= 0.6 ? stop : null)?.Cancel(), stop.Token));
    }
}
