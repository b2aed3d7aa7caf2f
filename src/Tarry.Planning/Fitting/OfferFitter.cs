using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting.Choices;
using Tarry.Planning.Fitting.Instruments;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Fitting;

/// <summary>Fits demand to a log of offers by maximum likelihood.</summary>
internal static class OfferFitter
{
    private const int FewAnswers = 15;

    /// <exception cref="BadInputException">The offers cannot identify demand.</exception>
    public static OfferFit Fit(OfferLog log, FitOptions options, CancellationToken cancellation = default)
    {
        var warnings = new FitWarnings(log.Warnings);
        bool isInstrumented = log.InstrumentNames.Count > 0;
        TripLengths? lengths = isInstrumented && !log.HasMenus ? null : TripLengths.Of(log);
        bool hasSignsOfDemand = log.Offers.Any(offer => offer.Wait > 0 || offer.Time > 0);
        PriceResponse? response = (isInstrumented, hasSignsOfDemand) switch
        {
            (true, _) => PriceResponse.Of(log, lengths, QuoteSample.UsualWeekend),
            (_, true) => PriceResponse.Screen(log, lengths),
            _ => null,
        };
        OfferFit fit =
            Empty(lengths is null ? log : log.Restated((offer, _) => offer with { Price = lengths.ForAverageTrip(offer) }), options);
        if (lengths is not null)
        {
            CheckLengths(log, lengths, warnings);
        }

        if (isInstrumented)
        {
            return FitByInstruments(fit, response, warnings, cancellation);
        }

        if (Confounding.OfPrices(log, response) is { } confounding)
        {
            warnings.AddGrave(confounding);
        }

        return Complete(response is { WaitsFollowDemand: true } ? WithValueOfTime(fit, response) : fit, warnings, cancellation);
    }

    private static OfferFit Empty(OfferLog log, FitOptions options)
    {
        IReadOnlyList<Offer> offers = log.Offers;
        double count = offers.Sum(offer => (double)offer.Count);
        double meanPrice = offers.Sum(offer => offer.Count * offer.Price) / count;
        var prices = new PriceRange(offers.Min(offer => offer.Price), offers.Max(offer => offer.Price), meanPrice);
        return new OfferFit(log, options, prices, offers.Sum(offer => offer.Count * offer.Wait) / count);
    }

    private static void CheckLengths(OfferLog log, TripLengths lengths, FitWarnings warnings)
    {
        warnings.Add(lengths.Warning);
        if (!lengths.PricesVaryOtherwise)
        {
            // A menu's options still show how price is traded against the rest.
            warnings.AddGrave(log.HasMenus
                ? $"{TripLengths.NoVariation}, so the offers hardly identify demand."
                : throw Identification.Refusal(log, TripLengths.NoVariation));
        }
    }

    /// <summary>Each single offer is restated as the average trip's, at the price that the instruments alone would have given it.</summary>
    private static OfferFit FitByInstruments(OfferFit fit, PriceResponse? response, FitWarnings warnings, CancellationToken cancellation)
    {
        OfferLog log = fit.Log;
        if (response is null or { FirstStage.Strength: 0 })
        {
            throw Identification.Refusal(log, "Within a zone and hour, the instruments or the prices never vary");
        }

        var elasticity = ElasticityFit.Of(response.Elasticity, log.InstrumentNames, response.FirstStage, response.AndersonRubin());
        if ((Confounding.OfInstruments(log, response) ?? elasticity.Warning) is { } warning)
        {
            warnings.Add(warning);
        }

        if (elasticity.Strength < FirstStage.LeastStrength || response.RisesWithWaits())
        {
            return fit with { Elasticity = elasticity with { Estimate = null }, DemandWarnings = warnings.All, IsInconclusive = true };
        }

        if (log.HasMenus || log.Repeats == Repeats.Bound)
        {
            warnings.Add("Only the elasticity rests on the instruments. The other figures take all variation in price to be at random.");
            return Complete(fit with { Elasticity = elasticity }, warnings, cancellation);
        }

        double[] prices = new double[log.Offers.Count];
        foreach ((int row, int place) in response.Sample.Places.Index())
        {
            prices[place] = fit.Prices.Mean * Math.Exp(response.Shift[row]);
        }

        fit = Empty(log.Restated((offer, place) => offer with { Price = prices[place] }), fit.Options) with { Elasticity = elasticity };
        return Complete(WithValueOfTime(fit, response), warnings, cancellation);
    }

    private static OfferFit WithValueOfTime(OfferFit fit, PriceResponse response)
    {
        if (fit.Log is not { HasMenus: false, HasCounts: false, Repeats: not Repeats.Bound, WaitUnit: { } unit })
        {
            return fit;
        }

        // Left to vary, the waits would pass their link with keen customers on to the valuation.
        Interval? cost = response.CostOfAMinute?.Times(unit.Seconds / 60);
        return fit with
        {
            Log = fit.Log.Restated((offer, _) => offer with { Wait = fit.MeanWait }),
            HeldValueOfTime = cost,
            HoldsWait = true,
        };
    }

