using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Stock;

/// <summary>A gamma prior on the rate, under which counts are negative binomial.</summary>
internal sealed class GammaArrivals(double shape, double rate) : Arrivals
{
    public double Shape { get; } = Require.Positive(shape);

    public double Rate { get; } = Require.Positive(rate);

    public override double ExpectedRate(double time, int count) => (Shape + count) / (Rate + time);

    /// <summary>When <paramref name="fewer"/> arrivals give the rate that <paramref name="count"/> give at <paramref name="time"/>.</summary>
    public double TimeOfSameRate(double time, int count, int fewer) => ((Shape + fewer) / ExpectedRate(time, count)) - Rate;

    internal override JsonObject ToJson() => new() { ["kind"] = "gamma", ["shape"] = Shape, ["rate"] = Rate };

    internal override Arrivals After(double time, int count) => new GammaArrivals(Shape + count, Rate + time);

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
        return Likely(count => TimesLog(count, count / mean) - ((Shape + count) * Elementary.LogOnePlus((count - mean) / (Shape + mean))), mean, depth);
    }
}
