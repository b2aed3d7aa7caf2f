using Tarry.Numerics;

namespace Tarry.Tests.Numerics;

public class RandomSourceTests
{
    [Fact]
    public void Copy_RepeatsTheSequence()
    {
        var random = new RandomSource(3);
        Assert.Equal(random.Copy().Uniform(), random.Uniform());
    }

    [Fact]
    public void NeighbouringStreams_AreUncorrelated()
    {
        var product = Estimate.Of(Enumerable.Range(0, 20_000).Select(stream => new RandomSource(1, stream).Normal() * new RandomSource(1, stream + 1).Normal()));
        Assert.Equal(0, product.Mean, 4 * product.StandardError);
        Assert.Equal(1 / Math.Sqrt(20_000), product.StandardError, 5e-4);
    }
}
