using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tarry.Stock.Solving;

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
/// has come, and after a higher one has come and left her a unit fewer. Where the belief stays, a lower buyer changes nothing and drops
/// out.
/// </summary>
/// <param name="Shares">The share of higher buyers, by cell.</param>
/// <param name="Rate">The arrival rate.</param>
/// <param name="DiscountRate">The discount rate.</param>
/// <param name="Weights">The backward difference in time.</param>
/// <param name="BeliefStays">Whether an arrival leads back to this row.</param>
/// <param name="Execution">Whether to use SIMD.</param>
internal readonly record struct Kernel(
    double[] Shares, double Rate, double DiscountRate, Difference Weights, bool BeliefStays, Execution Execution)
{
    private readonly double scale = 1 / (Weights.Inertia + DiscountRate + Rate);

    // Where the belief stays, the part of a cell's own weight that all cells share; otherwise one over that weight.
    private double OwnTerm => BeliefStays ? Weights.Inertia + DiscountRate : scale;

    /// <summary>One over the weight that a cell's own loss has in its equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Scale(int cell) => BeliefStays ? 1 / (Weights.Inertia + DiscountRate + (Rate * Shares[cell])) : scale;

    /// <summary>How fast g falls with the score, given the losses after a lower and after a higher arrival.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Slope(int cell, double same, double fewer) => DiscountRate + (Rate * (same + (Shares[cell] * (fewer - same))));

    /// <summary>Fills the first cells of the own curve, which are no more than the grid has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(scoped in Neighbours curves, int count)
    {
        // The same sums three times: for the widest vectors, for those that every processor has, and for single numbers.
        // The last vector overlaps the one before it, which is harmless: only where the belief stays is Same the own curve, and then it is
        // not used.
        if (Execution == Execution.Fast && Vector512.IsHardwareAccelerated && count >= Vector512<double>.Count)
        {
            FillWide(curves, (uint)(count - Vector512<double>.Count));
        }
        else if (Execution == Execution.Fast && count >= Vector<double>.Count)
        {
            FillNarrow(curves, (uint)(count - Vector<double>.Count));
        }
        else
        {
            FillSingly(curves, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillWide(scoped in Neighbours from, nuint last)
    {
        Neighbours curves = from;
        ref double shares = ref MemoryMarshal.GetArrayDataReference(Shares);
        Vector512<double> discount = Vector512.Create(DiscountRate);
        Vector512<double> rate = Vector512.Create(Rate);
        Vector512<double> own = Vector512.Create(OwnTerm);
        Vector512<double> laterWeight = Vector512.Create(Weights.Later);
        Vector512<double> latestWeight = Vector512.Create(Weights.Latest);
        bool stays = BeliefStays;
        for (nuint next = 0, end = last + (uint)Vector512<double>.Count; next < end; next += (uint)Vector512<double>.Count)
        {
            nuint at = nuint.Min(next, last);
            Vector512<double> history = (laterWeight * Vector512.LoadUnsafe(ref curves.Later, at))
                - (latestWeight * Vector512.LoadUnsafe(ref curves.Latest, at)) + discount;
            Vector512<double> share = Vector512.LoadUnsafe(ref shares, at);
            Vector512<double> fewer = Vector512.LoadUnsafe(ref curves.Fewer, at);
            Vector512<double> same = Vector512.LoadUnsafe(ref curves.Same, at);
            (stays ? (history + (rate * share * fewer)) / (own + (rate * share)) : (history + (rate * (same + (share * (fewer - same)))))
                * own).StoreUnsafe(ref curves.Own, at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillNarrow(scoped in Neighbours from, nuint last)
    {
        Neighbours curves = from;
        ref double shares = ref MemoryMarshal.GetArrayDataReference(Shares);
        Vector<double> discount = new(DiscountRate);
        Vector<double> rate = new(Rate);
        Vector<double> own = new(OwnTerm);
        Vector<double> laterWeight = new(Weights.Later);
        Vector<double> latestWeight = new(Weights.Latest);
        bool stays = BeliefStays;
        for (nuint next = 0, end = last + (uint)Vector<double>.Count; next < end; next += (uint)Vector<double>.Count)
        {
            nuint at = nuint.Min(next, last);
            Vector<double> history = (laterWeight * Vector.LoadUnsafe(ref curves.Later, at))
                - (latestWeight * Vector.LoadUnsafe(ref curves.Latest, at)) + discount;
            Vector<double> share = Vector.LoadUnsafe(ref shares, at);
            Vector<double> fewer = Vector.LoadUnsafe(ref curves.Fewer, at);
            Vector<double> same = Vector.LoadUnsafe(ref curves.Same, at);
            (stays ? (history + (rate * share * fewer)) / (own + (rate * share)) : (history + (rate * (same + (share * (fewer - same)))))
                * own).StoreUnsafe(ref curves.Own, at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSingly(scoped in Neighbours from, int count)
    {
        Neighbours curves = from;
        ReadOnlySpan<double> shares = Shares.AsSpan(0, count);
        double discount = DiscountRate;
        double rate = Rate;
        double own = OwnTerm;
        double laterWeight = Weights.Later;
        double latestWeight = Weights.Latest;
        bool stays = BeliefStays;
        for (int at = 0; at < shares.Length; at++)
        {
            double history =
                (laterWeight * Unsafe.Add(ref curves.Later, at)) - (latestWeight * Unsafe.Add(ref curves.Latest, at)) + discount;
            double share = shares[at];
            double fewer = Unsafe.Add(ref curves.Fewer, at);
            double same = Unsafe.Add(ref curves.Same, at);
            Unsafe.Add(ref curves.Own, at) = stays
                ? (history + (rate * share * fewer)) / (own + (rate * share))
                : (history + (rate * (same + (share * (fewer - same))))) * own;
        }
    }
}

/// <summary>The first cells of a curve and of the four that it follows from.</summary>
internal readonly ref struct Neighbours(ref double own, ref double later, ref double latest, ref double same, ref double fewer)
{
    public readonly ref double Own = ref own, Later = ref later, Latest = ref latest, Same = ref same, Fewer = ref fewer;
}
