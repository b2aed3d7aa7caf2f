using MathNet.Numerics;

namespace Tarry.Numerics;

/// <summary>Poisson probabilities that hold for large means.</summary>
internal static class Poisson
{
    public static double LogProbability(int count, double mean) =>
        mean == 0 ? (count == 0 ? 0 : double.NegativeInfinity) : (count * Math.Log(mean)) - mean - SpecialFunctions.FactorialLn(count);

    public static double Probability(int count, double mean) => Math.Exp(LogProbability(count, mean));

    /// <summary>P(N ≥ count).</summary>
    public static double AtLeast(int count, double mean)
    {
        if (count <= 0)
        {
            return 1;
        }

        if (mean == 0)
        {
            return 0;
        }

        return SpecialFunctions.GammaLowerRegularized(count, mean);
    }

    /// <summary>E min(N, most).</summary>
    public static double MeanUpTo(int most, double mean)
    {
        bool isSure = Math.Abs(mean - most) > (8 * Math.Sqrt(Math.Max(mean, most))) + 16;
        return isSure ? Math.Min(mean, most) : (mean * (1 - AtLeast(most - 1, mean))) + (most * AtLeast(most, mean));
    }
}
