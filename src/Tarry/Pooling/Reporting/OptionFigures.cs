using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Pooling.Reporting;

/// <summary>Pieces of the charts of both pooling models.</summary>
internal static class OptionFigures
{
    /// <summary>The valuations worth drawing: all but the end of a long tail, and a threshold that lies not far into it.</summary>
    public static double[] Valuations(Distribution valuation, double threshold)
    {
        double usual = valuation.UpperQuantile(0.004);
        double top = threshold < 2 * usual ? Math.Max(usual, 1.12 * threshold) : usual;
        return Grid.Even(valuation.Min, double.IsFinite(valuation.Max) ? valuation.Max : top, 400);
    }

    /// <summary>The area between two curves over the same places.</summary>
    public static Series Between(string name, IReadOnlyList<double> places, Func<double, double> lower, Func<double, double> upper) =>
        new(
            name,
            [.. places, .. places.Reverse()],
            [.. places.Select(lower), .. places.Reverse().Select(upper)])
        {
            Style = SeriesStyle.Region,
        };

    /// <summary>What each valuation expects to pay for its option on a short menu.</summary>
    public static Series MenuSteps(string name, IReadOnlyList<double> valuations, IReadOnlyList<PoolingOption> menu) =>
        Series.Of(
            name,
            valuations,
            valuation => menu.LastOrDefault(option => option.FromValuation <= valuation)?.ExpectedPayment ?? 0,
            SeriesStyle.Dashed);

    public static Figure ProfitByMenuSize(
        int[] sizes, Func<int, double> menuProfit, double best, IEnumerable<(string Name, double Profit)> benchmarks, string caption)
    {
        double[] places = [.. sizes.Select(size => (double)size)];
        return new Figure(
            "Profit against menu size",
            "Options with a wait",
            "Profit kept (%)",
            [
                Series.Of("Short menu", places, size => 100 * menuProfit((int)size) / best),
                .. benchmarks.Select(
                    benchmark => Series.Of(benchmark.Name, places, _ => 100 * benchmark.Profit / best, SeriesStyle.Dashed)),
            ])
        {
            Caption = caption,
        };
    }
}
