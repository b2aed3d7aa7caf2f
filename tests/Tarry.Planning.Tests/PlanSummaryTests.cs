using Tarry.Output;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Tests;

public class PlanSummaryTests
{
    [Fact]
    public void Points_OnPay_AverageOnlyTheCellsThatMoveThatWay()
    {
        PlannedCell[] lowered = [.. Plans.Example.Cells.Where(cell => PlannedCell.Direction(cell.WageChange) < 0)];
        double Bill(Func<PlannedCell, double> wage) => lowered.Sum(cell => cell.Observed.HoursPerWeek * cell.Today.Trips * wage(cell));
        double cut = 1 - (Bill(cell => cell.Planned.Wage) / Bill(cell => cell.Today.Wage));

        Assert.Contains(
            $"Lower it in {lowered.Length} cells, by {Format.Percent(cut, 0)} on average.",
            PlanSummary.Points(Plans.Example).Single(point => point.Topic == "Pay").Text);
    }
}
