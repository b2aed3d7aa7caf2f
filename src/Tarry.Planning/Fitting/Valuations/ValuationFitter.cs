using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting.Likelihoods;

namespace Tarry.Planning.Fitting.Valuations;

/// <summary>What a valuation is fitted to.</summary>
/// <param name="Brackets">A customer's stand together.</param>
/// <param name="FirstAnswers">The answers to prices that no earlier answer led to, which alone can be set against the fitted curve.</param>
internal sealed record BracketSample(Bracket[] Brackets, Bracket[] FirstAnswers)
{
    /// <summary>The range in which to fit the value of time; null where the prices are full prices already.</summary>
    public (double Low, double High)? ValuesOfTime { get; init; }

    /// <summary>The standard error of the value of time that went into those full prices.</summary>
    public double InheritedError { get; init; }
}

/// <summary>Chooses the segments and the family, and gives the chosen fit its intervals.</summary>
internal static class ValuationFitter
{
    // A log likelihood this near 0 means that every answer is foretold.
    private const double Certainty = -1e-3;

    /// <exception cref="BadInputException">No family's likelihood has a maximum.</exception>
    public static ValuationFit Fit(
        OfferLog log, BracketSample evidence, Division possible, FitOptions options, FitWarnings warnings, CancellationToken cancellation)
    {
        var search = new FamilySearch(evidence.Brackets, evidence.ValuesOfTime, cancellation);
        Family[] families = options.Family is { } name ? [Family.Named(name)] : [.. Family.All];
        Division Supported(Division most, Family family) =>
            Segments.Choose(
                most, fewer => search.Fit(family, fewer, mergedAs: most) is { HasMaximum: true } fit ? fit.LogLikelihood : null);

        // Under the wrong family, zones with different prices seem to differ. So what passes under the first is tested again under the
        // best.
        Division screened = Supported(possible, families[0]);
        Candidate[] candidates = [.. families.Select(family => search.Fit(family, screened))];
        Division division = FamilySearch.Best(candidates)?.Model.Family is { } leader && leader != families[0]
            ? Supported(screened, leader)
            : screened;
        candidates = division == screened ? candidates : [.. families.Select(family => search.Fit(family, division))];
        if (candidates.Any(candidate => candidate.LogLikelihood > Certainty))
        {
            throw Identification.Refusal(
                log, "Price and wait foretell every answer, which shows where valuations lie but not how they are spread",
                "Gather more offers.");
        }

        for (List<Candidate> left = [.. candidates]; FamilySearch.Best(left) is { } best; left.Remove(best))
        {
            if (search.Finish(best) is { HasMaximum: true } finished && Summarise(search, finished, evidence) is var (exact, covariance))
            {
                FamilyScore[] scores =
                [
                    .. candidates.Select(candidate => Score(
                        candidate == best && !search.ComparesRoughly(division) ? exact : candidate, left.Contains(candidate))),
                ];
                scores = [.. scores.OrderBy(score => score.Family != best.Model.Family.Name).ThenBy(score => score.Aic ?? double.MaxValue)];
                var fit = new ValuationFit(exact, evidence.Brackets, covariance, Rivals(left, best))
                {
                    Families = scores,
                    FamiliesAreRough = search.ComparesRoughly(division),
                };
                Compare(fit, evidence, log, warnings);
                return fit;
            }
        }

        throw options.Family is null
            ? Identification.Refusal(
                log, "The likelihood has no maximum in any family", "Gather more offers, over a wider range of prices.")
            : new BadInputException(
                $"The likelihood has no maximum in the {options.Family} family: the offers leave its parameters open, "
                    + "or drive them to a limit.",
                "Choose another family, or leave out --family.",
                file: log.Name);
    }

    /// <summary>The other families that are not ruled out, each with its Akaike weight.</summary>
    private static (Candidate, double)[] Rivals(List<Candidate> candidates, Candidate best)
    {
        (Candidate Fit, double Odds)[] all =
            [.. candidates.Where(fit => fit.HasMaximum).Select(fit => (fit, Math.Exp((best.Aic - fit.Aic) / 2)))];
        return
        [
            .. all.Where(entry => entry.Fit != best && entry.Odds > 1e-4)
                .Select(entry => (entry.Fit, entry.Odds / all.Sum(other => other.Odds))),
        ];
    }

    private static FamilyScore Score(Candidate candidate, bool isUsable) => candidate.HasMaximum && isUsable
        ? new(candidate.Model.Family.Name, candidate.Model.FreeParameters, candidate.LogLikelihood, candidate.Aic)
        : new(candidate.Model.Family.Name, candidate.Model.FreeParameters, null, null);

    private static (Candidate, Covariance)? Summarise(FamilySearch search, Candidate fit, BracketSample evidence)
    {
        ValuationModel model = fit.Model;
        bool isUniform = model.Family == Family.Uniform, isClustered = Array.Exists(evidence.Brackets, bracket => bracket.Customer >= 0);
        LikelihoodSum sum = isUniform || isClustered ? search.Scores(fit) : fit.Summit.Sum;
        int[] fitted = [.. Enumerable.Range(0, model.Size).Where(place => place != model.TimePlace || model.FitsTime)];

        // Second derivatives miss the uniform family's corners, and need not be positive at a bound; the scores' variance estimates the
        // same matrix.
        double[,] information = isUniform && !isClustered ? sum.ScoreProducts : sum.Information;
        information = new Cholesky(information, fitted).Redundant is null ? information : search.Scores(fit).ScoreProducts;
        var factor = new Cholesky(information, fitted);
        if (factor.Redundant is not null || !double.IsFinite(sum.Value))
        {
            return null;
        }

        Covariance covariance = Covariance.Of(factor, isClustered ? sum : null);
        double[] pull =
        [
            .. Enumerable.Range(0, model.Size)
                .Select(place => -information[place, model.TimePlace] * evidence.InheritedError / model.TimeScale),
        ];
        double[] movement = factor.Solve(pull);
        movement[model.TimePlace] = evidence.InheritedError / model.TimeScale;
        return (fit with { Summit = fit.Summit with { Sum = sum } }, covariance.Inheriting(movement));
    }

    private static void Compare(ValuationFit fit, BracketSample evidence, OfferLog log, FitWarnings warnings)
    {
        double valueOfTime = fit.ValueOfTime?.Value ?? 0;
        (double, bool, double) Answer(Bracket bracket)
        {
            double fullPrice = (bracket.Accepted.Exists ? bracket.Accepted : bracket.Declined)
                .FullPrice(valueOfTime) / fit.ScaleOf(bracket);
            return log.Side == OfferSide.Provider
                ? (fullPrice, !bracket.Accepted.Exists, fit.Distribution.Cdf(fullPrice))
                : (fullPrice, bracket.Accepted.Exists, fit.Distribution.Survival(fullPrice));
        }

        Bracket[] answers = evidence.FirstAnswers;
        fit.Acceptance = AcceptanceBins.Bin(Array.ConvertAll(answers, Answer), log.HasCounts ? place => (long)answers[place].Weight : null);
        if (AcceptanceBins.Misfit(fit.Acceptance) is { } bin)
        {
            warnings.Add($"The {fit.Family} fit misses the offers by more than chance: near {Format.Money(bin.FullPrice, log.Currency)} it "
                + $"expects {Format.Percent(bin.Fitted)} to accept, "
                + $"and {Format.Percent(bin.Observed)} did. Its intervals take the family to be right, so they are too narrow.");
        }
    }
}
