using MathNet.Numerics;

namespace Tarry.Numerics;

/// <summary>Poisson probabilities that hold for large means.</summary>
internal static class Poisson
{
    public static double LogProbability(int count, double mean) =>
        mean == 0 ? (count == 0 ? 0 : double.NegativeInfinity) : (count * Math.Log(mean)) - mean - SpecialFunctions.FactorialLn(count);

    public static double Probability(int count, double mean) => Math.Exp(LogProbability(count, mean));

    /// <summary>P(N ≥ count).</summary>
    public static double AtLeast(int count, double mean) => count <= 0 ? 1 : mean == 0 ? 0 : SpecialFunctions.GammaLowerRegularized(count, mean);
}
