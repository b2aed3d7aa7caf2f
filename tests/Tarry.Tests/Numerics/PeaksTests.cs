using Tarry.Numerics;

namespace Tarry.Tests.Numerics;

public class PeaksTests
{
    [Fact]
    public void Climb_FindsAnInnerPeak() => Assert.Equal(Math.PI / 2, Peaks.Climb(Math.Sin, 0, 3).At, 1e-7);

    [Fact]
    public void Climb_RisingFunction_EndsExactlyAtTheEnd() => Assert.Equal(3, Peaks.Climb(at => at, 0, 3).At);

    [Fact]
    public void Scan_FindsTheHighestOfManyPeaks() =>
        Assert.Equal(4.5 * Math.PI, Peaks.Scan(at => Math.Sin(at) - (1e-4 * Math.Pow(at - (4.5 * Math.PI), 2)), Grid.Even(0, 30, 40)).At, 1e-6);
}
