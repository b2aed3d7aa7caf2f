using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Output;
using Tarry.Planning.Fitting.Likelihoods;

namespace Tarry.Planning.Fitting.Valuations;

/// <summary>How a family compares. The figures are null where its likelihood has no maximum.</summary>
internal sealed record FamilyScore(string Family, int Parameters, double? LogLikelihood, double? Aic);

/// <summary>By how much values in a zone or a band of hours are above the typical ones.</summary>
internal sealed record SegmentScale(string Name, long Quotes, Interval Scale);

/// <summary>The fitted distribution of what one purchase is worth, in the typical zone and hour.</summary>
internal sealed class ValuationFit
{
    private const double Step = 1e-4;
    private readonly ValuationModel model;
    private readonly Covariance covariance;
    private readonly (Candidate Fit, double Weight)[] rivals;
    private readonly double[] parameters, zoneShares, bandShares;

    // The logarithm of the typical scale, the shapes and the value of time: all that the reported figures depend on.
    private readonly double[] typical;

    public ValuationFit(Candidate fit, Bracket[] brackets, Covariance covariance, (Candidate Fit, double Weight)[] rivals)
    {
        (model, parameters, this.covariance, this.rivals) = (fit.Model, fit.Summit.Parameters, covariance, rivals);
        (LogLikelihood, Aic) = (fit.LogLikelihood, fit.Aic);
        Accuracy = new Accuracy(converged: true, Math.Abs(fit.Summit.Shortfall / fit.LogLikelihood), fit.Summit.Steps);
        int firstBand = model.FirstSegment + model.Division.Zones.Extra;
        (zoneShares, bandShares) = (Shares(model.Division.Zones, model.FirstSegment), Shares(model.Division.Hours, firstBand));
        typical = Typical(fit);
        Distribution = Scaled(1);
        Zones = Scales(model.Division.Zones, model.FirstSegment, zoneShares);
        Hours = Scales(model.Division.Hours, firstBand, bandShares);
        Median = Derive((distribution, _) => distribution.Quantile(0.5));
        ValueOfTime = model.FitsTime && Measure((_, valueOfTime) => valueOfTime, rivals) is var (value, error)
            ? Interval.Around(value, error, least: 0)
            : null;
        Parameters =
        [
            .. Distribution.ToJson().Select(entry => entry.Key).Where(name => name != "kind" && (Family, name) != ("beta", "min"))
                .Select(name => (name, Parameter(name, brackets))),
        ];
    }

    public string Family => model.Family.Name;

    public Distribution Distribution { get; }

    /// <summary>Under the names that the distribution has in a scenario.</summary>
    public IReadOnlyList<(string Name, Interval Estimate)> Parameters { get; }

    public Interval Median { get; }

    /// <summary>Where it was fitted together with the valuation.</summary>
    public Interval? ValueOfTime { get; }

    /// <summary>Empty unless the zones differ beyond chance.</summary>
    public IReadOnlyList<SegmentScale> Zones { get; }

    public IReadOnlyList<SegmentScale> Hours { get; }

    public double LogLikelihood { get; }

    public double Aic { get; }

    public Accuracy Accuracy { get; }

    public IReadOnlyList<FamilyScore> Families { get; init; } = [];

    /// <summary>The families were compared on merged neighbours, so their figures differ from <see cref="LogLikelihood"/>.</summary>
    public bool FamiliesAreRough { get; init; }

    public IReadOnlyList<AcceptanceBin> Acceptance { get; set; } = [];

    /// <summary>The distribution with every value multiplied.</summary>
    public Distribution Scaled(double factor) => model.Family.Make(factor * Math.Exp(typical[0]), model.ShapesOf(typical));

