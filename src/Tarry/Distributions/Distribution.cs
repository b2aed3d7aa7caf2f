using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Distributions;

/// <summary>
/// How valuations, costs or reservation wages are spread over people. No amount is below 0. Two are equal if their JSON is.
/// </summary>
public abstract class Distribution : IEquatable<Distribution>
{
    // Drawing until a sample fits is quicker than a quantile's root search, unless it fits less often than this.
    private const double Seldom = 0.05;

    private protected Distribution()
    {
    }

    /// <summary>The lowest amount.</summary>
    public abstract double Min { get; }

    /// <summary>The highest amount, which may be infinite.</summary>
    public abstract double Max { get; }

    /// <summary>The average amount.</summary>
    public abstract double Mean { get; }

    /// <summary>Amounts at which the density jumps or a share of people sits, rising. The finite ends are among them.</summary>
    internal virtual IReadOnlyList<double> Breaks => double.IsFinite(Max) && Max > Min ? new[] { Min, Max } : new[] { Min };

    /// <summary>These people as buyers.</summary>
    internal DemandCurve Demand => field ??= CreateDemand();

    /// <summary>These people as sellers.</summary>
    internal SupplyCurve Supply => field ??= new SupplyCurve(this);

    private string Json => field ??= ToJson().ToJsonString();

    /// <summary>Whether the two have the same JSON.</summary>
    public static bool operator ==(Distribution? left, Distribution? right) => Equals(left, right);

    /// <summary>Whether their JSON differs.</summary>
    public static bool operator !=(Distribution? left, Distribution? right) => !Equals(left, right);

    /// <summary>Everybody has this amount, such as one wage for all.</summary>
    public static Distribution Fixed(double value) => new FixedDistribution(value);

    /// <summary>Evenly spread from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Distribution Uniform(double min, double max) => new UniformDistribution(min, max);

    /// <summary>Exponential with this mean.</summary>
    public static Distribution Exponential(double mean) => new ExponentialDistribution(mean);

    /// <summary>The share above x is exp(−(x / scale) ^ shape).</summary>
    public static Distribution Weibull(double shape, double scale) => new WeibullDistribution(shape, scale);

    /// <summary>Gamma with mean shape × scale.</summary>
    public static Distribution Gamma(double shape, double scale) => new GammaDistribution(shape, scale);

    /// <summary>The logarithm is normal, with standard deviation <paramref name="sigma"/>.</summary>
    public static Distribution Lognormal(double median, double sigma) => new LognormalDistribution(median, sigma);

    /// <summary>Beta, stretched to run from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Distribution Beta(double alpha, double beta, double min = 0, double max = 1) =>
        new BetaDistribution(alpha, beta, min, max);

    /// <summary>Normal, cut at 0 and renormalised. The mean and standard deviation are those before the cut.</summary>
    public static Distribution Normal(double mean, double sd) => new NormalDistribution(mean, sd);

    /// <summary>Several groups of people, in proportion to their weights.</summary>
    public static Distribution Mixture(IEnumerable<double> weights, IEnumerable<Distribution> parts) =>
        new MixtureDistribution(weights, parts);

    /// <summary>The distribution function is linear between the sorted samples.</summary>
    public static Distribution Empirical(IEnumerable<double> samples) => new EmpiricalDistribution(samples);

    /// <summary>A continuous distribution from your own functions, which several threads may call at once.</summary>
    /// <param name="cdf">The share of people whose amount is at most this: 0 at the lowest amount, and rising to 1.</param>
    /// <param name="density">Its slope.</param>
    /// <param name="min">The lowest amount.</param>
    /// <param name="max">The highest amount.</param>
    /// <exception cref="BadInputException">The functions do not fit together, or the tail is too heavy to price.</exception>
    public static Distribution Custom(
        Func<double, double> cdf, Func<double, double> density, double min = 0, double max = double.PositiveInfinity) =>
        new CustomDistribution(cdf, density, min, max);

    /// <summary>Reads a distribution as a scenario file writes it.</summary>
    /// <exception cref="BadInputException">It is not JSON, or a key is unknown, missing or out of range.</exception>
    public static Distribution Parse(string json) =>
        InputObject.ToVariant(JsonInput.ParseObject(json), "", DistributionFields.Kinds, DistributionInput.Read);

    /// <summary>The share of people whose amount is at most this.</summary>
    public double Cdf(double amount)
    {
        if (amount < Min)
        {
            return 0;
        }

        if (amount >= Max)
        {
            return 1;
        }

        return ShareUpTo(amount);
    }

    /// <summary>The share of people whose amount is at least this: the buyers who accept it as a price.</summary>
    public double Survival(double amount)
    {
        if (amount <= Min)
        {
            return 1;
        }

        if (amount > Max || double.IsInfinity(amount))
        {
            return 0;
        }

        return ShareFrom(amount);
    }