    private static OfferFit Complete(OfferFit fit, FitWarnings warnings, CancellationToken cancellation)
    {
        (OfferLog log, FitOptions options, PriceRange prices, _) = fit;
        Division possible = Identification.Candidates(log, options, warnings);
        bool isLogit = log.HasMenus || (log.ExtraNames.Count > 0 && fit.Elasticity is null);
        if (isLogit && log.Side == OfferSide.Provider)
        {
            throw new BadInputException(
                "Offers of pay take extra columns only beside an instrument.", "Leave out --extra.", file: log.Name);
        }

        fit = isLogit ? FitMenus(fit, possible, warnings, cancellation) : FitSingleOffers(fit, possible, warnings, cancellation);
        warnings.AddRange(Doubts(fit));
        return fit with
        {
            DemandWarnings = warnings.All,
            IsInconclusive = warnings.AreGrave,
            BestPrice = fit.Valuation is { } valuation && log.Side == OfferSide.Customer
                ? BestPrice.Find(valuation, prices, fit.CostOfMeanWait, options.Cost, log.Currency)
                : null,
        };
    }

    private static OfferFit FitSingleOffers(OfferFit fit, Division possible, FitWarnings warnings, CancellationToken cancellation)
    {
        // A provider who declines has a reservation wage above the pay, just as a customer who accepts has a value above the price.
        OfferLog log = fit.Log.Side == OfferSide.Provider
            ? fit.Log.Restated((offer, _) => offer with { Accepted = !offer.Accepted })
            : fit.Log;
        RowGroups customers = Quotes.ByCustomer(log);
        bool bounds = log.Repeats == Repeats.Bound;
        double heldCost = fit.HeldValueOfTime?.Value * fit.MeanWait ?? 0;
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
                Offer offer = log.Offers[row] with { Price = log.Offers[row].Price + heldCost };
                brackets.Add(Bracket.Of(offer) with { Customer = rows.Length > 1 ? customer : -1 });
            }
        }

        Bracket[] all = [.. brackets];
        IReadOnlyList<Offer> first = bounds
            ? [.. Enumerable.Range(0, customers.Count).Select(customer => log.Offers[customers[customer][0]])]
            : log.Offers;
        bool hasBrackets = Array.Exists(all, bracket => bracket.Accepted.Exists && bracket.Declined.Exists);
        bool showsTime = Identification.CheckOffers(log, first, possible, hasBrackets, fit.HoldsWait, warnings);
        var evidence = new BracketSample(all, bounds ? [.. first.Select(offer => Bracket.Of(offer))] : all)
        {
            ValuesOfTime = showsTime ? log.FittingValuesOfTime : null,
            InheritedError = fit.HeldValueOfTime?.StandardError ?? 0,
        };
        return fit with { Valuation = ValuationFitter.Fit(log, evidence, possible, fit.Options, warnings, cancellation) };
    }

    private static OfferFit FitMenus(OfferFit fit, Division possible, FitWarnings warnings, CancellationToken cancellation)
    {
        var choices = new ChoiceFitter(fit.Log, possible, fit.Options, warnings, cancellation);
        fit = fit with { Choice = choices.Fit };
        if (choices.Fit is { Decline: null, IsAmongBuyers: false })
        {
            warnings.Add("Every customer chose an option, so the offers show how price is traded against the rest, "
                + "but cannot identify the valuation. Include quotes that were declined to fit it.");
            return fit;
        }

        try
        {
            BracketSample evidence = choices.AsSingleOffers();
            var doubts = new FitWarnings([]);
            Identification.CheckFullPrices(fit.Log, evidence.Brackets, possible, doubts);
            fit = fit with { Valuation = ValuationFitter.Fit(fit.Log, evidence, possible, fit.Options, doubts, cancellation) };
            warnings.Add(doubts);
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
        long taken = log.Offers.Sum(offer => offer.Accepted ? (long)offer.Count : 0);
        long declined = log.Answers - taken;
        if (fit.Valuation is not null && Math.Min(taken, declined) < FewAnswers)
        {
            yield return $"With only {Format.Number(taken)} accepted and {Format.Number(declined)} declined, "
                + "the fit and its intervals are rough.";
        }

        if (fit is { Valuation: not null, Choice: null, ValueOfTime: null }
            && log.Offers.Select(offer => offer.Price).Distinct().Take(3).Count() == 2)
        {
            yield return "There are only two prices, which most families fit equally well. The shape of demand between and beyond them is "
                + "an assumption.";
        }

        if (fit is { HoldsWait: true, ValueOfTime: null })
        {
            yield return "The offers show no cost of waiting, so the valuation is net of the usual wait.";
        }
        else if (fit.ValueOfTime is { Value: <= 0 })
        {
            yield return "Acceptance does not fall as the wait grows, so the offers show no cost of waiting. "
                + "Waits may have been longer where customers were keener.";
        }
        else if (fit.ValueOfTime is { Low: <= 0 })
        {
            yield return "The value of time cannot be told from 0. Gather more offers, or vary the wait more widely.";
        }
    }
}
