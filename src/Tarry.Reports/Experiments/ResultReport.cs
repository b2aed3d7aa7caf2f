using Tarry.Output;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Geography;
using Tarry.Reports.Maps;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Experiments;

/// <summary>The page of <c>tarry experiment analyze</c>. It opens with the decision.</summary>
internal static class ResultReport
{
    private const int ZonesDrawn = 24;

    /// <summary>The first days' ranges can be so wide that they would flatten the rest of the chart.</summary>
    private const double WidestDrawn = 4;

    public static string Render(ExperimentResults results, ZoneMap? zones = null)
    {
        var tables = new ResultTables(results);
        MapFigure? map = ElasticityMap.Of(results.DemandElasticity, zones);
        Html[] elasticities =
        [
            .. tables.Horizons().Select(Parts.Paragraph),
            map?.ToHtml() ?? Html.Empty,
            Parts.Charts(ElasticityFigures(results)),
            .. tables.Elasticities()
                .Select(table => Html.Of($"<details><summary>{table.Header?[0]}: the figures</summary>{Parts.Table(table)}</details>")),
        ];
        return Page.Render(
            "Experiment results",
            results.Decision.Headline,
            tables.Lead,
            Html.Join(
                Html.Join(results.Decision.Reasons.Select(Parts.Paragraph)),
                Parts.Notices(results.Warnings),
                Parts.Tiles(tables.Headlines()),
                results.Effects.Count == 0
                    ? Html.Empty
                    : Parts.Section("Effects", [.. tables.Effects().Select(Parts.Table), Parts.Charts(DailyFigures(results))]),
                tables.Horizons().Any() ? Parts.Section("Elasticities", elasticities) : Html.Empty,
                Parts.Section("Checks", tables.Checks().Select(Parts.Paragraph))),
            map is null ? [] : MapFigure.Assets);
    }

    public static IEnumerable<Figure> DailyFigures(ExperimentResults results)
    {
        foreach (Comparison comparison in results.Comparisons.Where(comparison => comparison.Daily.Count > 1))
        {
            double usual = comparison.Daily[^2].High - comparison.Daily[^2].Low;
            DailyReading[] days =
                [.. comparison.Daily.Where(day => day.High - day.Low <= WidestDrawn * usual || day == comparison.Daily[^1])];
            double[] numbers = [.. days.Select(day => (double)day.Day)];
            double[] outline = [.. days.Select(day => 100 * day.High), .. days.Select(day => 100 * day.Low).Reverse()];
            yield return new Figure(
                $"{OutcomeNames.Of(comparison.Watched)}, {comparison.Treated} against {comparison.Control}, as read each day",
                "Day of the test",
                "Change (%)",
                [
                    new Series("Range", [.. numbers, .. numbers.Reverse()], outline) { Style = SeriesStyle.Region, Color = 0 },
                    new Series("Estimate", numbers, [.. days.Select(day => 100 * day.Estimate)]) { Color = 0 },
                ])
            {
                Caption = "All these ranges hold together 19 times in 20, so those before the last day are wider.",
                FromZero = true,
            };
        }
    }

    public static IEnumerable<Figure> ElasticityFigures(ExperimentResults results)
    {
        if (results.DemandElasticity is not { } demand)
        {
            yield break;
        }

        if (demand.Spread.Zones > 0 && demand.Zones.Count > 1)
        {
            IEnumerable<LocalElasticity> busiest = demand.Zones.OrderByDescending(zone => zone.Observations).Take(ZonesDrawn);
            string title = demand.Zones.Count > ZonesDrawn ? $"Demand in the {ZonesDrawn} busiest zones" : "Demand by zone";
            yield return Points(title, "Zone", [.. busiest.OrderBy(zone => zone.Elasticity.Value)]);
        }

        if (demand.Spread.Bands > 0 && demand.Bands.Count > 1)
        {
            yield return Points("Demand by band of hours", "Hours", demand.Bands);
        }
    }

    private static Figure Points(string title, string label, IReadOnlyList<LocalElasticity> parts)
    {
        var points = new Series(
            "Elasticity", [.. parts.Select((_, place) => (double)place)], [.. parts.Select(part => part.Elasticity.Value)])
        {
            Style = SeriesStyle.Points,
            Errors = [.. parts.Select(part => (part.Elasticity.High - part.Elasticity.Low) / 2)],
        };
        return new Figure(title, label, "Elasticity to price", [points])
        {
            Categories = [.. parts.Select(ResultTables.NameOf)],
            Caption = "The nearer to 0, the less customers mind the price. Bars are 95% ranges.",
            FromZero = true,
        };
    }
}
