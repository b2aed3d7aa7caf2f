using Tarry.Logs.Tables;
using Tarry.Numerics;

namespace Tarry.Logs.Tests.Tables;

public class MomentTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1_000)]
    [InlineData(1_000_000)]
    public void FromUnix_AVectorAtATime_EqualsWholeDivision(long perMillisecond)
    {
        var random = new RandomSource(1);
        long Near(double most) => ((long)(random.Uniform() * Math.Min(most, 9e18 / perMillisecond)) * perMillisecond) + random.Below(3) - 1;
        long[] odd = [-1, -perMillisecond - 1, long.MinValue, long.MaxValue, 0, Near(1e18)];
        foreach (long stray in odd)
        {
            // Up to the end of year 9999, and each within one count of a whole millisecond.
            long[] counts = [.. Enumerable.Range(0, 2003).Select(place => place == 1500 ? stray : Near(2.534e14))];
            var moments = new Moment[counts.Length];
            Moment.FromUnix(counts, perMillisecond, moments);
            Assert.Equal(counts.Select(count => Moment.Wall(Moment.UnixEpoch + (count / perMillisecond))), moments);
        }
    }
}
