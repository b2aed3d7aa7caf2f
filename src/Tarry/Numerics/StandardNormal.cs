using MathNet.Numerics;

namespace Tarry.Numerics;

/// <summary>The normal distribution of mean 0 and deviation 1, accurate in both tails.</summary>
internal static class StandardNormal
{
    public static double Density(double score) => Math.Exp(-score * score / 2) * Constants.InvSqrt2Pi;

    public static double Above(double score) => SpecialFunctions.Erfc(score / Constants.Sqrt2) / 2;

    public static double Below(double score) => Above(-score);

    /// <summary>The score that this share exceeds.</summary>
    public static double UpperQuantile(double share) => Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * share);
}
