using Tarry.Distributions;
using Tarry.Input;
using Tarry.Output;

namespace Tarry.Planning.Fitting.Valuations;

/// <summary>A shape parameter as the search sees it: its limits, and its start for valuations of a given relative spread.</summary>
internal sealed record Shape(double Low, double High, Func<double, double> Start);

/// <summary>
/// A family of distributions, as a scale that multiplies every amount and up to two shapes. The scale lies mid-way, so that the two hardly
/// interact.
/// </summary>
internal sealed record Family(string Name, Func<double, double[], Distribution> Make, params Shape[] Shapes)
{
    public static Family Lognormal { get; } = new(
        "lognormal",
        (scale, shape) => Distribution.Lognormal(scale, Math.Exp(shape[0])),
        new Shape(Math.Log(1e-4), Math.Log(5.99), Math.Log));

    /// <summary>The scale is the highest value, and the shape the lowest as a share of it.</summary>
    public static Family Uniform { get; } =
        new("uniform", (scale, shape) => Distribution.Uniform(Math.Max(0, scale * shape[0]), scale), new Shape(0, 0.9995, _ => 0));

    /// <summary>Of families that fit equally well, the earlier is chosen.</summary>
    public static IReadOnlyList<Family> All { get; } =
    [
        Lognormal,
        new(
            "weibull",
            (scale, shape) => Distribution.Weibull(Math.Exp(shape[0]), scale),
            new Shape(Math.Log(0.051), Math.Log(990), spread => -Math.Log(spread))),
        new(
            "gamma",
            (scale, shape) => Distribution.Gamma(Math.Exp(shape[0]), scale / Math.Exp(shape[0])),
            new Shape(Math.Log(0.051), Math.Log(1e5), spread => -2 * Math.Log(spread))),
        new(
            "normal",
            (scale, shape) => Distribution.Normal(scale * Math.Tanh(shape[0]), scale / Math.Cosh(shape[0])),
            new Shape(Math.Asinh(-8), Math.Asinh(1e4), spread => Math.Asinh(1 / spread))),
        new("exponential", (scale, _) => Distribution.Exponential(scale)),
        Uniform,

        // It starts at 0 and has a fitted top. Its second shape stays above 1, below which the density at the top has no bound.
        new(
            "beta",
            (scale, shape) => Distribution.Beta(Math.Exp(shape[0]), Math.Exp(shape[1]), 0, scale * (1 + Math.Exp(shape[1] - shape[0]))),
            new Shape(Math.Log(0.051), Math.Log(2000), spread => -2 * Math.Log(spread)),
            new Shape(0, Math.Log(200), _ => Math.Log(8))),
    ];

    public int ParameterCount => 1 + Shapes.Length;

    public static Family Named(string name) =>
        All.FirstOrDefault(
            family => family.Name.Equals(name.Replace("-", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException(
            $"{Format.Quoted(name)} is not a family that can be fitted.",
            Spelling.Suggest(name, [.. All.Select(family => family.Name)]),
            "family");

    /// <summary>
    /// A shape at its limit means that the likelihood has no maximum, except that a uniform distribution may well start at 0.
    /// </summary>
    public bool IsAtLimit(double[] shapes) =>
        shapes.Where((value, place) => value >= Shapes[place].High || (value <= Shapes[place].Low && this != Uniform)).Any();
}
