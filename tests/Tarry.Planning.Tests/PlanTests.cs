using System.Text.Json.Nodes;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests;

public class PlanTests
{
    private static readonly string FirstVersion = Path.Combine(AppContext.BaseDirectory, "Stored/Fixtures/plan-1.json");

    [Fact]
    public void Load_WhatWasJustWritten_IsTheSamePlan()
    {
        using var folder = new TemporaryFolder();
        using var text = new StringWriter();
        using var prices = new StringWriter();
        using var pricesAgain = new StringWriter();
        var made = new Plan(Plans.Example);
        made.Write(text);

        Plan loaded = Plan.Load(folder.Write("plan.json", text.ToString()));

        made.WritePrices(prices);
        loaded.WritePrices(pricesAgain);
        Assert.True(JsonNode.DeepEquals(made.ToJson(), loaded.ToJson()));
        Assert.Equal((made.Today, made.Planned, made.ProfitChange, prices.ToString()), (loaded.Today, loaded.Planned, loaded.ProfitChange, pricesAgain.ToString()));
        Assert.Equal(made.Cells.Select(cell => cell.Planned), loaded.Cells.Select(cell => cell.Planned));
    }

    [Fact]
    public void Quote_FromAPlanOfTheFirstVersion_IsItsRateToTheCent()
    {
        Plan plan = Plan.Load(FirstVersion);
        JsonNode cell = JsonNode.Parse(File.ReadAllText(FirstVersion))["cells"][0];
        DateTime morning = Plans.Monday.AddHours(8);
        double exact = (double)cell["rates"]["price"]["base"] + (7.5 * (double)cell["rates"]["price"]["perDistance"]);

        Assert.Equal(13.39m, plan.Quote("station", morning).Price);
        Assert.Equal(Math.Round((decimal)exact, 2), plan.Quote("Station", morning, 7.5).Price);
        Assert.Equal(plan.Quote("Station", morning, 7.5), plan.Quote("Station", morning, 7.5, TimeSpan.FromMinutes(40)));
        Assert.Equal("other", plan.Quote("Millfield", morning).Zone);
        Assert.Null(plan.ProfitChange);
    }

    [Theory]
    [InlineData("Staton", 3, "Did you mean \"Station\"")]
    [InlineData("Station", -1, "distance")]
    [InlineData("Station", double.NaN, "distance")]
    [InlineData("Station", 1e9, "longest trip")]
    public void Quote_ForASlip_SaysWhatIsWrong(string zone, double distance, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Plan.Load(FirstVersion).Quote(zone, Plans.Monday, distance)).Message);

    [Fact]
    public void Quote_FollowsTodaysTariff_WithItsMinutesAndItsMinimum()
    {
        var random = new Numerics.RandomSource(2);
        var trips = Plans.Times(7, _ => 30).Select(time => (Time: time, Km: Math.Round(0.3 + (9 * random.Uniform()), 1), Slow: 1.5 + (2 * random.Uniform())));
        string csv = Plans.Csv("time,distance_km,duration_min,fare", trips, trip =>
            $"{trip.Time:s},{trip.Km},{trip.Km * trip.Slow:F2},{Math.Max(7, 2 + (1.5 * trip.Km) + (0.4 * trip.Km * trip.Slow)):F2}");

        var plan = new Plan(Plans.Of(csv, "guardrails.largestChange=0"));

        Plans.Near(2 + (1.5 * 10) + (0.4 * 60), (double)plan.Quote(null, Plans.Monday, 10, TimeSpan.FromMinutes(60)).Price, 0.03);
        Plans.Near(7, (double)plan.Quote(null, Plans.Monday, 0).Price, 0.03);
    }

    [Fact]
    public void Rates_FollowTodaysFareStructure_AndThePayFloors()
    {
        string csv = Plans.Csv("time,distance_km,duration_min,fare", Plans.Times(7, _ => 10)
            .Index(), trip => $"{trip.Item:s},{1 + (trip.Index % 5)},12,{6 + (2 * (trip.Index % 5))}");

        StoredCell cell = Plans.Of(csv, """guardrails={"largestChange": 0, "payFloorPerTrip": 5, "payFloorPerDistance": 1, "payFloorPerMinute": 0.25}""").Cells[0];

        Assert.Equal(4 + (2 * 20), cell.PriceFor(20), 9);
        Assert.Equal([5, 0.78 * 12, 20 + (0.25 * 80)], new[] { 0.5, 4, 20 }.Select(distance => Math.Round(cell.WageFor(distance), 9)), (one, other) => Math.Abs(one - other) < 1e-9);
        Assert.Equal(4 + (0.25 * 100), cell.WageFor(4, minutes: 100), 9);
    }
}
