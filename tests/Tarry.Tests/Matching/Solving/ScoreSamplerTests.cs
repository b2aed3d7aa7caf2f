using Tarry.Distributions;
using Tarry.Matching.Solving;
using Tarry.Numerics;

namespace Tarry.Tests.Matching.Solving;

public class ScoreSamplerTests
{
    [Fact]
    public void TheTable_GivesTheScoreOfTheSameQuantile()
    {
        Distribution values = Distribution.Lognormal(22, 0.4);
        var sampler = new ScoreSampler(values, values.VirtualValue, tabulated: true);
        var random = new RandomSource(1);
        for (int draw = 0; draw < 20_000; draw++)
        {
            double exact = values.VirtualValue(values.Quantile(random.Copy().Uniform()));
            Assert.Equal(exact, sampler.Draw(random), 1e-3 * (1 + Math.Abs(exact)));
        }
    }
}
