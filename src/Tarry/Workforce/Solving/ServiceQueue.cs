using Tarry.Numerics;

namespace Tarry.Workforce.Solving;

/// <summary>So many providers and the queue in front of them.</summary>
/// <param name="Servers">Providers at work (k).</param>
/// <param name="Approximation">The n of equation (16), or null for the exact M/M/k queue.</param>
internal readonly record struct ServiceQueue(double Servers, double? Approximation)
{
    /// <summary>By the market's formula; where that is approximate, with n = k unless another n is given.</summary>
    public static ServiceQueue Of(WorkforceMarket market, double servers, double? approximation = null) =>
        new(servers, approximation ?? (market.WaitFormula == WaitFormula.Approximate ? servers : null));

    /// <summary>The mean number waiting, and its derivative in the load.</summary>
    public (double Value, double Slope) Length(double load)
    {
        if (Approximation is not { } fixedCount || load <= 0 || load >= Servers)
        {
            return Erlang.QueueLengthAndSlope(Servers, load);
        }

        // Equation (16): L = ρ^m / (1 − ρ), with m = √(2(n + 1)).
        double exponent = Math.Sqrt(2 * (fixedCount + 1));
        double utilization = load / Servers;
        double length = Math.Pow(utilization, exponent) / (1 - utilization);
        return (length, length * ((exponent / load) + (1 / (Servers - load))));
    }
}