    /// <summary>
    /// The factor for a zone, as the log of offers writes it, and an hour of the day; 1 for what has no scale of its own.
    /// </summary>
    public double ScaleFor(string? zone, int? hour)
    {
        static double Find(IReadOnlyList<SegmentScale> scales, string? name) =>
            scales.FirstOrDefault(scale => scale.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Scale.Value ?? 1;
        return Find(Zones, zone) * Find(Hours, hour is { } known ? Segments.BandName(Segments.BandOf(known)) : null);
    }

    /// <summary>The factor that the fit itself applied to a bracket.</summary>
    public double ScaleOf(in Bracket bracket) =>
        model.Division.Extra == 0 ? 1 : Math.Exp(model.LogScaleOf(parameters, bracket.Zone, bracket.Band) - typical[0]);

    /// <summary>
    /// An interval for an amount that depends on the distribution and on the value of time beyond any that was held fixed.
    /// </summary>
    public Interval Derive(Func<Distribution, double, double> amount)
    {
        (double value, double error) = Measure(amount, rivals);
        return Interval.AroundPositive(value, error);
    }

    public JsonArray ToJson(IReadOnlyList<SegmentScale> scales, string key) => JsonText.List(scales, scale => new JsonObject
    {
        [key] = scale.Name,
        ["quotes"] = scale.Quotes,
        ["scale"] = scale.Scale.ToJson(),
        ["valuation"] = Scaled(scale.Scale.Value).ToJson(),
    });

    private double[] Typical(Candidate fit)
    {
        double[] point = fit.Summit.Parameters[..fit.Model.FirstSegment];
        for (int extra = 0; extra < model.Division.Extra; extra++)
        {
            int place = model.FirstSegment + extra;
            point[0] += fit.Summit.Parameters[point.Length + extra] * (zoneShares[place] + bandShares[place]);
        }

        return point;
    }

    /// <summary>
    /// The error is that of the delta method, widened by how far the other families' answers lie off (after Buckland, Burnham and
    /// Augustin).
    /// </summary>
    private (double Value, double Error) Measure(Func<Distribution, double, double> quantity, (Candidate Fit, double Weight)[] others)
    {
        double At(int moved, double by) =>
            model.Apply(quantity, [.. typical.Select((value, place) => place == moved ? value + by : value)]);
        double estimate = At(0, 0);
        double[] gradient = new double[parameters.Length];
        for (int place = 0; place < gradient.Length; place++)
        {
            // The uniform family's shape may stand at 0, and goes no lower.
            double back = model.Family == Valuations.Family.Uniform && place == 1 ? Math.Min(Step, typical[1]) : Step;
            gradient[place] = place < typical.Length
                ? (At(place, Step) - At(place, -back)) / (Step + back)
                : gradient[0] * (zoneShares[place] + bandShares[place]);
        }

        double between = others.Sum(other => other.Weight * Math.Pow(other.Fit.Model.Apply(quantity, Typical(other.Fit)) - estimate, 2));
        return (estimate, double.Hypot(covariance.StandardError(gradient), Math.Sqrt(between)));
    }

    private Interval Parameter(string name, Bracket[] brackets)
    {
        (double value, double error) = Measure((distribution, _) => JsonText.NumberIn(distribution.ToJson()[name]) ?? double.NaN, []);
        double Paid(Bracket bracket) => bracket.Accepted.FullPrice(ValueOfTime?.Value ?? 0) / ScaleOf(bracket);
        return (Family, name) switch
        {
            ("normal", "mean") => Interval.Around(value, error),
            ("uniform", "min") => Interval.Around(value, error, least: 0),

            // The top cannot be below what somebody paid, and is less sure the further above that it lies.
            ("beta", "max") when brackets.Where(bracket => bracket.Accepted.Exists).Max(Paid) is var paid =>
                Interval.AroundPositive(value - paid, error).Plus(paid),
            _ => Interval.AroundPositive(value, error),
        };
    }

    private double[] Shares(Segments segments, int first)
    {
        double[] shares = new double[parameters.Length];
        for (int group = 1; group < segments.Groups.Count; group++)
        {
            shares[first + group - 1] = (double)segments.Groups[group].Quotes / segments.Groups.Sum(other => other.Quotes);
        }

        return shares;
    }

    private SegmentScale[] Scales(Segments segments, int first, double[] shares) => segments.Extra == 0 ? [] :
    [
        .. segments.Groups.Select((member, group) =>
        {
            double[] gradient = [.. shares.Select((share, place) => (group > 0 && place == first + group - 1 ? 1 : 0) - share)];
            double scale = Math.Exp(gradient.Zip(parameters, (weight, value) => weight * value).Sum());
            return new SegmentScale(member.Name, member.Quotes, Interval.AroundPositive(scale, scale * covariance.StandardError(gradient)));
        }),
    ];
}
