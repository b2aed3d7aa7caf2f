using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Distributions;

internal sealed class ExponentialDistribution(double mean) : Distribution
{
    public override double Min => 0;

    public override double Max => double.PositiveInfinity;

    public override double Mean { get; } = Require.Positive(mean);

    public override JsonObject ToJson() => new() { ["kind"] = "exponential", ["mean"] = Mean };

    private protected override DemandCurve CreateDemand() => new(this, new LinearVirtualValue(1, -Mean));

    private protected override double ShareUpTo(double amount) => -Elementary.ExpMinusOne(-amount / Mean);

    private protected override double ShareFrom(double amount) => Math.Exp(-amount / Mean);

    private protected override double DensityAt(double amount) => ShareFrom(amount) / Mean;

    private protected override double ExcessAt(double amount) => ShareFrom(amount) * Mean;

    private protected override double LowerInverse(double share) => -Mean * Elementary.LogOnePlus(-share);

    private protected override double UpperInverse(double share) => -Mean * Math.Log(share);
}
