using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Distributions;

/// <summary>Each step between neighbouring samples holds an equal share, evenly spread. Equal samples make an atom.</summary>
internal sealed class EmpiricalDistribution : Distribution
{
    private const int MostSamples = 200_000;
    private readonly double[] sorted;
    private readonly double[] excessAtSample;

    public EmpiricalDistribution(IEnumerable<double> samples)
    {
        sorted = [.. samples.Select(sample => Require.NotNegative(sample, nameof(samples))).Order()];
        Require.That(
            sorted.Length > 1 && sorted[0] < sorted[^1],
            nameof(samples),
            "There are fewer than two different samples.",
            "Give at least two.");
        Require.That(
            sorted.Length <= MostSamples,
            nameof(samples),
            $"There are {Format.Number(sorted.Length)} samples.",
            $"Give at most {Format.Number(MostSamples)}, such as evenly spaced quantiles.");
        Breaks = [.. sorted.Distinct()];
        excessAtSample = new double[sorted.Length];
        for (int i = Steps - 1; i >= 0; i--)
        {
            excessAtSample[i] = excessAtSample[i + 1] + ((sorted[i + 1] - sorted[i]) * (Steps - i - 0.5) / Steps);
        }
    }

    public override double Min => sorted[0];

    public override double Max => sorted[^1];

    public override double Mean => Min + excessAtSample[0];

    internal override IReadOnlyList<double> Breaks { get; }

    private int Steps => sorted.Length - 1;

    public override JsonObject ToJson() => new() { ["kind"] = "empirical", ["samples"] = JsonText.List(sorted) };

    private protected override double ShareUpTo(double amount) => Position(Grid.Floor(sorted, amount), amount) / Steps;

    private protected override double ShareFrom(double amount) => (Steps - Position(StepEndingAt(amount), amount)) / Steps;

    private protected override double DensityAt(double amount)
    {
        int step = amount == Max ? StepEndingAt(amount) : Grid.Floor(sorted, amount);
        return 1 / (Steps * (sorted[step + 1] - sorted[step]));
    }

    private protected override double ExcessAt(double amount)
    {
        int step = Grid.Floor(sorted, amount);
        double meanShareAbove = 1 - ((Position(step, amount) + step + 1) / 2 / Steps);
        return excessAtSample[step + 1] + ((sorted[step + 1] - amount) * meanShareAbove);
    }

    private protected override double LowerInverse(double share)
    {
        int step = Math.Min((int)(share * Steps), Steps - 1);
        return sorted[step] + (((share * Steps) - step) * (sorted[step + 1] - sorted[step]));
    }

    private protected override double UpperInverse(double share) => LowerInverse(1 - share);

    private int StepEndingAt(double amount) => Grid.Floor(sorted, Math.BitDecrement(amount));

    private double Position(int step, double amount) => step + ((amount - sorted[step]) / (sorted[step + 1] - sorted[step]));
}
