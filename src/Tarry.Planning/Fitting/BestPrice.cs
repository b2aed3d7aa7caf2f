using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Fitting;

/// <summary>
/// The single price that earns most per offer at the mean wait, and the share who accept it. Both are null where none is finite.
/// </summary>
internal sealed record BestPrice(Interval? Price, double? Acceptance, bool IsWithinPricesSeen, string? Warning)
{
    private const double FarFactor = 100;

    /// <param name="fit">The valuation.</param>
    /// <param name="prices">The prices seen.</param>
    /// <param name="waitingCost">The cost of the mean wait, given the value of time that was fitted with the valuation.</param>
    /// <param name="cost">Of one sale.</param>
    /// <param name="currency">For the warning.</param>
    public static BestPrice Find(ValuationFit fit, PriceRange prices, Func<double, double> waitingCost, double cost, string? currency)
    {
        string Money(double amount) => Format.Money(amount, currency);
        double waiting = waitingCost(fit.ValueOfTime?.Value ?? 0), price = For(fit.Distribution, waiting, cost);
        if (!(fit.Distribution.Survival(cost + waiting) > 1e-12))
        {
            return new(null, null, false, $"There is no best price: by this fit nobody would pay the cost of {Money(cost)}.");
        }

        // Every family's tail bends down in the end. But if the odds of acceptance fall more slowly than the price rises over all
        // prices seen, a log-logistic curve fits those as well, and under it revenue rises without end.
        double LogOdds(double at) => Math.Log(fit.Distribution.Survival(at + waiting) / fit.Distribution.Cdf(at + waiting));
        double lowest = Math.Max(prices.Lowest, prices.Highest / FarFactor);
        double oddsSlope = (LogOdds(lowest) - LogOdds(prices.Highest)) / Math.Log((prices.Highest + waiting) / (lowest + waiting));
        if (price > prices.Highest && (oddsSlope <= 1 || price > FarFactor * Math.Max(prices.Highest, cost)))
        {
            return new(null, null, false, "The offers show no finite best price: acceptance falls so slowly that earnings still rise at "
                + $"the highest price seen, {Money(prices.Highest)}, "
                + "with no sign of a peak. Any peak beyond it comes from the family's shape alone. Try higher prices.");
        }

        bool isWithin = price >= prices.Lowest && price <= prices.Highest;
        string? warning = isWithin ? null
            : $"The best price, {Money(price)}, lies outside the prices seen ({Money(prices.Lowest)} to {Money(prices.Highest)}), "
                + "so it rests on the family's shape. Try prices near it first.";
        Interval interval = fit.Derive((distribution, valueOfTime) => For(distribution, waitingCost(valueOfTime), cost));
        return new(interval, fit.Distribution.Survival(price + waiting), isWithin, warning);
    }

    private static double For(Distribution valuation, double waitingCost, double cost)
    {
        const int Points = 60;
        double floor = cost + waitingCost, reach = valuation.Survival(floor);
        double[] fullPrices = [.. Grid.Geometric(1e-13, 1, Points).Select(share => valuation.UpperQuantile(share * reach)).Reverse()];
        return Peaks.Scan(fullPrice => (fullPrice - floor) * valuation.Survival(fullPrice), fullPrices).At - waitingCost;
    }
}
