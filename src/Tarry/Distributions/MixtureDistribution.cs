using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Distributions;

internal sealed class MixtureDistribution : Distribution
{
    private const int MostParts = 100;
    private readonly double[] shares;
    private readonly Distribution[] groups;

    public MixtureDistribution(IEnumerable<double> weights, IEnumerable<Distribution> parts)
    {
        double[] allShares = Require.Weights(weights, nameof(weights));
        Distribution[] allGroups = [.. parts.Select(part => Require.Given(part, nameof(parts)))];
        Require.That(
            allGroups.Length <= MostParts,
            nameof(parts),
            $"There are {allGroups.Length} parts.",
            $"Use at most {MostParts}, or an empirical distribution.");
        Require.That(
            allShares.Length == allGroups.Length,
            nameof(weights),
            $"There are {allShares.Length} weights for {allGroups.Length} parts.",
            "Give one weight for each part.");
        shares = [.. allShares.Where(share => share > 0)];
        groups = [.. allGroups.Where((_, i) => allShares[i] > 0)];
        Min = groups.Min(group => group.Min);
        Max = groups.Max(group => group.Max);
        Mean = Average(0, static (group, _) => group.Mean);
        Breaks = [.. groups.SelectMany(group => group.Breaks).Distinct().Order()];
    }

    public override double Min { get; }

    public override double Max { get; }

    public override double Mean { get; }

    internal override IReadOnlyList<double> Breaks { get; }

    internal override double Sample(RandomSource random) => groups[random.Pick(shares)].Sample(random);

    public override JsonObject ToJson() =>
        new() { ["kind"] = "mixture", ["weights"] = JsonText.List(shares), ["parts"] = JsonText.List(groups, group => group.ToJson()) };

    // Each group brings its own landmarks, so that a narrow one is not stepped over.
    internal override double[] Landmarks() => [.. groups.SelectMany(group => group.Landmarks())];

    private protected override double ShareUpTo(double amount) => Average(amount, static (group, at) => group.Cdf(at));

    private protected override double ShareFrom(double amount) => Average(amount, static (group, at) => group.Survival(at));

    private protected override double DensityAt(double amount) => Average(amount, static (group, at) => group.Density(at));

    private protected override double ExcessAt(double amount) => Average(amount, static (group, at) => group.ExpectedExcess(at));

    private protected override double LowerInverse(double share) => Solve(amount => Cdf(amount) - share, share, gapEnd: 1);

    private protected override double UpperInverse(double share) => Solve(amount => share - Survival(amount), share, gapEnd: -1);

    // Across a gap between groups every amount has the same share. Calling a tie positive picks the gap's low end, and negative its high
    // end.
    private double Solve(Func<double, double> rising, double share, int gapEnd)
    {
        double Strict(double amount) => rising(amount) is var excess && excess == 0 && Density(amount) == 0 ? gapEnd * share : excess;
        return Roots.FindAbove(Strict, Min, Mean - Min);
    }

    private double Average(double amount, Func<Distribution, double, double> measure)
    {
        double sum = 0;
        for (int i = 0; i < groups.Length; i++)
        {
            sum += shares[i] * measure(groups[i], amount);
        }

        return sum;
    }
}
