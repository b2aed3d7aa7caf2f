using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Distributions;

/// <summary>Cut at 0 and renormalised.</summary>
internal sealed class NormalDistribution : Distribution
{
    private readonly double center, spread, kept, cut;

    public NormalDistribution(double mean, double sd)
    {
        center = Require.Finite(mean, nameof(mean));
        spread = Require.Positive(sd, nameof(sd));
        Require.That(
            mean > -20 * sd,
            nameof(mean),
            "Nothing of this normal distribution lies above 0.",
            "Raise mean or sd, or use an exponential distribution.");
        kept = StandardNormal.Above(Score(0));
        cut = StandardNormal.Below(Score(0));
    }

    public override double Min => 0;

    public override double Max => double.PositiveInfinity;

    public override double Mean => ExcessAt(0);

    public override JsonObject ToJson() => new() { ["kind"] = "normal", ["mean"] = center, ["sd"] = spread };

    // Next to the cut, a difference of two shares would be mostly rounding error.
    private protected override double ShareUpTo(double amount)
    {
        if (amount < spread / 100)
        {
            return Quadrature.Gauss(DensityAt, 0, amount);
        }

        if (amount < center)
        {
            return (StandardNormal.Below(Score(amount)) - cut) / kept;
        }

        return 1 - ShareFrom(amount);
    }

    private protected override double ShareFrom(double amount) => StandardNormal.Above(Score(amount)) / kept;

    private protected override double DensityAt(double amount) => StandardNormal.Density(Score(amount)) / spread / kept;

    private protected override double ExcessAt(double amount) =>
        (spread * spread * DensityAt(amount)) + ((center - amount) * ShareFrom(amount));

    private protected override double LowerInverse(double share) =>
        cut + (share * kept) is < 0.5 and var below ? center - (spread * StandardNormal.UpperQuantile(below)) : UpperInverse(1 - share);

    private protected override double UpperInverse(double share) => center + (spread * StandardNormal.UpperQuantile(share * kept));

    private double Score(double amount) => (amount - center) / spread;
}
