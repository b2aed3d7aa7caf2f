using Tarry.Output;
using Tarry.Planning.Stored;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>Price, pay and waits through a weekday and a weekend day, over all zones.</summary>
internal static class DayCharts
{
    public static Html Of(PlanDocument plan)
    {
        IGrouping<bool, StoredCell>[] days = [.. plan.Cells.GroupBy(cell => cell.IsWeekend).OrderBy(kind => kind.Key)];
        static string Name(bool weekend) => weekend ? "weekends" : "weekdays";
        IEnumerable<Figure> terms = days.Select(day => new Figure(
            $"Price and pay on {Name(day.Key)}",
            "Hour of day",
            $"Per trip{(plan.Currency is { } currency ? ", " + currency : "")}",
            [.. Pair("Price", day, state => state.Price, 0), .. plan.Today.Pay > 0 ? Pair("Pay", day, state => state.Wage, 1) : []]));
        IEnumerable<Figure> waits = days.Select(day => new Figure(
            $"Wait on {Name(day.Key)}", "Hour of day", "Minutes, as modelled", Pair("Wait", day, state => state.WaitMinutes ?? double.NaN, 2))
        { FromZero = true });
        return Html.Join(
            Parts.Charts(terms),
            Parts.Charts(waits),
            PlanReport.Note("Means over all zones, weighted by today's trips. Today's price moves through the day with the length of trips; "
                + "the plan is the gap between the lines."));
    }

    private static Series[] Pair(string what, IEnumerable<StoredCell> cells, Func<CellFigures, double> amount, int color)
    {
        ILookup<int, StoredCell> byHour = cells.SelectMany(cell => cell.Hours.Select(hour => (hour, cell)))
            .ToLookup(entry => entry.hour, entry => entry.cell);

        // Two points an hour draw the steps, and an hour without cells leaves a gap.
        Series Line(string when, Func<StoredCell, CellFigures> state, SeriesStyle style) => new(
            $"{what}, {when}",
            [.. Enumerable.Range(0, 48).Select(point => (double)((point + 1) / 2))],
            [.. Enumerable.Range(0, 48).Select(point => byHour[point / 2])
                .Select(some => some.Sum(cell => cell.Today.Trips * amount(state(cell))) / some.Sum(cell => cell.Today.Trips))])
        {
            Style = style,
            Color = color,
        };
        return [Line("today", cell => cell.Today, SeriesStyle.Dashed), Line("planned", cell => cell.Planned, SeriesStyle.Line)];
    }
}
