using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Tests.Distributions;
using Tarry.Workforce;

namespace Tarry.Tests.Workforce;

internal static class Markets
{
    public static WorkforceMarket DidiPeak { get; } = new()
    {
        DemandRate = 200,
        Providers = 390,
        UnitsPerJob = 6,
        Speed = 19,
        WaitingCost = 80,
        Valuation = Distribution.Uniform(2, 4),
        ReservationWage = Distribution.Uniform(30, 40),
    };

    /// <summary>A small market with any two distributions, scaled so that both sides matter.</summary>
    public static WorkforceMarket Random(int seed)
    {
        var random = new RandomSource(seed);
        Distribution Any() => Zoo.All.Values.ElementAt(random.Below(Zoo.All.Count));
        (Distribution valuation, Distribution wages) = (Any(), Any());
        double speed = wages.Mean / valuation.Mean * (1 + (5 * random.Uniform())), units = 0.5 + random.Uniform();
        int providers = 1 + random.Below(25);
        return new WorkforceMarket
        {
            DemandRate = providers * speed / units * (0.2 + (3 * random.Uniform())),
            Providers = providers,
            UnitsPerJob = units,
            Speed = speed,
            WaitingCost = seed % 7 == 0 ? 0 : wages.Mean * Math.Exp(random.Normal()),
            Valuation = valuation,
            ReservationWage = wages,
        };
    }

    /// <summary>The mean queue by summing the chain's states, which shares nothing with the solver's formula.</summary>
    public static double QueueByStates(int servers, double load)
    {
        double term = 1, below = 0, utilization = load / servers;
        for (int busy = 0; busy < servers; busy++)
        {
            below += term;
            term *= load / (busy + 1);
        }

        return term * utilization / Math.Pow(1 - utilization, 2) / (below + (term / (1 - utilization)));
    }
}
