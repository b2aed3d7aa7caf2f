using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Output;

namespace Tarry.Server.Workbench.Explore;

/// <summary>A small histogram and a sentence, since few can picture a distribution from its parameters.</summary>
internal static class DistributionSketch
{
    private const int Bars = 36;

    public static JsonObject Of(Distribution distribution, Units units)
    {
        double low = distribution.Quantile(0.1);
        double high = distribution.Quantile(0.9);
        double width = 1.1 * distribution.Quantile(0.98) / Bars;
        double[] edges = [.. Enumerable.Range(0, Bars + 1).Select(edge => edge == 0 ? 0 : distribution.Cdf(edge * width))];
        return new JsonObject
        {
            ["bars"] = JsonText.List(Enumerable.Range(0, Bars), bar => new JsonObject
            {
                ["share"] = edges[bar + 1] - edges[bar],
                ["isUsual"] = (bar + 1) * width >= low && bar * width <= high,
            }),
            ["text"] = $"Eight in ten: {units.Money(low)}" + (high > low ? $" to {units.Money(high)}" : ""),
        };
    }
}
