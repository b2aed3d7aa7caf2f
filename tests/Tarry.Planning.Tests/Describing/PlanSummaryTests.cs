using Tarry.Output;
using Tarry.Planning.Describing;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.Describing;

public class PlanSummaryTests
{
    [Fact]
    public void Points_OnPay_AverageOnlyTheCellsThatMoveThatWay()
    {
        StoredCell[] lowered = [.. Plans.Example.Cells.Where(cell => StoredCell.Direction(cell.WageChange) < 0)];
        double Bill(Func<StoredCell, double> wage) => lowered.Sum(cell => cell.HoursPerWeek * cell.Today.Trips * wage(cell));
        double cut = 1 - (Bill(cell => cell.Planned.Wage) / Bill(cell => cell.Today.Wage));

        Assert.Contains($"Lower it in {lowered.Length} cells, by {Format.Percent(cut, 0)} on average.", Point(Plans.Example, "Pay"));
    }

    [Fact]
    public void Points_SayWhatProvidersEarn_WhatMattersMost_AndWhyZonesAreMerged()
    {
        PlanDocument plan = Plans.Example;

        Assert.Contains(Format.Money(plan.Planned.Pay / plan.Planned.ProviderHours, "USD") + " under the plan", Point(plan, "Providers"));
        Assert.StartsWith("The unmeasured input that matters most is how", Point(plan, "How sure"));
        Assert.Contains("--thin-zone", Point(plan, "Zones"));
    }

    [Theory]
    [InlineData(-0.004, 0.01, "A plan to test: profit would change by −0.4% to +3.0%")]
    [InlineData(0.004, -0.005, "A plan to test: profit would change by +0.4% to +3.0%")]
    [InlineData(0.004, 0.001, "New prices and pay would change profit by +0.4% to +3.0%")]
    public void Title_GivesTheRange_AndAsksForATestWhereItOrAFailedBacktestReachesZero(double low, double replayedLow, string title)
    {
        Outlook outlook = Plans.Example.Outlook with { ProfitChange = new ShareRange(0.02, low, 0.03), NeedsTest = low <= 0 };
        var backtest = new Backtest { Promise = new PromiseCheck(0.02, new ShareRange(0.012, replayedLow, 0.015), FallsShort: true) };
        Assert.Equal(title, new PlanSummary(Plans.Example with { Outlook = outlook, Backtest = backtest }).Title());
    }

    private static string Point(PlanDocument plan, string topic) => new PlanSummary(plan).Points().Single(point => point.Topic == topic).Text;
}
