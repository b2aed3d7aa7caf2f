using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tarry.Stock.Solving;

/// <summary>A set of loss curves over the cells. Each is 0 from its reach on.</summary>
internal sealed class Curves
{
    // Every curve starts on a cache line, so that no vector straddles two, and takes an odd number of them, so that curves do not crowd
    // into the same cache sets.
    private const int LineBytes = 64;
    private const int Line = LineBytes / sizeof(double);
    private readonly double[] values;
    private readonly int[] reaches;
    private readonly int cells;
    private readonly int stride;
    private readonly int first;

    public Curves(int count, int cells)
    {
        this.cells = cells;
        stride = (((cells + Line - 1) / Line) | 1) * Line;
        reaches = new int[count];
        values = GC.AllocateArray<double>((count * stride) + Line, pinned: true);
        first = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & (LineBytes - 1)) / sizeof(double);
    }

    public Span<double> this[int curve] => values.AsSpan(first + (curve * stride), cells);

    /// <summary>A curve's first cell. Every curve has all the grid's cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Start(int curve) => ref values[first + (curve * stride)];

    public int Reach(int curve) => reaches[curve];

    /// <summary>Clears what an earlier, longer curve left beyond the new reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetReach(int curve, int reach)
    {
        for (int cell = reach; cell < reaches[curve]; cell++)
        {
            values[first + (curve * stride) + cell] = 0;
        }

        reaches[curve] = reach;
    }

    public void Copy(int curve, Curves source, int sourceCurve)
    {
        SetReach(curve, source.Reach(sourceCurve));
        source[sourceCurve][..Reach(curve)].CopyTo(this[curve]);
    }
}
