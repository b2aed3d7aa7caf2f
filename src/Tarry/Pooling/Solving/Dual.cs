using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Tarry.Pooling.Solving;

/// <summary>
/// A value together with how Newton's step will move it: by Shift + ByRate·Δg + ByWorth·Δd, where g is the profit rate with
/// one supplier fewer and d the worth of the last supplier. All four travel in one vector, so derivatives cost no extra pass.
/// </summary>
internal readonly struct Dual(Vector256<double> lanes)
{
    private readonly Vector256<double> lanes = lanes;

    public Dual(double value, double shift = 0, double byRate = 0, double byWorth = 0)
        : this(Vector256.Create(value, shift, byRate, byWorth))
    {
    }

    public double Value => lanes[0];

    public double Shift => lanes[1];

    public double ByRate => lanes[2];

    public double ByWorth => lanes[3];

    public static Dual operator +(Dual first, Dual second) => new(first.lanes + second.lanes);

    public static Dual operator +(Dual first, double second) => new(first.lanes + Vector256.CreateScalar(second));

    public static Dual operator -(Dual first, Dual second) => new(first.lanes - second.lanes);

    public static Dual operator *(double factor, Dual dual) => new(dual.lanes * factor);

    /// <summary>The sum of products over the shorter of the two. Nearly all of the solver's time is spent here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dual Dot(ReadOnlySpan<double> weights, ReadOnlySpan<Dual> values)
    {
        Vector256<double> first = default;
        Vector256<double> second = default;
        Vector256<double> third = default;
        Vector256<double> fourth = default;
        while (weights.Length >= 4 && values.Length >= 4)
        {
            first += values[0].lanes * weights[0];
            second += values[1].lanes * weights[1];
            third += values[2].lanes * weights[2];
            fourth += values[3].lanes * weights[3];
            weights = weights[4..];
            values = values[4..];
        }

        for (int i = 0; i < weights.Length && i < values.Length; i++)
        {
            first += values[i].lanes * weights[i];
        }

        return new Dual(first + second + (third + fourth));
    }
}
