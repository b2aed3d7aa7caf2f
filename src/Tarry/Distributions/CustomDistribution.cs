using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Distributions;

/// <summary>A user's own distribution function and density, with the integrals that the solvers need tabulated at its quantiles.</summary>
internal sealed class CustomDistribution : Distribution
{
    private const int WrittenQuantiles = 2001;

    // One less the distribution function has few digits left here, so beyond it the hazard rate is taken to stay as it is.
    private const double FarTail = 1e-10;

    private readonly Func<double, double> cdf;
    private readonly Func<double, double> density;
    private readonly double[] knots;
    private readonly double[] excessAtKnot;
    private readonly double tailShare;
    private readonly double tailLength;

    public CustomDistribution(Func<double, double> cdf, Func<double, double> density, double min, double max)
    {
        this.cdf = Require.Given(cdf, nameof(cdf));
        this.density = Require.Given(density, nameof(density));
        Min = Require.NotNegative(min, nameof(min));
        Max = double.IsPositiveInfinity(max) ? max : RequireAbove(min, max);
        Require.That(OwnCdf(Min) < 1e-9, nameof(cdf), "It is not 0 at min.", "Lower min, or put a fixed amount in a mixture.");
        Require.That(double.IsInfinity(Max) || OwnCdf(Max) > 1 - 1e-9, nameof(cdf), "It is not 1 at max.", "Raise max, or leave it out.");

        knots = FindKnots();
        tailShare = double.IsFinite(Max) ? 0 : 1 - OwnCdf(knots[^1]);
        tailLength = tailShare > 0 && OwnDensity(knots[^1]) is > 0 and var last ? tailShare / last : knots[^1] - knots[^2];
        excessAtKnot = new double[knots.Length];
        excessAtKnot[^1] = tailShare * tailLength;
        for (int i = knots.Length - 2; i >= 0; i--)
        {
            excessAtKnot[i] = excessAtKnot[i + 1] + Quadrature.Gauss(ShareFrom, knots[i], knots[i + 1]);
        }

        Require.That(
            excessAtKnot[^1] < 1e-3 * Mean,
            nameof(cdf),
            "Its tail is so heavy that the mean has no bound, or hangs on one person in ten billion.",
            "Give a max, and scale the functions to reach 1 there.");
        RequireDensityFits();
    }

    public override double Min { get; }

    public override double Max { get; }

    public override double Mean => Min + excessAtKnot[0];

    public override JsonObject ToJson()
    {
        double[] samples = Array.ConvertAll(Grid.Even(0, 1, WrittenQuantiles), Quantile);

        // The last step is spread evenly, so its end is placed to keep that step's mean.
        samples[^1] = Math.Min(Max, samples[^2] + (2 * (WrittenQuantiles - 1) * ExpectedExcess(samples[^2])));
        return new JsonObject { ["kind"] = "empirical", ["samples"] = JsonText.List(samples) };
    }

    public override string ToString() => $"custom (mean {Format.Number(Mean, 5)})";

    private protected override double ShareUpTo(double amount) => amount > knots[^1] ? 1 - ShareFrom(amount) : OwnCdf(amount);

    private protected override double ShareFrom(double amount) =>
        amount > knots[^1] ? tailShare * Math.Exp((knots[^1] - amount) / tailLength) : 1 - OwnCdf(amount);

    private protected override double DensityAt(double amount) => amount > knots[^1] ? ShareFrom(amount) / tailLength : OwnDensity(amount);

    private protected override double ExcessAt(double amount)
    {
        int next = Grid.Floor(knots, amount) + 1;
        return next == knots.Length
            ? ShareFrom(amount) * tailLength
            : excessAtKnot[next] + Quadrature.Gauss(ShareFrom, amount, knots[next]);
    }

    private double OwnCdf(double amount)
    {
        double share = cdf(amount);
        return share is >= -1e-12 and <= 1 + 1e-12
            ? Math.Clamp(share, 0, 1)
            : throw new BadInputException(
                $"It is {Format.Exact(share)} at {Format.Exact(amount)}.", "Return a share from 0 to 1.", nameof(cdf));
    }

    private double OwnDensity(double amount)
    {
        double slope = density(amount);
        if (double.IsNaN(slope) && (amount == Min || amount == Max))
        {
            // A formula such as the lognormal's is 0/0 at the very end of its range.
            return 0;
        }

        return slope >= 0
            ? slope
            : throw new BadInputException(
                $"It is {Format.Exact(slope)} at {Format.Exact(amount)}.", "Return a number from 0 up.", nameof(density));
    }

    private double[] FindKnots()
    {
        double[] tail = Grid.Geometric(FarTail, 0.005, 60);
        List<double> found = [Min];
        foreach (double share in tail.Concat(Grid.Even(0.01, 0.99, 197)).Concat(tail.Reverse().Select(above => 1 - above)))
        {
            double Excess(double amount) => OwnCdf(amount) - share;
            double knot = double.IsFinite(Max) ? Roots.Find(Excess, found[^1], Max) : Roots.FindAbove(Excess, found[^1], 1 + found[^1]);
            Require.That(double.IsFinite(knot), nameof(cdf), $"It never reaches {Format.Number(share)}.", "Let it rise to 1.");
            if (knot > found[^1] && knot < Max)
            {
                found.Add(knot);
            }
        }

        return double.IsFinite(Max) ? [.. found, Max] : [.. found];
    }

    private void RequireDensityFits()
    {
        double misfit = 0;
        for (int i = 1; i < knots.Length; i++)
        {
            double rise = OwnCdf(knots[i]) - OwnCdf(knots[i - 1]);
            misfit += Math.Abs(Quadrature.Integrate(OwnDensity, knots[i - 1], knots[i], 1e-6) - rise);
        }

        Require.That(
            misfit < 1e-3,
            nameof(density),
            $"It is not the slope of cdf: they differ about {Format.Percent(misfit)} of people.",
            "Check both formulas. For a jump in cdf, put a fixed amount in a mixture.");
    }
}
