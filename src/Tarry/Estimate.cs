using System.Text.Json.Nodes;

namespace Tarry;

/// <summary>A number found by sampling.</summary>
public readonly record struct Estimate
{
    internal Estimate(double mean, double standardError) => (Mean, StandardError) = (mean, standardError);

    /// <summary>The estimate.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard deviation of the estimate.</summary>
    public double StandardError { get; internal init; }

    /// <summary>The mean of at least two independent samples.</summary>
    internal static Estimate Of(IEnumerable<double> samples)
    {
        // Welford's update: sums of squares would cancel when the spread is small beside the mean.
        double count = 0;
        double mean = 0;
        double squares = 0;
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
