using System.Runtime.CompilerServices;

namespace Tarry.Numerics;

/// <summary>Random numbers made a block at a time. That is quicker, and a branch on one of them need not wait for it to be made.</summary>
internal sealed class Draws(Action<Span<double>> fill)
{
    private readonly double[] block = new double[512];
    private int next = int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next()
    {
        double[] numbers = block;
        int place = next;
        if ((uint)place < (uint)numbers.Length)
        {
            next = place + 1;
            return numbers[place];
        }

        return Refill();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Refill()
    {
        fill(block);
        next = 1;
        return block[0];
    }
}
