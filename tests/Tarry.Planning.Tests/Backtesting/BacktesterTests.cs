using System.Text.Json.Nodes;
using Tarry.Planning.Backtesting;

namespace Tarry.Planning.Tests.Backtesting;

public class BacktesterTests
{
    private const string On = "backtest.include=true";

    [Fact]
    public void Run_TodaysPolicy_EarnsWhatTheLaterWeekReallyDid()
    {
        SyntheticTrip[] later = [.. new SyntheticLog().Trips().Where(trip => trip.Request >= Plans.Monday.AddDays(7))];
        Backtest backtest = Plans.Example.Backtest;

        Assert.Equal(later.Length, backtest.Prediction.Trips.Actual);
        Plans.Near(later.Sum(trip => trip.Fare), backtest.Prediction.Takings.Value.Actual, 1e-9);
        Plans.Near(backtest.Requests, backtest.Policies[0].Trips.Mean, 1e-9);
        Plans.Near(later.Sum(trip => trip.Fare - trip.Pay), backtest.Policies[0].Profit.Mean, 0.002);
        Assert.InRange(Prediction.Error(backtest.Prediction.Trips), -0.1, 0.1);
    }

    [Fact]
    public void Run_TheExample_BearsOutThePlanAndItsMenus()
    {
        Plan plan = Plans.Example;
        var policies = plan.Backtest.Policies.ToDictionary(policy => policy.Name);
        JsonObject json = plan.ToJson()["backtest"]["policies"].AsObject();

        Assert.Equal(["today", "surge", "planned", "menus"], json.Select(policy => policy.Key));
        Assert.All(json, policy => Assert.True((double)policy.Value["profit"]["standardError"] > 0));
        Assert.Equal(plan.Prices.Planned.Profit - plan.Prices.Today.Profit, policies["planned"].ProfitChange.Mean,
            tolerance: 4 * policies["planned"].ProfitChange.StandardError);
        Plans.Near(plan.Menus.Gain.Mean, policies["menus"].Profit.Mean - policies["planned"].Profit.Mean, 0.25);
        Assert.True(policies["surge"].TripsChange.Mean < 0);
    }

    [Fact]
    public void Run_DemandThatDoublesLater_IsNotForeseen()
    {
        Backtest backtest = Plans.Of(Plans.Csv("time,fare", Plans.Times(21, hour => hour.Day < 16 ? 10 : 20), time => $"{time:s},12"), On).Backtest;

        Assert.Equal(-0.5, Prediction.Error(backtest.Prediction.Trips), 9);
        Assert.Contains("50.0% too low", backtest.Verdict);
        Assert.DoesNotContain(backtest.Policies, policy => policy.Name == PolicyResult.Menus);
    }

    [Fact]
    public void Run_OneWeek_TestsOnWeekdays_SinceItHasSeenNoWeekend()
    {
        Backtest backtest = Plans.Of(Plans.Csv(new SyntheticLog { Days = 7 }), On).Backtest;
        Assert.Equal([DayOfWeek.Thursday, DayOfWeek.Friday], backtest.Prediction.Days.Select(day => day.Day.DayOfWeek));
    }

    [Fact]
    public void Run_FiveDays_IsTooShortToSplit()
    {
        Backtest backtest = Plans.Of(Plans.Csv(new SyntheticLog { Days = 5 }), On).Backtest;

        Assert.Contains("too short to split", backtest.Verdict);
        Assert.Null(backtest.ToJson()["policies"]);
    }

    [Fact]
    public void LaterDays_InALargeLog_KeepsWholeZoneDaysFromEveryDay()
    {
        var evidence = Plans.Example.Prices.Calibration.Evidence;
        var later = new LaterDays(evidence.Log, evidence.Grid, Split.Of(evidence.Log, evidence.Grid), seed: 1, mostReplayed: 3000);

        Assert.All(Enumerable.Range(0, 7), day =>
        {
            int[] bands = [.. Enumerable.Range(0, evidence.Grid.Zones.Count)
                .Select(zone => Enumerable.Range(0, 8).Count(band => later.IsChosen(day, zone, band)))];
            Assert.Equal([0, 8], bands.Distinct().Order());
        });
    }

    [Fact]
    public void Ratio_OfEqualDays_IsTheMeanWithStudentsInterval()
    {
        DailyEstimate estimate = DailyEstimate.Ratio([9, 10, 11], [1, 1, 1], factor: 7);

        Assert.Equal(70, estimate.Mean, 9);
        Assert.Equal(7 / Math.Sqrt(3), estimate.StandardError, 9);
        Assert.Equal(4.303, estimate.Margin / estimate.StandardError, 3);
    }
}
