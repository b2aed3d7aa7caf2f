using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tarry.Numerics;

/// <summary>Exponential numbers of mean 1, made in blocks so that their logarithms are taken several at a time.</summary>
internal sealed class ExponentialStream(RandomSource random)
{
    private readonly double[] block = new double[512];
    private int left;

    public double Next()
    {
        if (left == 0)
        {
            Refill();
        }

        return block[--left];
    }

    private void Refill()
    {
        foreach (ref double number in block.AsSpan())
        {
            number = random.Uniform();
        }

        foreach (ref Vector256<double> numbers in MemoryMarshal.Cast<double, Vector256<double>>(block.AsSpan()))
        {
            numbers = -Vector256.Log(numbers);
        }

        left = block.Length;
    }
}
