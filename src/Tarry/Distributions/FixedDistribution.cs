using System.Text.Json.Nodes;
using Tarry.Input;

namespace Tarry.Distributions;

/// <summary>Everybody has the same amount.</summary>
internal sealed class FixedDistribution(double value) : Distribution
{
    public override double Min { get; } = Require.NotNegative(value);

    public override double Max => Min;

    public override double Mean => Min;

    public override JsonObject ToJson() => new() { ["kind"] = "fixed", ["value"] = Min };

    internal override double[] Landmarks() => [Min];

    private protected override double ShareUpTo(double amount) => 1;

    private protected override double ShareFrom(double amount) => 1;

    private protected override double DensityAt(double amount) => double.PositiveInfinity;

    private protected override double ExcessAt(double amount) => 0;
}
