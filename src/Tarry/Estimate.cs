using System.Text.Json.Nodes;

namespace Tarry;

/// <summary>A number found by sampling.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="StandardError">The standard deviation of the estimate.</param>
public readonly record struct Estimate(double Mean, double StandardError)
{
    /// <summary>The mean of at least two independent samples.</summary>
    internal static Estimate Of(IEnumerable<double> samples)
    {
        // Welford's update: sums of squares would cancel when the spread is small beside the mean.
        double count = 0, mean = 0, squares = 0;
        foreach (double sample in samples)
        {
            double step = sample - mean;
            mean += step / ++count;
            squares += step * (sample - mean);
        }

        return new Estimate(mean, Math.Sqrt(squares / (count - 1) / count));
    }

    internal JsonObject ToJson() => new() { ["mean"] = Mean, ["standardError"] = StandardError };
}
