using Tarry.Numerics;

namespace Tarry.Tests.Numerics;

public class QuadratureTests
{
    [Fact]
    public void Gauss_IsExactToDegreeFifteen() => Assert.Equal(4096, Quadrature.Gauss(at => Math.Pow(at, 15), 0, 2), 1e-9);

    [Fact]
    public void Integrate_CopesWithASteepEnd() => Assert.Equal(2.0 / 3, Quadrature.Integrate(Math.Sqrt, 0, 1), 1e-9);
}
