using Tarry.Planning.Fitting.Likelihoods;

namespace Tarry.Planning.Tests.Fitting.Likelihoods;

public class NewtonTests
{
    [Fact]
    public void Climb_TowardsATopAtInfinity_DoesNotConverge() =>
        Assert.False(Newton.Climb(new OneParameter(at => (-Math.Exp(-at), Math.Exp(-at), Math.Exp(-at))), [0]).Converged);

    [Fact]
    public void Climb_FromWhereTheSurfaceBendsUp_ReachesTheTop()
    {
        Summit summit = Newton.Climb(new OneParameter(at => (Math.Cos(at), -Math.Sin(at), Math.Cos(at))), [3]);
        Assert.True(summit.Converged);
        Assert.Equal(0, summit.Parameters[0], 1e-4);
    }

    [Fact]
    public void Climb_TowardsATopBeyondItsBound_StopsAtTheBound() =>
        Assert.Equal([-5], Newton.Climb(new OneParameter(at => (-(at + 9) * (at + 9), -2 * (at + 9), 2)), [1]).Parameters);

    [Fact]
    public void Climb_ToATopAtAKink_Converges()
    {
        Summit summit = Newton.Climb(new OneParameter(at => (-(at * at) - (3 * Math.Abs(at - 1)), (-2 * at) - (3 * Math.Sign(at - 1)), 2), hasKink: true), [0.1]);
        Assert.True(summit.Converged);
        Assert.Equal(1, summit.Parameters[0], 1e-5);
    }

    private sealed class OneParameter(Func<double, (double Value, double Slope, double Information)> function, bool hasKink = false) : Likelihood(default)
    {
        public override IReadOnlyList<(double Low, double High)> Bounds => [(-5, double.PositiveInfinity)];

        public override int? KinkedPlace => hasKink ? 0 : null;

        protected override int Count => 1;

        protected override int CustomerOf(int observation) => -1;

        protected override void AddUp(double[] parameters, int from, int to, LikelihoodSum sum) => (sum.Value, sum.Gradient[0], sum.Information[0, 0]) = function(parameters[0]);
    }
}
