using Tarry.Output;

namespace Tarry.Stock.Reporting;

/// <summary>What a user should know before running this sale.</summary>
internal static class StockWarnings
{
    public static IEnumerable<string> For(StockSolution solution)
    {
        if (solution.Market.DiscountRate == 0)
        {
            yield return "Without discounting it is best to sell nothing before the deadline, "
                + "so there is no cutoff until the closing auction.";
        }

        if (solution.SmallCopy is { } copy)
        {
            yield return "This sale is too large to price state by state. Its revenue, "
                + $"good to {Format.Percent(solution.Accuracy.EstimatedError, 2)}, "
                + $"and its posted prices come from a copy scaled down to {Format.Count(copy.Market.Units, "unit")}. "
                + "To simulate it or run it live, give the arrivals as a mixture of a few rates that lie well apart.";
        }
    }
}
