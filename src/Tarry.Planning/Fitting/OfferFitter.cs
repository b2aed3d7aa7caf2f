using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting.Choices;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Fitting;

/// <summary>Fits demand to a log of offers by maximum likelihood.</summary>
internal static class OfferFitter
{
    private const int FewAnswers = 15;

    /// <exception cref="BadInputException">The offers cannot identify demand.</exception>
    public static OfferFit Fit(OfferLog log, FitOptions options, CancellationToken cancellation = default)
    {
        List<string> warnings = [.. log.Warnings];
        if (TripLengths.Of(log) is not { } lengths)
        {
            return Complete(Empty(log, options), warnings, cancellation);
        }

        const string NoVariation = TripLengths.NoVariation;
        OfferFit empty = Empty(log.Repriced(lengths.ForAverageTrip), options);
        warnings.Add(lengths.Warning);
        try
        {
            if (!lengths.PricesVaryOtherwise)
            {
                // A menu's options still show how price is traded against the rest.
                warnings.Add(log.HasMenus ? $"{NoVariation}, so {Identification.HardlyIdentify}." : throw Identification.Refusal(log, NoVariation));
            }

            return Complete(empty, warnings, cancellation);
        }
        catch (BadInputException fault) when (options.MayBeEmpty)
        {
            return empty with { DemandWarnings = [.. log.Warnings, fault.Message] };
        }
    }

    private static OfferFit Empty(OfferLog log, FitOptions options)
    {
        IReadOnlyList<Offer> offers = log.Offers;
        var prices = new PriceRange(offers.Min(offer => offer.Price), offers.Max(offer => offer.Price), offers.Average(offer => offer.Price));
        return new OfferFit(log, options, prices, offers.Average(offer => offer.Wait));
    }

    private static OfferFit Complete(OfferFit fit, List<string> warnings, CancellationToken cancellation)
    {
        (OfferLog log, FitOptions options, PriceRange prices, _) = fit;
        Division possible = Identification.Candidates(log, options, warnings);
        fit = log.HasMenus || log.ExtraNames.Count > 0 ? FitMenus(fit, possible, warnings, cancellation) : FitSingleOffers(fit, possible, warnings, cancellation);
        warnings.AddRange(Doubts(fit));

        return fit with
        {
            DemandWarnings = warnings,
            BestPrice = fit.Valuation is { } valuation
                ? BestPrice.Find(valuation, prices, fit.CostOfMeanWait, options.Cost, log.Currency)
                : null,
        };
    }

    private static OfferFit FitSingleOffers(OfferFit fit, Division possible, List<string> warnings, CancellationToken cancellation)
    {
        OfferLog log = fit.Log;
        RowGroups customers = Quotes.ByCustomer(log);
        bool bounds = log.Repeats == Repeats.Bound;
        List<Bracket> brackets = new(bounds ? customers.Count : log.Quotes);
        for (int customer = 0; customer < customers.Count; customer++)
        {
            ReadOnlySpan<int> rows = customers[customer];
            if (bounds && rows.Length > 1)
            {
                brackets.Add(Bracket.Of(Array.ConvertAll(rows.ToArray(), row => log.Offers[row])));
                continue;
            }

            foreach (int row in rows)
            {
                brackets.Add(Bracket.Of(log.Offers[row]) with { Customer = rows.Length > 1 ? customer : -1 });
            }
        }

        Bracket[] all = [.. brackets];
        IReadOnlyList<Offer> first = bounds ? [.. Enumerable.Range(0, customers.Count).Select(customer => log.Offers[customers[customer][0]])] : log.Offers;
        bool hasBrackets = Array.Exists(all, bracket => bracket.Accepted.Exists && bracket.Declined.Exists);
        bool showsTime = Identification.CheckOffers(log, first, possible, hasBrackets, warnings);
        var evidence = new Evidence(all, bounds ? [.. first.Select(offer => Bracket.Of(offer))] : all) { ValuesOfTime = showsTime ? log.FittingValuesOfTime : null };
        return fit with { Valuation = ValuationFitter.Fit(log, evidence, possible, fit.Options, warnings, cancellation) };
    }

    private static OfferFit FitMenus(OfferFit fit, Division possible, List<string> warnings, CancellationToken cancellation)
    {
        var choices = new ChoiceFitter(fit.Log, possible, fit.Options, warnings, cancellation);
        fit = fit with { Choice = choices.Fit };
        if (choices.Fit is { Decline: null, IsAmongBuyers: false })
        {
            warnings.Add("Every customer chose an option, so the offers show how price is traded against the rest, but cannot identify the valuation. Include quotes that were declined to fit it.");
            return fit;
        }

        try
        {
            Evidence evidence = choices.AsSingleOffers();
            List<string> doubts = [];
            Identification.CheckFullPrices(fit.Log, evidence.Brackets, possible, doubts);
            fit = fit with { Valuation = ValuationFitter.Fit(fit.Log, evidence, possible, fit.Options, doubts, cancellation) };
            warnings.AddRange(doubts.Except(warnings).ToArray());
        }
        catch (BadInputException fault)
        {
            warnings.Add($"The choices among options are fitted, but no valuation. {fault.Cause} {fault.Remedy}");
        }

        return fit;
    }

    private static IEnumerable<string> Doubts(OfferFit fit)
    {
        OfferLog log = fit.Log;
        int taken = log.Offers.Count(offer => offer.Accepted), declined = log.Quotes - taken;
        if (fit.Valuation is not null && Math.Min(taken, declined) < FewAnswers)
        {
            yield return $"With only {Format.Number(taken)} accepted and {Format.Number(declined)} declined, the fit and its intervals are rough.";
        }

        if (fit is { Valuation: not null, Choice: null, ValueOfTime: null } && log.Offers.Select(offer => offer.Price).Distinct().Take(3).Count() == 2)
        {
            yield return "There are only two prices, which most families fit equally well. The shape of demand between and beyond them is an assumption.";
        }

        if (fit.ValueOfTime is { Value: <= 0 })
        {
            yield return "Acceptance does not fall as the wait grows, so the offers show no cost of waiting. Waits may have been longer where customers were keener.";
        }
        else if (fit.ValueOfTime is { Low: <= 0 })
        {
            yield return "The value of time cannot be told from 0. Gather more offers, or vary the wait more widely.";
        }
    }
}
