using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Distributions;

internal sealed class ExponentialDistribution : Distribution
{
    private readonly double scale;

    public ExponentialDistribution(double mean, double min = 0)
    {
        Mean = Require.Positive(mean, nameof(mean));
        Min = Require.NotNegative(min, nameof(min));
        Require.That(mean > min, nameof(mean), "It is not above min.", "Make mean larger than min.");
        scale = mean - min;
    }

    public override double Min { get; }

    public override double Max => double.PositiveInfinity;

    public override double Mean { get; }

    public override JsonObject ToJson() =>
        Min == 0 ? new() { ["kind"] = "exponential", ["mean"] = Mean } : new() { ["kind"] = "exponential", ["mean"] = Mean, ["min"] = Min };

    private protected override DemandCurve CreateDemand() => new(this, new LinearVirtualValue(1, -scale));

    private protected override double ShareUpTo(double amount) => -Elementary.ExpMinusOne((Min - amount) / scale);

    private protected override double ShareFrom(double amount) => Math.Exp((Min - amount) / scale);

    private protected override double DensityAt(double amount) => ShareFrom(amount) / scale;

    private protected override double ExcessAt(double amount) => ShareFrom(amount) * scale;

    private protected override double LowerInverse(double share) => Min - (scale * Elementary.LogOnePlus(-share));

    private protected override double UpperInverse(double share) => Min - (scale * Math.Log(share));
}
