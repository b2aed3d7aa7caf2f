using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tarry.Numerics;

/// <summary>
/// Seeded random numbers (xoshiro256++ of Blackman and Vigna, and SplitMix64 for blocks). <see cref="Random"/> does not promise
/// one sequence across versions of .NET, and has no independent streams for parallel work.
/// </summary>
internal sealed class RandomSource
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;
    private const ulong FirstFactor = 0xBF58476D1CE4E5B9;
    private const ulong SecondFactor = 0x94D049BB133111EB;
    private ulong first, second, third, fourth;

    public RandomSource(long seed, long stream = 0)
    {
        ulong state = Scramble(Scramble((ulong)seed + GoldenRatio) ^ (ulong)stream);
        first = Scramble(state += GoldenRatio);
        second = Scramble(state += GoldenRatio);
        third = Scramble(state += GoldenRatio);
        fourth = Scramble(state + GoldenRatio);
    }

    /// <summary>The output step of SplitMix64. It can be undone, so different bits never give the same result.</summary>
    public static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstFactor;
        bits = (bits ^ (bits >> 27)) * SecondFactor;
        return bits ^ (bits >> 31);
    }

    /// <summary>An independent source. Give arrivals, valuations and services one each to keep policies on common random numbers.</summary>
    public RandomSource Split() => new((long)NextBits());

    /// <summary>A source that will repeat this one's numbers from here on.</summary>
    public RandomSource Copy() => (RandomSource)MemberwiseClone();

    /// <summary>Strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => Fraction(NextBits());

    /// <summary>Strictly between 0 and 1: a stretch of SplitMix64 from a random start, whose numbers do not wait for each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillUniform(Span<double> numbers)
    {
        ulong start = NextBits();
        Vector<ulong> counts = Vector.CreateSequence(start, GoldenRatio);
        Vector<ulong> step = new(GoldenRatio * (ulong)Vector<ulong>.Count);
        Vector<ulong> firstFactor = new(FirstFactor);
        Vector<ulong> secondFactor = new(SecondFactor);
        Vector<ulong> one = Vector.AsVectorUInt64(Vector<double>.One);
        Vector<double> belowOne = new(1 - (0.5 / (1L << 52)));
        foreach (ref Vector<double> some in MemoryMarshal.Cast<double, Vector<double>>(numbers))
        {
            Vector<ulong> bits = (counts ^ (counts >> 30)) * firstFactor;
            bits = (bits ^ (bits >> 27)) * secondFactor;
            some = Vector.AsVectorDouble(((bits ^ (bits >> 31)) >> 12) | one) - belowOne;
            counts += step;
        }

        for (int place = numbers.Length - (numbers.Length % Vector<double>.Count); place < numbers.Length; place++)
        {
            numbers[place] = Fraction(Scramble(start + ((ulong)place * GoldenRatio)));
        }
    }

    /// <summary>Of mean 1, with the logarithms taken several at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillExponential(Span<double> numbers)
    {
        FillUniform(numbers);
        foreach (ref Vector256<double> four in MemoryMarshal.Cast<double, Vector256<double>>(numbers))
        {
            four = -Vector256.Log(four);
        }

        foreach (ref double number in numbers[^(numbers.Length % Vector256<double>.Count)..])
        {
            number = -Math.Log(number);
        }
    }

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    /// <summary>An index drawn with the given shares, which add up to 1.</summary>
    public int Pick(ReadOnlySpan<double> shares)
    {
        double left = Uniform();
        int index = 0;
        while (index < shares.Length - 1 && (left -= shares[index]) > 0)
        {
            index++;
        }

        return index;
    }

    /// <summary>The time to the next event at this rate: infinite at 0, and 0 at infinity.</summary>
    public double Exponential(double rate) => -Math.Log(Uniform()) / rate;

    public double Normal() => Math.Sqrt(2 * Exponential(1)) * double.CosPi(2 * Uniform());

    /// <summary>Of scale 1, by the method of Marsaglia and Tsang.</summary>
    public double Gamma(double shape)
    {
        if (shape < 1)
        {
            return Gamma(shape + 1) * Math.Pow(Uniform(), 1 / shape);
        }

        double center = shape - (1.0 / 3);
        double spread = 1 / Math.Sqrt(9 * center);
        while (true)
        {
            double normal = Normal();
            double root = 1 + (spread * normal);
            double cube = root * root * root;
            if (cube > 0 && Math.Log(Uniform()) < (normal * normal / 2) + (center * (1 - cube + Math.Log(cube))))
            {
                return center * cube;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fraction(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(first + fourth, 23) + first;
        ulong shifted = second << 17;
        third ^= first;
        fourth ^= second;
        second ^= third;
        first ^= fourth;
        third ^= shifted;
        fourth = BitOperations.RotateLeft(fourth, 45);
        return result;
    }
}
