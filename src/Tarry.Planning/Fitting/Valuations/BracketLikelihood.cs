using Tarry.Distributions;
using Tarry.Planning.Fitting.Likelihoods;

namespace Tarry.Planning.Fitting.Valuations;

/// <summary>
/// A family, with a scale for each segment. Its parameters are the logarithm of the scale, the shapes, the value of time in
/// units of <paramref name="TimeScale"/>, and the logarithms of the segments' scales.
/// </summary>
internal sealed record ValuationModel(Family Family, Division Division, double TimeScale, bool FitsTime)
{
    public int TimePlace => Family.ParameterCount;

    public int FirstSegment => TimePlace + 1;

    public int Size => FirstSegment + Division.Extra;

    public int FreeParameters => Size - (FitsTime ? 0 : 1);

    /// <summary>A function of the distribution and the value of time, at the parameters that come before the segments'.</summary>
    public double Apply(Func<Distribution, double, double> quantity, double[] parameters) =>
        quantity(Family.Make(Math.Exp(parameters[0]), ShapesOf(parameters)), parameters[TimePlace] * TimeScale);

    public double[] ShapesOf(double[] parameters) => parameters[1..TimePlace];

    public double LogScaleOf(double[] parameters, int zone, int band) => parameters[0]
        + (Division.ZonePlace(FirstSegment, zone) is >= 0 and int zonePlace ? parameters[zonePlace] : 0)
        + (Division.BandPlace(FirstSegment, band) is >= 0 and int bandPlace ? parameters[bandPlace] : 0);
}

/// <summary>The chance that each value lies in its bracket. <paramref name="rounding"/> is for <see cref="UniformCurve"/>.</summary>
internal sealed class BracketLikelihood(ValuationModel model, Bracket[] brackets, double rounding, CancellationToken cancellation)
    : Likelihood(cancellation)
{
    // An observation touches the scale, the value of time and up to two shapes; segments move with the scale.
    private const int Core = 4, Local = Core + 2;
    private const double LargestLogScale = 60, LargestTimeShare = 1e4;

    public override IReadOnlyList<(double Low, double High)> Bounds { get; } =
    [
        (-LargestLogScale, LargestLogScale),
        .. model.Family.Shapes.Select(shape => (shape.Low, shape.High)),
        (0, model.FitsTime ? LargestTimeShare : 0),
        .. Enumerable.Repeat((-LargestLogScale, LargestLogScale), model.Division.Extra),
    ];

    public override int? KinkedPlace { get; } = model.FitsTime && Array.Exists(brackets, bracket => bracket.Others is not null)
        ? model.TimePlace
        : null;

    protected override int Count => brackets.Length;

    protected override int CustomerOf(int observation) => brackets[observation].Customer;

    protected override void AddUp(double[] parameters, int from, int to, LikelihoodSum sum)
    {
        double[] shapes = model.ShapesOf(parameters);
        Curve curve = model.Family == Family.Uniform ? new UniformCurve(shapes[0], rounding) : new SmoothCurve(model.Family, shapes);
        double valueOfTime = parameters[model.TimePlace] * model.TimeScale, perScale = Math.Exp(-parameters[0]);
        int size = model.Division.Extra > 0 ? Local : 2 + shapes.Length;
        Span<int> places = [0, model.TimePlace, shapes.Length > 0 ? 1 : -1, shapes.Length > 1 ? 2 : -1, -1, -1];
        Span<double> first = stackalloc double[Core];
        Span<double> second = stackalloc double[Core * Core];
        Span<double> gradient = stackalloc double[size];
        Span<double> information = stackalloc double[size * size];
        for (int index = from; index < to; index++)
        {
            Bracket bracket = brackets[index].Others is null ? brackets[index] : brackets[index].Closest(valueOfTime);
            if (size == Local)
            {
                places[Core] = model.Division.ZonePlace(model.FirstSegment, bracket.Zone);
                places[Core + 1] = model.Division.BandPlace(model.FirstSegment, bracket.Band);
                perScale = Math.Exp(-model.LogScaleOf(parameters, bracket.Zone, bracket.Band));
            }

            first.Clear();
            second.Clear();
            Chance accepts = Side(curve, bracket.Accepted, accepted: true, valueOfTime, perScale, first, second);
            Chance declines = Side(curve, bracket.Declined, accepted: false, valueOfTime, perScale, first, second);
            double chance = accepts.Value < declines.Value ? accepts.Value - declines.Rest : declines.Value - accepts.Rest;
            if (!(chance > 1e-300))
            {
                sum.Value = double.NegativeInfinity;
                return;
            }

            for (int row = 0; row < size; row++)
            {
                gradient[row] = first[row < Core ? row : 0] / chance;
                for (int column = 0; column <= row; column++)
                {
                    double bend = second[(row < Core ? Core * row : 0) + (column < Core ? column : 0)];
                    information[(row * size) + column] =
                        information[(column * size) + row] = (gradient[row] * gradient[column]) - (bend / chance);
                }
            }

            sum.Value += bracket.Weight * Math.Log(chance);
            sum.Add(places[..size], gradient, information, bracket.Weight, bracket.Customer);
        }
    }

    /// <summary>The chance of one answer; its derivatives in the core parameters are added to those given.</summary>
    private Chance Side(
        Curve curve, Terms terms, bool accepted, double valueOfTime, double perScale, Span<double> first, Span<double> second)
    {
        double fullPrice = terms.FullPrice(valueOfTime);
        if (!(fullPrice > 0))
        {
            return accepted || !terms.Exists ? Chance.Certain : default;
        }

        Chance chance = curve.Of(fullPrice * perScale, accepted);
        double byTime = terms.Wait * model.TimeScale / fullPrice;
        ReadOnlySpan<int> source = [0, 0, 1, 2];
        ReadOnlySpan<double> factor = [-1, byTime, 1, 1];
        for (int row = 0; row < Core; row++)
        {
            first[row] += factor[row] * chance.First[source[row]];
            for (int column = 0; column < Core; column++)
            {
                second[(Core * row) + column] += factor[row] * factor[column] * chance.Second[(Chance.Size * source[row]) + source[column]];
            }
        }

        // The logarithm of the full price is itself curved in the value of time.
        second[Core + 1] -= byTime * byTime * chance.First[0];
        return chance;
    }
}
