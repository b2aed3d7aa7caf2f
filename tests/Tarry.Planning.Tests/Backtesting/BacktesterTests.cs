using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.Backtesting;

public class BacktesterTests
{
    private const string On = "backtest.include=true";

    [Fact]
    public void Run_TodaysPolicy_ComesNearTheLaterWeeksOwnProfitAndWaits()
    {
        string[][] later = [.. Plans.ExampleCsv.Split('\n').Skip(1).Select(line => line.Split(','))
            .Where(row => row.Length > 1 && row[3] == "completed" && string.CompareOrdinal(row[1], "2025-06-09") > 0)];
        static double Amount(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        Backtest backtest = Plans.Example.Backtest;

        Plans.Near(later.Length, backtest.Prediction.Trips.Actual, 1e-3);
        Plans.Near(later.Sum(row => Amount(row[^2]) - Amount(row[^1])), backtest.Policies["today"].Profit.Mean, 0.05);
        Plans.Near(backtest.Fit.WaitMinutes.Actual, backtest.Fit.WaitMinutes.Predicted, 0.25);
        Assert.InRange(backtest.Prediction.Trips.Error, -0.1, 0.1);
        Assert.Equal(["today", "surge", "planned", "menus", "live"], backtest.Policies.Keys);
        Assert.True(backtest.Policies["surge"].TripsChange.Mean < 0);
    }

    [Fact]
    public void Run_AGainThatComesOnlyFromZoneNamesDrawnByLot_IsFoundToFallShort()
    {
        PlanDocument plan = Plans.Of(Fleets.Placebo.Csv(rows: 30_000, zones: true), Plans.PerZone, On);

        Assert.True(plan.Backtest.Promise.Promised > 0.02);
        Assert.True(plan.Backtest.Promise.FallsShort);
        Assert.Contains("falls short", plan.Backtest.Verdict);
    }

    [Theory]
    [InlineData(30, "A simple surge rule does better in the replay: +4.0% (+3.0% to +5.0%).")]
    [InlineData(15, "")]
    public void BetterRival_IsNamedOnlyWhereItsWholeRangeLiesAboveThePlans(double low, string sentence)
    {
        PolicyResult any = Plans.Example.Backtest.Policies["today"];
        OrderedDictionary<string, PolicyResult> policies = new()
        {
            ["today"] = any with { Profit = new DailyEstimate(1000, 0, 1000, 1000) },
            ["planned"] = any with { ProfitChangeAtEqualTotals = new DailyEstimate(10, 5, 0, 20) },
            ["surge"] = any with { ProfitChangeAtEqualTotals = new DailyEstimate(40, 5, low, 50) },
        };

        Assert.Equal(sentence, Planning.Backtesting.Backtester.BetterRival(policies) ?? "");
    }

    [Fact]
    public void Run_DemandThatDoublesLater_IsNotForeseen()
    {
        Backtest backtest = Plans.Of(Plans.Csv("time,fare", Plans.Times(21, hour => hour.Day < 16 ? 10 : 20), time => $"{time:s},12"), On).Backtest;

        Assert.Equal(-0.5, backtest.Prediction.Trips.Error, 9);
        Assert.Contains("50.0% too low", backtest.Verdict);
        Assert.DoesNotContain(PolicyResult.Menus, backtest.Policies.Keys);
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
        PlanDocument plan = Plans.Of(Plans.Csv(new SyntheticLog { Days = 5 }), On);

        Assert.Contains("too short to split", plan.Backtest.Verdict);
        Assert.Null(PlanFile.ToJson(plan)["backtest"]["policies"]);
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
