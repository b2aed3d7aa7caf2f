using System.Text.Json.Nodes;
using MathNet.Numerics;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Stock;

/// <summary>A gamma prior on the rate, under which counts are negative binomial.</summary>
internal sealed class GammaArrivals(double shape, double rate) : Arrivals
{
    public double Shape { get; } = Require.Positive(shape);

    public double Rate { get; } = Require.Positive(rate);

    public override double ExpectedRate(double time, int count) => (Shape + count) / (Rate + time);

    /// <summary>
    /// When <paramref name="fewer"/> arrivals give the rate that <paramref name="count"/> give at <paramref name="time"/>.
    /// </summary>
    public double TimeOfSameRate(double time, int count, int fewer) => ((Shape + fewer) / ExpectedRate(time, count)) - Rate;

    internal override JsonObject ToJson() => new() { ["kind"] = "gamma", ["shape"] = Shape, ["rate"] = Rate };

    internal override Arrivals After(double time, int count) => new GammaArrivals(Shape + count, Rate + time);

    internal override Arrivals Thinned(double share) => new GammaArrivals(Shape, Rate / share);

    // The trapezoid rule in the logarithm of the rate. Rates under a thousandth of the mean are left out, as earning nothing.
    internal override IReadOnlyList<(double Rate, double Chance)> Cases()
    {
        const int Points = 32;
        const double Depth = 14;
        double Fall(double log) => Shape * (Elementary.ExpMinusOne(log) - log);
        double low = Roots.Find(log => Depth - Fall(log), Math.Log(1e-3), 0);
        double high = Roots.FindAbove(log => Fall(log) - Depth, 0, 1 / Math.Sqrt(Shape));
        double logPeak = (Shape * Math.Log(Shape)) - Shape - SpecialFunctions.GammaLn(Shape);
        double width = (high - low) / (Points - 1);
        return [.. Grid.Even(low, high, Points).Select(log => (Shape / Rate * Math.Exp(log), width * Math.Exp(logPeak - Fall(log))))];
    }

    internal override double DrawRate(RandomSource random) => random.Gamma(Shape) / Rate;

    internal override (double Low, double High) OpenCounts(double earliest, double time, double latest, double depth) =>
        (LikelyAt(earliest, depth).Low, LikelyAt(latest, depth).High);

    internal override double LearningSpeed(double time, int units, double discountRate) =>
        (1 + (Math.Sqrt(units) / 2)) / (Rate + time) / (1 + (discountRate * time / 4));

    internal override double SteadyPace(double time, int count) => ExpectedRate(time, count);

    internal override double SlightEvidence(int count) => 0.04 * (Shape + count);

    private (double Low, double High) LikelyAt(double time, double depth)
    {
        double mean = Shape * time / Rate;
        return Likely(
            count => TimesLog(count, count / mean) - ((Shape + count) * Elementary.LogOnePlus((count - mean) / (Shape + mean))),
            mean,
            depth);
    }
}
