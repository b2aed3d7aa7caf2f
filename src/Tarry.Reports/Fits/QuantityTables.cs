using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Fitting;

namespace Tarry.Reports.Fits;

/// <summary>A fit to prices and quantities in words, tables and a chart, for the terminal and the report alike.</summary>
internal sealed class QuantityTables(QuantityFit fit)
{
    public const string Footnote = "Ranges are 95% confidence intervals, with robust errors (HC1) that take rows to be independent.";
    private const int MostPoints = 1000;

    public string Title => $"Demand fitted to {Path.GetFileName(fit.Log.Name)}";

    public string Lead => $"{Format.Number(fit.Log.Used)} of {Format.Number(fit.Log.Rows)} rows of price and quantity are used, in "
        + $"{(IsInstrumented ? "two-stage " : "")}least squares on their logarithms.";

    private bool IsInstrumented => fit.Elasticity.Instruments.Count > 0;

    public IEnumerable<Headline> Headlines()
    {
        yield return FitTables.ElasticityHeadline("Elasticity of quantity to price", fit.Elasticity);
        if (IsInstrumented)
        {
            yield return new("Without instruments", Format.Number(fit.LeastSquares.Value, 3), "biased where price follows demand");
        }
    }

    public IEnumerable<DisplayTable> Reading() => FitTables.Reading(fit.Log.Columns, fit.Log.Dropped);

    public Figure Figure()
    {
        double[] prices = fit.Log.LogPrices;
        double[] quantities = fit.Log.LogQuantities;
        int every = 1 + (prices.Length / MostPoints);
        double[] Shown(double[] values) => [.. values.Where((_, row) => row % every == 0).Select(Math.Exp)];
        double middlePrice = prices.Average();
        double middleQuantity = quantities.Average();
        Series Curve(string name, double elasticity, SeriesStyle style) => Series.Of(
            name,
            Grid.Even(Math.Exp(prices.Min()), Math.Exp(prices.Max()), 60),
            price => Math.Exp(middleQuantity + (elasticity * (Math.Log(price) - middlePrice))),
            style);

        List<Series> series = [new("Rows", Shown(prices), Shown(quantities)) { Style = SeriesStyle.Points }];
        if (IsInstrumented && fit.Elasticity.Estimate is { } estimate)
        {
            series.Add(Curve("By the instruments", estimate.Value, SeriesStyle.Line));
        }

        series.Add(Curve("Without instruments", fit.LeastSquares.Value, SeriesStyle.Dashed));
        return new Figure("Quantity against price", "Price", "Quantity", series)
        {
            Caption = "The curves hold any extra columns at their means.",
        };
    }
}