    /// <summary>The lowest amount that this share of people do not exceed.</summary>
    public double Quantile(double share) => share switch
    {
        _ when share <= 0 || Min == Max => Min,
        >= 1 => Max,
        _ => Math.Clamp(LowerInverse(share), Min, Max),
    };

    /// <summary>Myerson's v − (1 − F(v)) / f(v), ironed where it would fall.</summary>
    public double VirtualValue(double valuation) => Demand.VirtualValue(valuation);

    /// <summary>c + G(c) / g(c), ironed where it would fall.</summary>
    public double VirtualCost(double cost) => Supply.VirtualCost(cost);

    /// <summary>As a scenario file writes it. One from your own functions is written as 2,001 evenly spaced quantiles.</summary>
    public abstract JsonObject ToJson();

    /// <inheritdoc/>
    public bool Equals(Distribution? other) => ReferenceEquals(this, other) || Json == other?.Json;

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Distribution);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Json.GetHashCode(StringComparison.Ordinal);

    /// <summary>Such as "lognormal (median 4, sigma 0.45)".</summary>
    public override string ToString() => JsonText.Inline(ToJson());

    /// <summary>The highest price that this share of people accept. Unlike Quantile(1 − share), it keeps its digits in the tail.</summary>
    internal double UpperQuantile(double share) => share switch
    {
        _ when share <= 0 || Min == Max => Max,
        >= 1 => Min,
        _ => Math.Clamp(UpperInverse(share), Min, Max),
    };

    /// <summary>At a break this is the density on one side or the other.</summary>
    internal double Density(double amount) => amount < Min || amount > Max || double.IsInfinity(amount) ? 0 : DensityAt(amount);

    /// <summary>E(X − amount)⁺: the average gain of a buyer at this price.</summary>
    internal double ExpectedExcess(double amount)
    {
        if (amount <= Min)
        {
            return Mean - amount;
        }

        if (amount >= Max)
        {
            return 0;
        }

        return Math.Max(0, ExcessAt(amount));
    }

    /// <summary>E(amount − X)⁺: the average gain of a seller at this pay.</summary>
    internal double ExpectedShortfall(double amount) => amount <= Min ? 0 : Math.Max(0, amount - Mean + ExpectedExcess(amount));

    internal virtual double Sample(RandomSource random) => UpperQuantile(random.Uniform());

    /// <summary>A sample from among the share of people whose amount is at least <paramref name="least"/>.</summary>
    internal double SampleFrom(double least, double share, RandomSource random)
    {
        if (share < Seldom)
        {
            return UpperQuantile(share * random.Uniform());
        }

        double amount = Sample(random);
        while (amount < least)
        {
            amount = Sample(random);
        }

        return amount;
    }

    /// <summary>A sample from among the share of people whose amount is at most <paramref name="most"/>.</summary>
    internal double SampleUpTo(double most, double share, RandomSource random)
    {
        if (share < Seldom)
        {
            return Quantile(share * random.Uniform());
        }

        double amount = Sample(random);
        while (amount > most)
        {
            amount = Sample(random);
        }

        return amount;
    }

    /// <summary>Many samples at once.</summary>
    internal virtual void Fill(Span<double> amounts, RandomSource random)
    {
        foreach (ref double amount in amounts)
        {
            amount = Sample(random);
        }
    }

    /// <summary>Amounts, in no order, between which the distribution is smooth and changes little: even shares, and both tails.</summary>
    internal virtual double[] Landmarks()
    {
        const int Steps = 200;
        const int TailSteps = 40;
        double[] marks = new double[Steps - 3 + (2 * TailSteps)];
        int count = 0;
        for (int step = 2; step < Steps - 1; step++)
        {
            marks[count++] = Quantile((double)step / Steps);
        }

        foreach (double share in Grid.Geometric(1e-14, 1.0 / Steps, TailSteps))
        {
            marks[count++] = Quantile(share);
            marks[count++] = UpperQuantile(share);
        }

        return marks;
    }

    private protected virtual DemandCurve CreateDemand() => new(this, Min == Max ? LinearVirtualValue.Identity : null);

    // The members below are asked only about amounts within the support and shares strictly between 0 and 1.
    private protected abstract double ShareUpTo(double amount);

    private protected abstract double ShareFrom(double amount);

    private protected abstract double DensityAt(double amount);

    private protected abstract double ExcessAt(double amount);

    private protected virtual double LowerInverse(double share) =>
        share > 0.5 ? UpperInverse(1 - share) : Solve(amount => Cdf(amount) - share);

    private protected virtual double UpperInverse(double share) =>
        share > 0.5 ? LowerInverse(1 - share) : Solve(amount => share - Survival(amount));

    private protected static double RequireAbove(double min, double max)
    {
        Require.That(Require.Finite(max, nameof(max)) > min, nameof(max), "It is not above min.", "Make max larger than min.");
        return max;
    }

    private double Solve(Func<double, double> rising) =>
        double.IsFinite(Max) ? Roots.Find(rising, Min, Max) : Roots.FindAbove(rising, Min, Mean);
}
