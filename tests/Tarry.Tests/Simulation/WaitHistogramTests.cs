using Tarry.Numerics;
using Tarry.Simulation;

namespace Tarry.Tests.Simulation;

public class WaitHistogramTests
{
    [Fact]
    public void Percentile_IsWithinABinOfTheSortedSample()
    {
        var random = new RandomSource(1);
        var histogram = new WaitHistogram();
        double[] waits = [.. Enumerable.Range(0, 10_000).Select(i => i % 5 < 3 ? 0 : random.Exponential(0.01)).Order()];
        Array.ForEach(waits, histogram.Add);
        Assert.Equal(0, histogram.Percentile(0.5));
        Assert.Equal(1, histogram.Percentile(0.9) / waits[8999], 1.0 / 64);
        Assert.Equal(waits.Sum(), histogram.Total, 1e-6);
    }
}
