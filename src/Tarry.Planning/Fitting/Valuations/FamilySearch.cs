using Tarry.Planning.Fitting.Likelihoods;

namespace Tarry.Planning.Fitting.Valuations;

/// <summary>One family's fit, which is a result only if it <see cref="HasMaximum"/>.</summary>
internal sealed record Candidate(ValuationModel Model, Summit Summit)
{
    public bool HasMaximum => Summit.Converged && !Model.Family.IsAtLimit(Model.ShapesOf(Summit.Parameters));

    public double LogLikelihood => Summit.Sum.Value;

    public double Aic => 2 * (Model.FreeParameters - LogLikelihood);
}

/// <summary>
/// Fits families to brackets. The long way to each maximum is made on a few thousand merged brackets, and only the last steps on all of
/// them.
/// </summary>
/// <param name="brackets">A customer's stand together.</param>
/// <param name="valuesOfTime">The range in which the value of time must lie; null holds it at 0.</param>
/// <param name="cancellation">Ends the search.</param>
internal sealed class FamilySearch(Bracket[] brackets, (double Low, double High)? valuesOfTime, CancellationToken cancellation)
{
    /// <summary>Families are compared on at most this many brackets.</summary>
    public const int MostCompared = 50_000;
    private const int MostSketched = 1_500, SketchedPerSegment = 100;
    private const double Tie = 1e-4;
    private static readonly double[] Roundings = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];

    private readonly Dictionary<Division, (Bracket[] Sketch, Bracket[] Compared, Bracket[] Exact)> levels = [];
    private readonly (double Cheapest, double Dearest, double Longest) extent = Bracket.Extent(brackets);

    private double TimeScale => extent.Longest > 0 ? extent.Dearest / extent.Longest : 1;

    public static Candidate? Best(IEnumerable<Candidate> candidates) => candidates
        .Where(candidate => candidate.HasMaximum)
        .Aggregate((Candidate?)null, (best, next) => best is null || next.Aic < best.Aic - Tie ? next : best);

    /// <summary>Whether families are compared on merged neighbours, there being too many different offers.</summary>
    public bool ComparesRoughly(Division division) => Levels(division) is var (_, compared, exact) && compared != exact;

    /// <summary>
    /// Likelihoods can be compared only between fits that are <paramref name="mergedAs"/> the same division, by default their own.
    /// </summary>
    public Candidate Fit(Family family, Division division, Division? mergedAs = null)
    {
        var model = new ValuationModel(family, division, TimeScale, valuesOfTime is not null);
        (Bracket[] sketch, Bracket[] compared, _) = Levels(mergedAs ?? division);
        Candidate rough = Climb(model, sketch, Start(model, sketch));

        // A merged sketch can hide a maximum, but not one that is worth the long way on many brackets.
        return sketch == compared || (!rough.HasMaximum && compared.Length > 4 * MostSketched && family.Shapes.Length > 1)
            ? rough
            : Climb(model, compared, rough.HasMaximum ? rough.Summit.Parameters : Start(model, sketch));
    }

    /// <summary>The maximum on the brackets as they are.</summary>
    public Candidate Finish(Candidate candidate) => ComparesRoughly(candidate.Model.Division)
        ? Climb(candidate.Model, Levels(candidate.Model.Division).Exact, candidate.Summit.Parameters)
        : candidate;

    /// <summary>The sums at a fit, with each customer's scores and without any rounding.</summary>
    public LikelihoodSum Scores(Candidate candidate) =>
        new BracketLikelihood(candidate.Model, brackets, 0, cancellation).At(candidate.Summit.Parameters, keepsScores: true);

    private (Bracket[] Sketch, Bracket[] Compared, Bracket[] Exact) Levels(Division division)
    {
        if (!levels.TryGetValue(division, out var level))
        {
            Bracket[] exact = Bracket.Merged(brackets, division, MostCompared) ?? brackets;
            Bracket[] compared = Bracket.Thinned(exact, division, MostCompared);
            levels[division] =
                level = (Bracket.Thinned(compared, division, MostSketched + (SketchedPerSegment * division.Extra)), compared, exact);
        }

        return level;
    }

    /// <summary>A distribution about as wide as the prices, and centred on them.</summary>
    private double[] Start(ValuationModel model, Bracket[] sketch)
    {
        double[] start = new double[model.Size];
        if (valuesOfTime is var (low, high))
        {
            start[model.TimePlace] = Math.Min(low + (0.1 * TimeScale), (low + high) / 2) / TimeScale;
        }

        (double Log, double Weight)[] prices = [.. sketch
            .SelectMany(bracket => new[] { bracket.Accepted, bracket.Declined }.Select(
                terms => (Log: Math.Log(terms.FullPrice(start[model.TimePlace] * TimeScale)), bracket.Weight)))
            .Where(price => double.IsFinite(price.Log))];
        double weight = prices.Sum(price => price.Weight);
        start[0] = prices.Sum(price => price.Weight * price.Log) / weight;
        double spread =
            Math.Clamp(1.5 * Math.Sqrt(prices.Sum(price => price.Weight * Math.Pow(price.Log - start[0], 2)) / weight), 0.01, 1);
        foreach ((int place, Shape shape) in model.Family.Shapes.Index())
        {
            start[1 + place] = shape.Start(spread);
        }

        return start;
    }

    private Candidate Climb(ValuationModel model, Bracket[] data, double[] start)
    {
        double[] roundings = model.Family == Family.Uniform ? Roundings : [0];
        Summit? summit = null;
        if (valuesOfTime is var (low, high))
        {
            // Merged brackets allow values of time that the real ones rule out.
            double margin = (Math.Min(high, low + TimeScale) - low) / 20;
            start = [.. start];
            start[model.TimePlace] =
                Math.Clamp(start[model.TimePlace], low > 0 ? (low + margin) / TimeScale : 0, (high - margin) / TimeScale);
        }

        foreach (double rounding in roundings)
        {
            var likelihood = new BracketLikelihood(model, data, rounding, cancellation);
            summit = Newton.Climb(likelihood, summit?.Parameters ?? start);
            for (double widening = 0.002; !double.IsFinite(summit.Sum.Value) && widening < 20; widening *= 3)
            {
                summit = Newton.Climb(likelihood, Widened(model, summit.Parameters, widening));
            }
        }

        return new Candidate(model, summit ?? throw new InvalidOperationException("Every family is climbed at least once."));
    }

    /// <summary>Moves a start under which some answer has no chance towards a distribution that covers more.</summary>
    private static double[] Widened(ValuationModel model, double[] parameters, double by)
    {
        double[] wider = [.. parameters];
        wider[0] += model.Family == Family.Uniform || model.Family.Shapes.Length != 1 ? by : 0;
        foreach ((int place, Shape shape) in model.Family.Shapes.Index())
        {
            wider[1 + place] += (shape.Start(2) - wider[1 + place]) * Math.Min(1, by);
        }

        return wider;
    }
}
