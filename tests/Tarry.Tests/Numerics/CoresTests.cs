using Tarry.Numerics;

namespace Tarry.Tests.Numerics;

public class CoresTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(1000)]
    public void Map_GivesEachResultInItsPlace(int count) => Assert.Equal(Enumerable.Range(0, count).Select(index => 3 * index), Cores.Map(count, index => 3 * index));

    [Fact]
    public void Map_SeveralFaults_ThrowsTheFirstAsItWas()
    {
        var fault = Assert.Throws<FormatException>(() => Cores.Map(1000, index => index < 40 ? index : throw new FormatException($"at {index}")));
        Assert.Equal("at 40", fault.Message);
    }

    [Fact]
    public void Map_Cancelled_LeavesTheRestUndone()
    {
        using var stop = new CancellationTokenSource();
        int done = 0;
        int Work(int index)
        {
            stop.Cancel();
            return Interlocked.Increment(ref done);
        }

        Assert.ThrowsAny<OperationCanceledException>(() => Cores.Map(10_000, Work, stop.Token));
        Assert.InRange(done, 1, Environment.ProcessorCount);
    }
}
