using Tarry.Input;

namespace Tarry.Distributions;

/// <summary>Distributions as files write them.</summary>
internal static class DistributionInput
{
    private static readonly Field Min = Field.Number("min", "Lowest", "The lowest amount.") with { Minimum = 0 };
    private static readonly Field Max = Field.Number("max", "Highest", "The highest amount.") with { Minimum = 0 };
    private static readonly Field Shape = Field.Number("shape", "Shape", "Larger is more alike.") with { Minimum = 0 };
    private static readonly Field Scale = Field.Number("scale", "Scale", "Stretches every amount.") with { Minimum = 0 };

    public static IReadOnlyList<Field> Kinds { get; } =
    [
        Field.Group("uniform", "Uniform", "Evenly spread.", Min, Max),
        Field.Group("exponential", "Exponential", "Many low amounts and a long tail.", Field.Number("mean", "Mean", "The average amount.") with { Minimum = 0 }),
        Field.Group("weibull", "Weibull", "The share above x is exp(-(x / scale) ^ shape).", Shape, Scale),
        Field.Group("gamma", "Gamma", "The mean is shape times scale.", Shape, Scale),
        Field.Group(
            "lognormal",
            "Lognormal",
            "The logarithm is normal.",
            Field.Number("median", "Median", "Half of the amounts lie below it.") with { Minimum = 0 },
            Field.Number("sigma", "Spread", "The standard deviation of the logarithm.") with { Minimum = 0 }),
        Field.Group(
            "beta",
            "Beta",
            "A hump between two ends, 0 and 1 unless given.",
            Field.Number("alpha", "Alpha", "Larger moves weight up.") with { Minimum = 0 },
            Field.Number("beta", "Beta", "Larger moves weight down.") with { Minimum = 0 },
            Min with { Optional = true },
            Max with { Optional = true }),
        Field.Group(
            "normal",
            "Normal",
            "Cut at 0 and renormalised.",
            Field.Number("mean", "Mean", "The mean before the cut."),
            Field.Number("sd", "Standard deviation", "The standard deviation before the cut.") with { Minimum = 0 }),
        Field.Group(
            "mixture",
            "Mixture",
            "Several groups of people.",
            new Field("weights", FieldKind.Numbers, "Weights", "The size of each group."),
            new Field("parts", FieldKind.Distributions, "Parts", "The distribution of each group.")),
        Field.Group("empirical", "Samples", "Linear between the sorted samples.", new Field("samples", FieldKind.Numbers, "Samples", "Observed amounts.")),
    ];

    public static Distribution Read(string kind, InputObject input) => kind switch
    {
        "uniform" => Distribution.Uniform(input.Number("min"), input.Number("max")),
        "exponential" => Distribution.Exponential(input.Number("mean")),
        "weibull" => Distribution.Weibull(input.Number("shape"), input.Number("scale")),
        "gamma" => Distribution.Gamma(input.Number("shape"), input.Number("scale")),
        "lognormal" => Distribution.Lognormal(input.Number("median"), input.Number("sigma")),
        "beta" => Distribution.Beta(input.Number("alpha"), input.Number("beta"), input.OptionalNumber("min") ?? 0, input.OptionalNumber("max") ?? 1),
        "normal" => Distribution.Normal(input.Number("mean"), input.Number("sd")),
        "mixture" => Distribution.Mixture(input.Numbers("weights"), input.Distributions("parts")),
        _ => Distribution.Empirical(input.Numbers("samples")),
    };
}
