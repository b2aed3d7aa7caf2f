using System.Text.Json.Nodes;
using MathNet.Numerics;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Distributions;

internal sealed class WeibullDistribution(double shape, double scale) : Distribution
{
    private double Shape { get; } = Require.Between(shape, 0.05, 1000);

    private double Scale { get; } = Require.Positive(scale);

    public override double Min => 0;

    public override double Max => double.PositiveInfinity;

    public override double Mean { get; } = scale * SpecialFunctions.Gamma(1 + (1 / shape));

    public override JsonObject ToJson() => new() { ["kind"] = "weibull", ["shape"] = Shape, ["scale"] = Scale };

    private protected override double ShareUpTo(double amount) => -Elementary.ExpMinusOne(-Hazard(amount));

    private protected override double ShareFrom(double amount) => Math.Exp(-Hazard(amount));

    private protected override double DensityAt(double amount) =>
        ShareFrom(amount) is > 0 and var share ? share * Shape / Scale * Math.Pow(amount / Scale, Shape - 1) : 0;

    private protected override double ExcessAt(double amount) => Hazard(amount) switch
    {
        < 1e-17 => Mean - amount,
        > 1e4 => 0,
        var hazard => Mean * SpecialFunctions.GammaUpperRegularized(1 / Shape, hazard),
    };

    private protected override double LowerInverse(double share) => Scale * Math.Pow(-Elementary.LogOnePlus(-share), 1 / Shape);

    private protected override double UpperInverse(double share) => Scale * Math.Pow(-Math.Log(share), 1 / Shape);

    private double Hazard(double amount) => Math.Pow(amount / Scale, Shape);
}
