using System.Runtime.InteropServices;
using Tarry.Logs.Offers;

namespace Tarry.Planning.Fitting.Valuations;

/// <summary>A price and its wait. The price is NaN where there is no such offer.</summary>
internal readonly record struct Terms(double Price, double Wait)
{
    public static Terms None => new(double.NaN, 0);

    public bool Exists => !double.IsNaN(Price);

    public double FullPrice(double valueOfTime) => Price + (valueOfTime * Wait);
}

/// <summary>What is known of one value: it is at least the full price of what was accepted, and below that of what was declined.</summary>
internal readonly record struct Bracket(Terms Accepted, Terms Declined, int Zone, int Band)
{
    /// <summary>How many customers it stands for.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Set where a customer has several brackets, which are then not independent.</summary>
    public int Customer { get; init; } = -1;

    /// <summary>Further offers to the customer, of which the value of time decides whether they bound her value more closely.</summary>
    public Offer[]? Others { get; init; }

    public static Bracket Of(in Offer offer) => offer.Accepted
        ? new(new Terms(offer.Price, offer.Wait), Terms.None, offer.Zone, Segments.BandOf(offer.Hour)) { Weight = offer.Count }
        : new(Terms.None, new Terms(offer.Price, offer.Wait), offer.Zone, Segments.BandOf(offer.Hour)) { Weight = offer.Count };

    /// <summary>For several answers from one value.</summary>
    public static Bracket Of(Offer[] answers)
    {
        Bracket closest = (Of(answers[0]) with { Others = answers }).Closest(0);
        Offer[] others =
            Array.FindAll(answers, offer => offer.Accepted ? offer.Wait > closest.Accepted.Wait : offer.Wait < closest.Declined.Wait);
        return closest with { Others = others.Length > 0 ? others : null };
    }

    /// <summary>Merges brackets that are the same into at most <paramref name="most"/>; null if there are more.</summary>
    public static Bracket[]? Merged(Bracket[] brackets, Division division, int most) => Merge(brackets, division, most, terms => terms);

    /// <summary>
    /// Merges neighbours, at their mean, on the finest grid that leaves at most <paramref name="most"/>, or else on the coarsest.
    /// </summary>
    public static Bracket[] Thinned(Bracket[] brackets, Division division, int most)
    {
        const int CoarsestSteps = 16, PriceStepsPerWaitStep = 8;
        if (brackets.Length <= most)
        {
            return brackets;
        }

        // Brackets with further offers cannot be merged, so every so-manyth stands for the rest.
        int every = 1 + (brackets.Count(bracket => bracket.Others is not null) / most), seen = 0;
        brackets = every == 1 ? brackets : [.. brackets
            .Where(bracket => bracket.Others is null || seen++ % every == 0)
            .Select(bracket => bracket.Others is null ? bracket : bracket with { Weight = bracket.Weight * every })];
        (double cheapest, double dearest, double longest) = Extent(brackets);
        double span = Math.Log(dearest / cheapest) + double.Epsilon;
        double perGroup = (double)most / (division.Zones.Groups.Count * division.Hours.Groups.Count);
        for (double steps = longest > 0 ? Math.Sqrt(perGroup * PriceStepsPerWaitStep / 2) : perGroup / 2; ; steps /= 2)
        {
            double priceSteps = Math.Max(steps, CoarsestSteps), perWait = longest > 0 ? priceSteps / PriceStepsPerWaitStep / longest : 0;
            Terms Cell(Terms terms) =>
                new(Math.Floor(Math.Log(terms.Price / cheapest) / span * priceSteps), Math.Floor(terms.Wait * perWait));
            if (Merge(brackets, division, steps <= CoarsestSteps ? int.MaxValue : most, Cell) is { } merged)
            {
                return merged;
            }
        }
    }

    /// <summary>The least price above 0, the greatest, and the longest wait.</summary>
    public static (double Cheapest, double Dearest, double Longest) Extent(Bracket[] brackets)
    {
        (double Cheapest, double Dearest, double Longest) extent = (double.MaxValue, 0, 0);
        foreach (Bracket bracket in brackets)
        {
            foreach (Terms terms in (ReadOnlySpan<Terms>)[bracket.Accepted, bracket.Declined])
            {
                extent = terms.Price > 0
                    ? (Math.Min(extent.Cheapest, terms.Price), Math.Max(extent.Dearest, terms.Price), Math.Max(extent.Longest, terms.Wait))
                    : extent;
            }
        }

        return extent;
    }

    public Bracket Closest(double valueOfTime)
    {
        (Terms accepted, Terms declined) = (Accepted, Declined);
        foreach (Offer offer in Others ?? [])
        {
            var terms = new Terms(offer.Price, offer.Wait);
            accepted = offer.Accepted && !(terms.FullPrice(valueOfTime) <= accepted.FullPrice(valueOfTime)) ? terms : accepted;
            declined = !offer.Accepted && !(terms.FullPrice(valueOfTime) >= declined.FullPrice(valueOfTime)) ? terms : declined;
        }

        return this with { Accepted = accepted, Declined = declined };
    }

    private static Bracket[]? Merge(Bracket[] brackets, Division division, int most, Func<Terms, Terms> cellOf)
    {
        static Terms Towards(Terms mean, Terms next, double share) =>
            new(mean.Price + (share * (next.Price - mean.Price)), mean.Wait + (share * (next.Wait - mean.Wait)));
        Dictionary<(Terms, Terms, int, int), int> places = [];
        List<Bracket> merged = [];
        foreach (Bracket bracket in brackets)
        {
            if (bracket.Others is not null)
            {
                merged.Add(bracket);
                continue;
            }

            int zone = division.Zones.GroupOf(bracket.Zone);
            var key = (cellOf(bracket.Accepted), cellOf(bracket.Declined), zone, division.Hours.GroupOf(bracket.Band));
            ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, key, out bool isKnown);
            if (isKnown)
            {
                Bracket mean = merged[place];
                double weight = mean.Weight + bracket.Weight, share = bracket.Weight / weight;
                merged[place] = mean with
                {
                    Accepted = Towards(mean.Accepted, bracket.Accepted, share),
                    Declined = Towards(mean.Declined, bracket.Declined, share),
                    Weight = weight,
                };
            }
            else if (places.Count > most)
            {
                return null;
            }
            else
            {
                place = merged.Count;
                merged.Add(bracket with { Customer = -1 });
            }
        }

        return [.. merged];
    }
}
