using Tarry.Distributions;
using Tarry.Logs.Offers;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Fitting;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Reports.Fits;

internal static class FitFigures
{
    private const int Points = 120;
    private const string Bars = "Bars are the 95% range of chance around each observed share.";

    public static IEnumerable<Figure> Of(OfferFit fit)
    {
        string money = fit.Log.Currency is { } currency ? $" ({currency})" : "";
        if (fit.Valuation is { } valuation)
        {
            IReadOnlyList<AcceptanceBin> bins = valuation.Acceptance;
            double margin = (bins[^1].FullPrice - bins[0].FullPrice) / 8;
            double[] prices =
                Grid.Even(Math.Max(0, Math.Min(fit.Prices.Lowest, bins[0].FullPrice - margin)), Math.Max(fit.Prices.Highest, bins[^1]
                    .FullPrice + margin), Points);
            bool isPay = fit.Log.Side == OfferSide.Provider;
            double Accepting(double price) => isPay ? valuation.Distribution.Cdf(price) : valuation.Distribution.Survival(price);
            Series fitted = Series.Of($"Fitted ({valuation.Family})", prices, price => 100 * Accepting(price));
            yield return new(
                "Observed against fitted acceptance", new FitTables(fit).FullPriceName + money, "Accepted (%)", [fitted, Observed(bins)])
            {
                Caption = Bars
                    + (valuation.Zones.Count + valuation.Hours.Count > 0 ? " Prices are scaled to the typical zone and hour." : "")
                    + (fit.Log.Repeats == Repeats.Bound ? " The points are first answers only; the curve is fitted to all." : ""),
                FromZero = true,
            };
            if (!isPay)
            {
                yield return Earnings(fit, valuation.Distribution, money);
            }

            if (valuation.Zones.Count > 0)
            {
                yield return Scales("Values by zone", "Zone", valuation.Zones);
            }

            if (valuation.Hours.Count > 0)
            {
                yield return Scales("Values by hour", "Hours", valuation.Hours);
            }
        }

        if (fit.Choice is { Shares: { Count: > 0 } shares })
        {
            var fitted =
                new Series("Fitted (logit)", [.. shares.Select(bin => bin.FullPrice)], [.. shares.Select(bin => 100 * bin.Fitted)]);
            yield return new(
                "Observed against fitted choices", "Full price above the quote's mean" + money, "Chosen (%)", [fitted, Observed(shares)])
            {
                Caption = "An option's full price counts its wait and all else at their fitted worth. " + Bars,
                FromZero = true,
            };
        }
    }

    private static Series Observed(IReadOnlyList<AcceptanceBin> bins) =>
        new("Observed", [.. bins.Select(bin => bin.FullPrice)], [.. bins.Select(bin => 100 * bin.Observed)])
        {
            Style = SeriesStyle.Points,
            Errors = [.. bins.Select(bin => 100 * Interval.Reach * bin.Noise)],
        };

    private static Figure Earnings(OfferFit fit, Distribution valuation, string money)
    {
        double waiting = (fit.ValueOfTime?.Value ?? 0) * fit.MeanWait, cost = fit.Options.Cost;
        double Earned(double price) => (price - cost) * valuation.Survival(price + waiting);
        (double lowest, double highest, _) = fit.Prices;
        double? best = fit.BestPrice?.Price?.Value;
        double[] all = Grid.Even(Math.Min(cost, lowest), 1.25 * Math.Clamp(best ?? 0, highest, 4 * highest), Points);
        List<Series> series =
        [
            Series.Of("Within the prices seen", Grid.Even(lowest, highest, Points), Earned) with { Color = 0 },
            Series.Of(
                "Beyond them", all, price => price <= lowest || price >= highest ? Earned(price) : double.NaN, SeriesStyle.Dashed) with
            {
                Color = 0,
            },
        ];
        if (best is { } price && price <= all[^1])
        {
            series.Add(Series.Of("Best price", [price], Earned, SeriesStyle.Points) with { Color = 1 });
        }

        return new($"{(cost == 0 ? "Revenue" : "Profit")} per offer", "Price" + money, "Per offer" + money, series)
        {
            Caption = (waiting == 0 ? "" : "At the mean wait. ") + "The dashed part rests on the family's shape, not on offers.",
            FromZero = true,
        };
    }

    private static Figure Scales(string title, string label, IReadOnlyList<SegmentScale> scales)
    {
        const int MostShown = 20;
        SegmentScale[] shown = [.. scales.Take(MostShown)];
        var series =
            new Series("Against the typical value", [.. shown.Select((_, place) => (double)place)], [.. shown.Select(
                scale => 100 * (scale.Scale.Value - 1))])
            {
                Style = SeriesStyle.Bars,
                Errors = [.. shown.Select(scale => 100 * Interval.Reach * scale.Scale.StandardError)],
            };
        return new(title, label, "Above the typical value (%)", [series])
        {
            Categories = [.. shown.Select(scale => scale.Name)],
            Caption = scales.Count > MostShown ? $"The {MostShown} busiest, with 95% intervals." : "With 95% intervals.",
        };
    }
}
