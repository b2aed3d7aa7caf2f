using System.Globalization;
using Tarry.Output;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Experiments;

/// <summary>The page that <c>tarry experiment design</c> writes, for whoever must approve the test.</summary>
internal static class DesignReport
{
    private const int DaysDrawn = 3;

    public static string Render(Experiment experiment)
    {
        var tables = new DesignTables(experiment);
        return Page.Render(
            "Experiment design",
            tables.Title,
            tables.Lead,
            Html.Join(
                Parts.Tiles(tables.Headlines()),
                Parts.Section("What will happen", [.. tables.Sentences().Select(Parts.Paragraph), Parts.Notices(experiment.Warnings)]),
                Parts.Section("In pictures", Parts.Charts(Figures(experiment))),
                Parts.Section("What it can show", Parts.Table(tables.Detectable())),
                Parts.Section(
                    "What it cannot show",
                    Parts.Paragraph(
                        "It measures what people do within hours or days. Over months customers change their habits, "
                        + "competitors answer and providers come and go, so lasting responses are larger."),
                    Parts.Paragraph("Keep the schedule of prices from customers: whoever knows it can wait for a cheap block."))));
    }

    public static IEnumerable<Figure> Figures(Experiment experiment)
    {
        var tables = new DesignTables(experiment);
        double scale = tables.AsksForShare ? 100 : 1;
        double[] days = [.. experiment.Power.ByLength.Select(length => (double)length.Days)];
        double[] margins = [.. experiment.Power.ByLength.Select(length => scale * length.Margin)];
        double own = margins.ElementAtOrDefault(Array.IndexOf(days, experiment.Days));
        yield return new Figure(
            "Precision by length of test",
            "Days",
            tables.AsksForShare ? "Margin (% of profit)" : "Margin",
            [
                new Series("Margin", days, margins),
                Series.Of("Wanted", days, _ => scale * experiment.Power.MarginWanted, SeriesStyle.Dashed),
                new Series("This test", [experiment.Days], [own]) { Style = SeriesStyle.Points, Color = 0 },
            ])
        {
            Caption = $"Half the width of the final 95% range on {tables.Question}.",
            FromZero = true,
        };
        foreach (FactorSchedule factor in experiment.ToSchedule().Factors.Where(factor => !factor.ByCustomer))
        {
            yield return Blocks(experiment, factor);
        }
    }

    private static Figure Blocks(Experiment experiment, FactorSchedule schedule)
    {
        Factor factor = schedule.Factor;
        bool isFast = factor.BlockHours[0] < 24;
        int days = isFast ? Math.Min(DaysDrawn, experiment.Days) : experiment.Days;
        int row = Math.Min(1, factor.Zones.Count - 1);
        DateTime start = experiment.From.ToDateTime(TimeOnly.MinValue);
        double Level(double day)
        {
            bool treated = schedule.At(row, start.AddHours(Math.Min(Math.Round(24 * day), (24 * days) - 1)))?.Treated == true;
            return factor.Kind == FactorKind.Plan ? Convert.ToDouble(treated) : 100 * (factor.Multiplier(treated) - 1);
        }

        double[] edges = [.. Factor.Edges(factor.BlockHours, days).Select(hour => hour / 24.0)];
        string what =
            factor.Kind switch { FactorKind.Plan => "Plan in force (1) or not (0)", FactorKind.Price => "Price (%)", _ => "Pay (%)" };
        string where = row > 0 ? $" in {factor.Zones[row].Name ?? factor.Zones[row].Zone}" : "";
        return new Figure(
            days < experiment.Days ? $"The first {days} days{where}" : $"The schedule{where}",
            $"Days from {start.ToString("dddd d MMMM", CultureInfo.InvariantCulture)}",
            what,
            [Series.Of(what, edges, Level, SeriesStyle.Steps)])
        {
            Caption = experiment.Days >= 14 ? "A week later each block takes the other arm, so the weekly cycle cancels." : null,
        };
    }
}
