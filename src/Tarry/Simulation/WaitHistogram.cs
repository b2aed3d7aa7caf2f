using System.Runtime.CompilerServices;

namespace Tarry.Simulation;

/// <summary>Waits in fixed memory, in bins under 2% wide. A percentile is its bin's mean, so whole-number waits come out exact.</summary>
internal sealed class WaitHistogram
{
    // A bin is a double's exponent and its first six binary digits, from 2^-30 to 2^34.
    private const int DroppedBits = 46;
    private const int Bins = 64 * 64;
    private const long FirstBin = (1023L - 30) << 6;
    private readonly long[] counts = new long[Bins];
    private readonly double[] sums = new double[Bins];

    public long Count { get; private set; }

    public double Total => sums.Sum();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double wait)
    {
        long bin = Math.Clamp((BitConverter.DoubleToInt64Bits(wait) >> DroppedBits) - FirstBin, 0, Bins - 1);
        counts[bin]++;
        sums[bin] += wait;
        Count++;
    }

    public void Add(WaitHistogram other)
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            counts[bin] += other.counts[bin];
            sums[bin] += other.sums[bin];
        }

        Count += other.Count;
    }

    /// <summary>The wait that this share do not exceed; 0 if there are none.</summary>
    public double Percentile(double share)
    {
        long seen = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            seen += counts[bin];
            if (counts[bin] > 0 && seen >= share * Count)
            {
                return sums[bin] / counts[bin];
            }
        }

        return 0;
    }
}
