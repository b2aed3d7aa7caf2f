using Tarry.Numerics;

namespace Tarry.Tests.Numerics;

public class RootsTests
{
    [Theory]
    [InlineData(1e-12)]
    [InlineData(1)]
    [InlineData(1e12)]
    public void Find_AtAnyScale_ReachesRoundingErrorInFewSteps(double scale)
    {
        int calls = 0;
        double root = Roots.Find(at => { calls++; return Math.Pow(at / scale, 3) - 2; }, 0, 5 * scale);
        Assert.Equal(Math.Cbrt(2), root / scale, 2e-15);
        Assert.InRange(calls, 3, 16);
    }

    [Fact]
    public void Find_InfiniteEnd_Works() => Assert.Equal(1, Roots.Find(Math.Log, 0, 3), 1e-15);

    [Fact]
    public void Find_Jump_StopsAtIt() => Assert.Equal(0.3, Roots.Find(at => at < 0.3 ? -1 : 1, 0, 1), 1e-15);

    [Fact]
    public void Find_NotANumber_IsNoAnswer() => Assert.Throws<NotConvergedException>(() => Roots.Find(at => at is > 0 and < 1 ? double.NaN : at - 0.5, 0, 1));

    [Fact]
    public void FindAbove_FarRoot_IsBracketed() => Assert.Equal(1e9, Roots.FindAbove(at => at - 1e9, 0, 1), 1e-6);
}
