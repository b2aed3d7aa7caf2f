using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Distributions;

internal sealed class LognormalDistribution(double median, double sigma) : Distribution
{
    private double Median { get; } = Require.Positive(median);

    private double Sigma { get; } = Require.Between(sigma, 1e-6, 6);

    public override double Min => 0;

    public override double Max => double.PositiveInfinity;

    public override double Mean => Median * Math.Exp(Sigma * Sigma / 2);

    public override JsonObject ToJson() => new() { ["kind"] = "lognormal", ["median"] = Median, ["sigma"] = Sigma };

    private protected override double ShareUpTo(double amount) => StandardNormal.Below(Score(amount));

    private protected override double ShareFrom(double amount) => StandardNormal.Above(Score(amount));

    private protected override double DensityAt(double amount) => amount == 0 ? 0 : StandardNormal.Density(Score(amount)) / amount / Sigma;

    private protected override double ExcessAt(double amount) =>
        (Mean * StandardNormal.Above(Score(amount) - Sigma)) - (amount * ShareFrom(amount));

    private protected override double LowerInverse(double share) => Median * Math.Exp(-Sigma * StandardNormal.UpperQuantile(share));

    private protected override double UpperInverse(double share) => Median * Math.Exp(Sigma * StandardNormal.UpperQuantile(share));

    private double Score(double amount) => Math.Log(amount / Median) / Sigma;
}
