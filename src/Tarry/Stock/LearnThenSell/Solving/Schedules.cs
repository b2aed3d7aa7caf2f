using Tarry.Stock.Solving;

namespace Tarry.Stock.LearnThenSell.Solving;

/// <summary>The best prices for each possible rate, and what each schedule earns under each rate (section 5.2.1).</summary>
internal sealed class Schedules
{
    // By schedule, true rate and units left.
    private readonly double[][][] revenues;

    public Schedules(LearnThenSellMarket market, CancellationToken cancellation)
    {
        Prices = [.. market.Arrivals.Rates.Select(rate =>
        {
            cancellation.ThrowIfCancellationRequested();
            return PricesFor(market, rate);
        })];
        Scoring scoring = market.AsStock.ScoringIn(0);
        revenues =
        [
            .. Prices.Select(
                prices => market.Arrivals.Rates.Select(rate => scoring.SteadyEarnings(prices, rate, market.DiscountRate)).ToArray()),
        ];
    }

    /// <summary>By rate, rising, and then by units left: element 0 is the price of the last unit.</summary>
    public double[][] Prices { get; }

    public static double[] PricesFor(LearnThenSellMarket market, double rate)
    {
        Scoring scoring = market.AsStock.ScoringIn(0);
        return [.. scoring.SteadyCutoffs(rate, market.DiscountRate, market.Units).Select(scoring.Valuation)];
    }

    /// <summary>What a seller earns who is told the rate, given the chance of each.</summary>
    public double Informed(ReadOnlySpan<double> chances, int unitsLeft)
    {
        double revenue = 0;
        for (int rate = 0; rate < chances.Length; rate++)
        {
            revenue += chances[rate] * revenues[rate][rate][unitsLeft];
        }

        return revenue;
    }

    /// <summary>The schedule that earns most, given the chance of each rate. Of equals it is the cheapest.</summary>
    public (int Schedule, double Revenue) Best(ReadOnlySpan<double> chances, int unitsLeft)
    {
        (int Schedule, double Revenue) best = (0, 0);
        for (int schedule = 0; schedule < chances.Length; schedule++)
        {
            double revenue = 0;
            for (int rate = 0; rate < chances.Length; rate++)
            {
                revenue += chances[rate] * revenues[schedule][rate][unitsLeft];
            }

            best = revenue > best.Revenue ? (schedule, revenue) : best;
        }

        return best;
    }
}
