using System.Text.Json.Nodes;
using MathNet.Numerics;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Distributions;

internal sealed class GammaDistribution(double shape, double scale) : Distribution
{
    private double Shape { get; } = Require.Between(shape, 0.05, 1e6);

    private double Scale { get; } = Require.Positive(scale);

    private double LogGamma { get; } = SpecialFunctions.GammaLn(shape);

    public override double Min => 0;

    public override double Max => double.PositiveInfinity;

    public override double Mean => Shape * Scale;

    internal override double Sample(RandomSource random) => Scale * random.Gamma(Shape);

    public override JsonObject ToJson() => new() { ["kind"] = "gamma", ["shape"] = Shape, ["scale"] = Scale };

    // Math.NET takes an argument under 1e-15 for 0, where a small shape still has weight: use the series' first term there.
    private protected override double ShareUpTo(double amount) => amount < 1e-12 * Scale
        ? Math.Exp((Shape * Math.Log(amount / Scale)) - LogGamma) / Shape
        : SpecialFunctions.GammaLowerRegularized(Shape, amount / Scale);

    private protected override double ShareFrom(double amount) =>
        amount < Mean ? 1 - ShareUpTo(amount) : SpecialFunctions.GammaUpperRegularized(Shape, amount / Scale);

    private protected override double DensityAt(double amount) =>
        Math.Exp((Shape == 1 ? 0 : (Shape - 1) * Math.Log(amount / Scale)) - (amount / Scale) - LogGamma) / Scale;

    private protected override double ExcessAt(double amount) =>
        ((Mean - amount) * ShareFrom(amount)) + (Scale * amount * DensityAt(amount));
}
