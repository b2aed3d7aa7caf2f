using Tarry.Distributions;
using Tarry.Numerics;

namespace Tarry.Tests.Distributions;

/// <summary>Every kind of distribution, with its awkward shapes.</summary>
internal static class Zoo
{
    public static IReadOnlyDictionary<string, Distribution> All { get; } = new Dictionary<string, Distribution>
    {
        ["uniform"] = Distribution.Uniform(12, 20),
        ["exponential"] = Distribution.Exponential(2),
        ["weibull"] = Distribution.Weibull(2.5, 11),
        ["weibull with a falling hazard"] = Distribution.Weibull(0.6, 1),
        ["gamma"] = Distribution.Gamma(6, 1.5),
        ["gamma with a pole"] = Distribution.Gamma(0.1, 3),
        ["lognormal"] = Distribution.Lognormal(18_000, 0.3),
        ["wide lognormal"] = Distribution.Lognormal(13, 1.8),
        ["beta"] = Distribution.Beta(2, 3, 1, 6),
        ["beta with two poles"] = Distribution.Beta(0.5, 0.5, 0, 10),
        ["normal"] = Distribution.Normal(1, 0.8),
        ["narrow normal"] = Distribution.Normal(100, 0.5),
        ["normal mostly cut"] = Distribution.Normal(-1, 1),
        ["two humps"] = Distribution.Mixture([0.75, 0.25], [Distribution.Normal(12, 2), Distribution.Normal(26, 4)]),
        ["two far humps"] = Distribution.Mixture([0.15, 0.85], [Distribution.Normal(9, 0.2), Distribution.Normal(2.6, 0.1)]),
        ["overlapping blocks"] = Distribution.Mixture([1, 3], [Distribution.Uniform(8, 16), Distribution.Uniform(14, 50)]),
        ["blocks with a gap"] = Distribution.Mixture([1, 1], [Distribution.Uniform(1, 2), Distribution.Uniform(3, 4)]),
        ["two samples"] = Distribution.Empirical([3, 1]),
        ["samples with ties"] = Distribution.Empirical([2, 2, 3, 5, 5, 5, 6, 9, 10, 10]),
        ["many samples"] = Distribution.Empirical(Draw(Distribution.Lognormal(20, 0.5), 300)),
    };

    public static TheoryData<string> Names => [.. All.Keys];

    public static double[] Draw(Distribution distribution, int count)
    {
        var random = new RandomSource(7);
        return [.. Enumerable.Range(0, count).Select(_ => distribution.Sample(random))];
    }

    /// <summary>Amounts spread evenly over people, and the breaks.</summary>
    public static double[] Amounts(Distribution distribution, int count) =>
        [.. Enumerable.Range(0, count).Select(i => distribution.Quantile((i + 0.5) / count)).Concat(distribution.Breaks).Order()];
}
