namespace Tarry.Input;

/// <summary>The keys of each kind of distribution.</summary>
internal static class DistributionFields
{
    private static readonly Field Min = Field.Number("min", "Lowest", "The lowest amount.") with { Minimum = 0 };
    private static readonly Field Max = Field.Number("max", "Highest", "The highest amount.") with { Minimum = 0 };
    private static readonly Field Shape = Field.Number("shape", "Shape", "Larger is more alike.") with { Minimum = 0 };
    private static readonly Field Scale = Field.Number("scale", "Scale", "Stretches every amount.") with { Minimum = 0 };

    public static IReadOnlyList<Field> Kinds { get; } =
    [
        Field.Group("uniform", "Uniform", "Evenly spread.", Min, Max),
        Field.Group(
            "exponential",
            "Exponential",
            "Many low amounts and a long tail.",
            Field.Number("mean", "Mean", "The average amount.") with { Minimum = 0 },
            Min.WithDefault(0)),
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
            "A hump between two ends.",
            Field.Number("alpha", "Alpha", "Larger moves weight up.") with { Minimum = 0 },
            Field.Number("beta", "Beta", "Larger moves weight down.") with { Minimum = 0 },
            Min.WithDefault(0),
            Max.WithDefault(1)),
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
        Field.Group(
            "empirical",
            "Samples",
            "Linear between the sorted samples.",
            new Field("samples", FieldKind.Numbers, "Samples", "Observed amounts.")),
        Field.Group(
            "fixed", "Fixed", "The same for everybody.", Field.Number("value", "Amount", "Everybody's amount.") with { Minimum = 0 }),
    ];
}
