using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
/// The march's inner loop, for one row. Below the cutoff, a buyer's loss from waiting follows from her losses later on, after a lower buyer
/// has come, and after a higher one has come and left her a unit fewer. Where the belief stays, a lower buyer changes nothing and drops out.
/// </summary>
/// <param name="Shares">The share of higher buyers, by cell.</param>
/// <param name="Rate">The arrival rate.</param>
/// <param name="DiscountRate">The discount rate.</param>
/// <param name="Weights">The backward difference in time.</param>
/// <param name="BeliefStays">Whether an arrival leads back to this row.</param>
/// <param name="Execution">Whether to use SIMD.</param>
internal readonly record struct Kernel(double[] Shares, double Rate, double DiscountRate, Difference Weights, bool BeliefStays, Execution Execution)
{
    private readonly double scale = 1 / (Weights.Inertia + DiscountRate + Rate);

    /// <summary>One over the weight that a cell's own loss has in its equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Scale(int cell) => BeliefStays ? 1 / (Weights.Inertia + DiscountRate + (Rate * Shares[cell])) : scale;

    /// <summary>How fast g falls with the score, given the losses after a lower and after a higher arrival.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Slope(int cell, double same, double fewer) => DiscountRate + (Rate * (same + (Shares[cell] * (fewer - same))));

    /// <summary>Fills <paramref name="losses"/>. The other spans are at least as long, and <paramref name="same"/> is not read where the belief stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<double> losses, ReadOnlySpan<double> later, ReadOnlySpan<double> latest, ReadOnlySpan<double> same, ReadOnlySpan<double> fewer)
    {
        int count = losses.Length, cell = 0;
        ReadOnlySpan<double> shares = Shares.AsSpan(0, count);
        later = later[..count];
        latest = latest[..count];
        same = same[..count];
        fewer = fewer[..count];
        (double laterWeight, double latestWeight, double discount, double rate) = (Weights.Later, Weights.Latest, DiscountRate, Rate);
        (double own, double inverse, bool stays) = (Weights.Inertia + DiscountRate, scale, BeliefStays);

        // The same sums three times: for the widest vectors, for those that every processor has, and for what is left.
        if (Execution == Execution.Fast && Vector512.IsHardwareAccelerated && count >= Vector512<double>.Count)
        {
            (Vector512<double> discounts, Vector512<double> rates) = (Vector512.Create(discount), Vector512.Create(rate));
            (Vector512<double> laterWeights, Vector512<double> latestWeights) = (Vector512.Create(laterWeight), Vector512.Create(latestWeight));
            Vector512<double> scales = Vector512.Create(stays ? own : inverse);

            // The last vector overlaps the one before it, which is harmless since no input is written to.
            for (nuint at = 0, last = (uint)(count - Vector512<double>.Count); ; at = nuint.Min(at + (uint)Vector512<double>.Count, last))
            {
                Vector512<double> history = (laterWeights * Wide(later, at)) - (latestWeights * Wide(latest, at)) + discounts, share = Wide(shares, at);
                Vector512<double> loss = stays
                    ? (history + (rates * share * Wide(fewer, at))) / (scales + (rates * share))
                    : (history + (rates * (Wide(same, at) + (share * (Wide(fewer, at) - Wide(same, at)))))) * scales;
                loss.StoreUnsafe(ref MemoryMarshal.GetReference(losses), at);
                if (at == last)
                {
                    return;
                }
            }
        }

        for (; Execution == Execution.Fast && cell <= count - Vector<double>.Count; cell += Vector<double>.Count)
        {
            nuint at = (uint)cell;
            Vector<double> history = (laterWeight * Load(later, at)) - (latestWeight * Load(latest, at)) + new Vector<double>(discount), share = Load(shares, at);
            Vector<double> loss = stays
                ? (history + (rate * share * Load(fewer, at))) / (new Vector<double>(own) + (rate * share))
                : (history + (rate * (Load(same, at) + (share * (Load(fewer, at) - Load(same, at)))))) * inverse;
            loss.StoreUnsafe(ref MemoryMarshal.GetReference(losses), at);
        }

        for (; (uint)cell < (uint)count; cell++)
        {
            double history = (laterWeight * later[cell]) - (latestWeight * latest[cell]) + discount;
            losses[cell] = stays
                ? (history + (rate * shares[cell] * fewer[cell])) / (own + (rate * shares[cell]))
                : (history + (rate * (same[cell] + (shares[cell] * (fewer[cell] - same[cell]))))) * inverse;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Wide(ReadOnlySpan<double> values, nuint start) => Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(values), start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> values, nuint start) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), start);
}
