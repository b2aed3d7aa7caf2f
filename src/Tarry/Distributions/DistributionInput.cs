using Tarry.Input;

namespace Tarry.Distributions;

/// <summary>Reads distributions as files write them.</summary>
internal static class DistributionInput
{
    public static Distribution Read(string kind, InputObject input) => kind switch
    {
        "uniform" => Distribution.Uniform(input.Number("min"), input.Number("max")),
        "exponential" => new ExponentialDistribution(input.Number("mean"), input.Number("min")),
        "weibull" => Distribution.Weibull(input.Number("shape"), input.Number("scale")),
        "gamma" => Distribution.Gamma(input.Number("shape"), input.Number("scale")),
        "lognormal" => Distribution.Lognormal(input.Number("median"), input.Number("sigma")),
        "beta" => Distribution.Beta(input.Number("alpha"), input.Number("beta"), input.Number("min"), input.Number("max")),
        "normal" => Distribution.Normal(input.Number("mean"), input.Number("sd")),
        "mixture" => Distribution.Mixture(input.Numbers("weights"), input.Variants("parts", DistributionFields.Kinds, Read)),
        "fixed" => Distribution.Fixed(input.Number("value")),
        _ => Distribution.Empirical(input.Numbers("samples")),
    };
}

/// <summary>Lets any object of a file hold a distribution.</summary>
internal static class DistributionKeys
{
    public static Distribution Distribution(this InputObject input, string name) =>
        input.Variant(name, DistributionFields.Kinds, DistributionInput.Read);
}
