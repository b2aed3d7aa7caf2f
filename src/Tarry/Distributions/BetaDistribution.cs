using System.Text.Json.Nodes;
using MathNet.Numerics;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Distributions;

internal sealed class BetaDistribution(double alpha, double beta, double min, double max) : Distribution
{
    private readonly double lowShape = Require.Between(alpha, 0.05, 10_000, nameof(alpha));
    private readonly double highShape = Require.Between(beta, 0.05, 10_000, nameof(beta));
    private readonly double logBeta = SpecialFunctions.BetaLn(alpha, beta);

    public override double Min { get; } = Require.NotNegative(min);

    public override double Max { get; } = RequireAbove(min, max);

    public override double Mean => Min + (Width * lowShape / (lowShape + highShape));

    private double Width => Max - Min;

    internal override double Sample(RandomSource random)
    {
        double low = random.Gamma(lowShape);
        double high = random.Gamma(highShape);
        return Min + (Width * low / (low + high));
    }

    public override JsonObject ToJson() =>
        new() { ["kind"] = "beta", ["alpha"] = lowShape, ["beta"] = highShape, ["min"] = Min, ["max"] = Max };

    private protected override double ShareUpTo(double amount) =>
        SpecialFunctions.BetaRegularized(lowShape, highShape, (amount - Min) / Width);

    private protected override double ShareFrom(double amount) =>
        SpecialFunctions.BetaRegularized(highShape, lowShape, (Max - amount) / Width);

    private protected override double DensityAt(double amount) =>
        Math.Exp(LogPower((amount - Min) / Width, lowShape - 1) + LogPower((Max - amount) / Width, highShape - 1) - logBeta) / Width;

    private protected override double ExcessAt(double amount) =>
        ((Max - amount) * ShareFrom(amount))
            - ((Max - Mean) * SpecialFunctions.BetaRegularized(highShape + 1, lowShape, (Max - amount) / Width));

    private static double LogPower(double number, double exponent) => exponent == 0 ? 0 : exponent * Math.Log(number);
}
