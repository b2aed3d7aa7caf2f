using Tarry.Numerics;

namespace Tarry.Tests.Numerics;

public class ErlangTests
{
    [Theory]
    [InlineData(1, 0.4)]
    [InlineData(10, 7)]
    [InlineData(390, 380)]
    [InlineData(1_000_000, 998_000)]
    public void Blocking_EqualsThePlainRecursion(int servers, double load)
    {
        double blocking = 1;
        for (int k = 1; k <= servers; k++)
        {
            blocking = load * blocking / (k + (load * blocking));
        }

        Assert.Equal(1, Erlang.Blocking(servers, load) / blocking, 1e-11);
    }

    // 1/B(k, a) = ∫ e^(−t) (1 + t/a)^k dt over t ≥ 0.
    [Theory]
    [InlineData(0.3, 0.1)]
    [InlineData(2.5, 1.7)]
    [InlineData(47.25, 45)]
    [InlineData(0.95, 1.999)]
    [InlineData(0.95, 2)]
    [InlineData(0.05, 2)]
    [InlineData(6.4, 5)]
    [InlineData(0.5, 300)]
    public void Blocking_FractionalServers_EqualsTheIntegral(double servers, double load) =>
        Assert.Equal(1, Erlang.Blocking(servers, load) * Quadrature.Integrate(time => Math.Exp(-time) * Math.Pow(1 + (time / load), servers), 0, 200), 1e-9);

    [Fact]
    public void QueueLength_OneServer_IsTheTextbookFormula() => Assert.Equal(0.8 * 0.8 / 0.2, Erlang.QueueLength(1, 0.8), 1e-12);

    [Fact]
    public void QueueLength_AMillionIdleServers_IsZero() => Assert.Equal(0, Erlang.QueueLength(1_000_000, 5));

    [Theory]
    [InlineData(3, 1.2)]
    [InlineData(61.5, 58)]
    public void Slope_EqualsAFiniteDifference(double servers, double load) =>
        Assert.Equal((Erlang.QueueLength(servers, load + 1e-5) - Erlang.QueueLength(servers, load - 1e-5)) / 2e-5, Erlang.QueueLengthAndSlope(servers, load).Slope, 1e-7);
}
