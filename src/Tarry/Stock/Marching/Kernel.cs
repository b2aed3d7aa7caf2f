using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tarry.Stock.Marching;

/// <summary>How the march is carried out. Both ways give the same bits.</summary>
internal enum Execution
{
    /// <summary>With SIMD, on all cores.</summary>
    Fast,

    /// <summary>One number at a time, on one thread: the baseline for benchmarks.</summary>
    Scalar,
}

/// <summary>
/// The march's inner loop. Below the cutoff, a buyer's loss from waiting follows from her losses later on, after a lower buyer has come,
/// and after a higher one has come and left her a unit fewer.
/// </summary>
internal sealed class Kernel(int cells, Execution execution)
{
    // The divisor, inverted, and the weights of the two kinds of arrival, cell by cell. They hold for every unit of a row.
    private readonly double[] scales = new double[cells];
    private readonly double[] lowerRates = new double[cells];
    private readonly double[] higherRates = new double[cells];
    private Difference difference;
    private double discountRate;
    private bool beliefStays;

    /// <summary>Where the belief stays, a lower buyer changes nothing, and she drops out of both sides of the equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(double[] shares, double rate, double discount, Difference weights, bool stays, int reach)
    {
        (difference, discountRate, beliefStays) = (weights, discount, stays);
        double fixedPart = weights.Inertia + discount, scale = 1 / (fixedPart + rate);
        int cell = 0;
        for (; execution == Execution.Fast && cell <= reach - Vector<double>.Count; cell += Vector<double>.Count)
        {
            Vector<double> higher = new Vector<double>(shares, cell) * rate;
            higher.CopyTo(higherRates, cell);
            (new Vector<double>(rate) - higher).CopyTo(lowerRates, cell);
            (stays ? Vector<double>.One / (new Vector<double>(fixedPart) + higher) : new Vector<double>(scale)).CopyTo(scales, cell);
        }

        for (; cell < reach; cell++)
        {
            higherRates[cell] = shares[cell] * rate;
            lowerRates[cell] = rate - higherRates[cell];
            scales[cell] = stays ? 1 / (fixedPart + higherRates[cell]) : scale;
        }
    }

    public double Scale(int cell) => scales[cell];

    public double LowerRate(int cell) => lowerRates[cell];

    public double HigherRate(int cell) => higherRates[cell];

    /// <summary>Fills <paramref name="losses"/>. The other spans are at least as long, and <paramref name="same"/> is not read where the belief stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<double> losses, ReadOnlySpan<double> later, ReadOnlySpan<double> latest, ReadOnlySpan<double> same, ReadOnlySpan<double> fewer)
    {
        int count = losses.Length;
        later = later[..count];
        latest = latest[..count];
        same = same[..count];
        fewer = fewer[..count];
        ReadOnlySpan<double> scale = scales.AsSpan(0, count), lower = lowerRates.AsSpan(0, count), higher = higherRates.AsSpan(0, count);
        (double laterWeight, double latestWeight, double discount, bool stays) = (difference.Later, difference.Latest, discountRate, beliefStays);
        if (execution == Execution.Scalar || count < Vector<double>.Count)
        {
            for (int cell = 0; cell < count; cell++)
            {
                double sum = (laterWeight * later[cell]) - (latestWeight * latest[cell]) + (discount + (higher[cell] * fewer[cell]));
                losses[cell] = (stays ? sum : sum + (lower[cell] * same[cell])) * scale[cell];
            }

            return;
        }

        // The last vector overlaps the one before it, which is harmless since no input is written to.
        Vector<double> laterWeights = new(laterWeight), latestWeights = new(latestWeight), discounts = new(discount);
        nuint last = (nuint)(count - Vector<double>.Count);
        for (nuint start = 0; start < (nuint)count; start += (nuint)Vector<double>.Count)
        {
            nuint cell = Math.Min(start, last);
            Vector<double> sum = (laterWeights * Load(later, cell)) - (latestWeights * Load(latest, cell)) + (discounts + (Load(higher, cell) * Load(fewer, cell)));
            if (!stays)
            {
                sum += Load(lower, cell) * Load(same, cell);
            }

            (sum * Load(scale, cell)).StoreUnsafe(ref MemoryMarshal.GetReference(losses), cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> values, nuint start) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), start);
}
