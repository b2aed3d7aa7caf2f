using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Stock;
using Tarry.Tests.Distributions;

namespace Tarry.Tests.Stock;

/// <summary>Markets for the stock tests.</summary>
internal static class Sales
{
    /// <summary>The setting of the paper's Figure 1.</summary>
    public static StockMarket Figure1 { get; } = new()
    {
        Units = 2,
        DiscountRate = 0.095,
        Valuation = Distribution.Uniform(0, 1),
        Arrivals = Arrivals.Mixture([2, 10], [0.75, 0.25]),
        Deadline = 1,
    };

    public static StockMarket Rising { get; } = Figure1 with
    {
        DiscountRate = 0.4,
        LaterValuations = [new LaterValuation { From = 0.6, Valuation = Distribution.Uniform(0, 1.5) }],
    };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    /// <summary>A small sale of about one time unit. Twenty seeds in a row go through every awkward distribution.</summary>
    public static StockMarket Random(int seed)
    {
        var random = new RandomSource(seed);
        double rate = 1 + (5 * random.Uniform());
        return new StockMarket
        {
            Units = 1 + random.Below(4),
            DiscountRate = 0.3 + random.Uniform(),
            Valuation = Zoo.All.Values.ElementAt(seed % Zoo.All.Count),
            Arrivals = (seed % 3) switch
            {
                0 => Arrivals.Poisson(rate),
                1 => Arrivals.Mixture([rate, rate * (1.5 + (3 * random.Uniform()))], [1, 0.2 + random.Uniform()]),
                _ => Arrivals.Gamma(3, 3 / rate),
            },
            Deadline = seed % 7 == 0 ? null : 1,
        };
    }

    public static StockState State(double time, int arrivals, int unitsLeft, params double[] waiting) =>
        new() { Time = time, Arrivals = arrivals, UnitsLeft = unitsLeft, Waiting = waiting };
}
