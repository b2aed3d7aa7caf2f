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

    // Short blocks are made one number at a time, and long ones a vector at a time.
    [Fact]
    public void FillUniform_AnyLength_StartsWithTheSameNumbers()
    {
        double[] Block(int length)
        {
            double[] numbers = new double[length];
            new RandomSource(5).FillUniform(numbers);
            return numbers;
        }

        Assert.All(Enumerable.Range(0, 20), length => Assert.Equal(Block(64)[..length], Block(length)));
    }

    [Fact]
    public void Draws_OverManyBlocks_AreUniformAndUncorrelated()
    {
        var draws = new Draws(new RandomSource(2).FillUniform);
        double[] numbers = [.. Enumerable.Range(0, 200_000).Select(_ => draws.Next())];
        Assert.All(numbers.CountBy(number => (int)(20 * number)), bin => Assert.Equal(10_000, bin.Value, 4 * Math.Sqrt(10_000 * 0.95)));
        foreach (int lag in new[] { 1, 4, 512 })
        {
            var product = Estimate.Of(numbers.Zip(numbers.Skip(lag), (first, second) => (first - 0.5) * (second - 0.5)));
            Assert.Equal(0, product.Mean, 4 * product.StandardError);
        }
    }

    [Fact]
    public void FillExponential_IsMinusTheLogarithmOfTheUniforms()
    {
        (double[] uniform, double[] exponential) = (new double[103], new double[103]);
        new RandomSource(7).FillUniform(uniform);
        new RandomSource(7).FillExponential(exponential);
        Assert.All(uniform.Zip(exponential), pair => Assert.Equal(-Math.Log(pair.First), pair.Second, 1e-14));
    }

    [Fact]
    public void NeighbouringStreams_AreUncorrelated()
    {
        var product = Estimate.Of(Enumerable.Range(0, 20_000).Select(stream => new RandomSource(1, stream).Normal() * new RandomSource(1, stream + 1).Normal()));
        Assert.Equal(0, product.Mean, 4 * product.StandardError);
        Assert.Equal(1 / Math.Sqrt(20_000), product.StandardError, 5e-4);
    }
}
