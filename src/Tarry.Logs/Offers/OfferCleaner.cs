using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>
/// The rules that judge a row by the other rows. They go by what was offered and not by the answer, which would bias a fit.
/// </summary>
internal static class OfferCleaner
{
    public const int MostOptions = 500;
    private const double WildFactor = 100;

    /// <summary>Rows without a price cannot be used, but the user must know if they are mostly of one answer.</summary>
    public static void WarnOfMissingPrices(ReadOnlySpan<OfferRow> rows, List<string> warnings)
    {
        static bool? LacksPrice(OfferRow row) => row switch
        {
            { Drop: OfferDrop.NoPrice or OfferDrop.UnreadableNumber } => true,
            _ => IsOffer(row) ? false : null,
        };
        if (Gaps.Of(rows, LacksPrice) is { FollowAnswer: true } gaps)
        {
            warnings.Add($"The price is missing for {gaps}. Leaving those rows out biases the fit: fill in the price that was quoted.");
        }
    }

    /// <summary>Leaves out rows without a wait, or else sets all waits to 0. Says whether waits are kept.</summary>
    public static bool SettleWaits(Span<OfferRow> rows, bool hasColumn, List<string> warnings)
    {
        Gaps gaps = Gaps.Of(rows, row => IsOffer(row) ? double.IsNaN(row.Offer.Wait) : null);
        bool keeps = hasColumn && gaps.Share < 1 && !gaps.FollowAnswer;
        if (hasColumn && !keeps && gaps.Share > 0)
        {
            warnings.Add(gaps.Share == 1
                ? "The column of waits is empty, so there is no value of time."
                : $"The wait is missing for {gaps}. Leaving those rows out would bias the fit, so waits are not used. "
                    + "Fill in the wait that was quoted to fit a value of time.");
        }

        foreach (ref OfferRow row in rows)
        {
            row.Offer.Wait = keeps ? row.Offer.Wait : 0;
            row.Drop = IsOffer(row) && double.IsNaN(row.Offer.Wait) ? OfferDrop.NoWait : row.Drop;
        }

        return keeps;
    }

    /// <summary>One accepted price of 99999 would set the whole tail.</summary>
    public static void DropWildValues(Span<OfferRow> rows)
    {
        double dearest = WildFactor * Quantile(rows, offer => offer.Price, 0.9);
        double longest = WildFactor * Quantile(rows, offer => offer.Wait, 0.9);
        foreach (ref OfferRow row in rows)
        {
            row.Drop = !IsOffer(row) ? row.Drop
                : row.Offer.Price > dearest ? OfferDrop.ImpossiblePrice
                : row.Offer.Wait < 0 || row.Offer.Wait > longest ? OfferDrop.ImpossibleWait
                : OfferDrop.None;
        }
    }

    /// <summary>Of the amounts above 0, from an even sample of the rows; 0 if there are none.</summary>
    public static double Quantile(ReadOnlySpan<OfferRow> rows, Func<Offer, double> amount, double share)
    {
        const int Sampled = 20_000;
        List<double> amounts = [];
        foreach (ref readonly OfferRow row in rows)
        {
            if (IsOffer(row) && amount(row.Offer) is > 0 and double value)
            {
                amounts.Add(value);
            }
        }

        int count = Math.Min(amounts.Count, Sampled);
        double[] sample = [.. Enumerable.Range(0, count).Select(index => amounts[(int)((long)index * amounts.Count / count)])];
        Array.Sort(sample);
        return count == 0 ? 0 : sample[(int)(share * (count - 1))];
    }

    /// <summary>
    /// A quote is used whole or not at all, since a choice means nothing without the options passed over. Returns how many offers remain.
    /// </summary>
    public static int SettleQuote(Span<OfferRow> rows, ReadOnlySpan<int> quote)
    {
        int chosen = 0, offers = 0;
        bool isIncomplete = false;
        for (int place = 0; place < quote.Length; place++)
        {
            ref OfferRow row = ref rows[quote[place]];

            // A table with a row for every option leaves blank those that were not on offer.
            row.Drop = quote.Length > 1 && row is { Drop: OfferDrop.NoPrice, Offer: { Accepted: false, Wait: double.NaN } }
                ? OfferDrop.NotAvailable
                : row.Drop;
            for (int earlier = 0; earlier < place && row.Drop == OfferDrop.None; earlier++)
            {
                row.Drop = rows[quote[earlier]].Drop == OfferDrop.None && IsCopy(row.Offer, rows[quote[earlier]].Offer)
                    ? OfferDrop.Duplicate
                    : OfferDrop.None;
            }

            isIncomplete |= row.Drop is not (OfferDrop.None or OfferDrop.Duplicate or OfferDrop.NotAvailable);
            chosen += row.Drop == OfferDrop.None && row.Offer.Accepted ? 1 : 0;
            offers += IsOffer(row) ? 1 : 0;
        }

        OfferDrop verdict = isIncomplete || offers == 0 ? OfferDrop.IncompleteQuote : chosen > 1 ? OfferDrop.SeveralChosen : OfferDrop.None;
        foreach (int place in quote)
        {
            rows[place].Drop = rows[place].Drop == OfferDrop.None ? verdict : rows[place].Drop;
        }

        return verdict == OfferDrop.None ? offers : 0;
    }

    /// <summary>No valuation is below 0, so these have no chance under any distribution. Those accepted tell nothing either way.</summary>
    public static void DropFreeDeclines(Span<OfferRow> rows)
    {
        foreach (ref OfferRow row in rows)
        {
            row.Drop = IsOffer(row) && row.Offer is { Price: 0, Wait: 0, Accepted: false } ? OfferDrop.DeclinedFree : row.Drop;
        }
    }

    /// <summary>Likewise, no reservation wage is below 0.</summary>
    public static void DropUnpaidAcceptances(Span<OfferRow> rows)
    {
        foreach (ref OfferRow row in rows)
        {
            row.Drop = IsOffer(row) && row.Offer is { Price: 0, Accepted: true } ? OfferDrop.AcceptedUnpaid : row.Drop;
        }
    }

    public static bool IsOffer(in OfferRow row) => row.Drop == OfferDrop.None && !row.IsDeclineOption;

    // Two nameless options may well be alike.
    private static bool IsCopy(in Offer first, in Offer second) =>
        (first.Option, first.Price, first.Wait, first.Accepted) == (second.Option, second.Price, second.Wait, second.Accepted)
            && first.Option >= 0;

    /// <summary>How many declined and accepted offers there are, and how many of each lack a value.</summary>
    private readonly record struct Gaps(double Declined, double DeclinedLacking, double Accepted, double AcceptedLacking)
    {
        // Standard errors between the two shares; chance gives more in one log of a thousand.
        private const double TellingGap = 3.3;

        public double Share => (DeclinedLacking + AcceptedLacking) / (Declined + Accepted);

        public bool FollowAnswer => (DeclinedLacking > 0 && DeclinedLacking == Declined)
            || Math.Abs((DeclinedLacking / Declined) - (AcceptedLacking / Accepted)) > TellingGap * Math.Sqrt(
                Share * (1 - Share) * ((1 / Declined) + (1 / Accepted)));

        /// <summary><paramref name="lacks"/> is null for a row that does not count.</summary>
        public static Gaps Of(ReadOnlySpan<OfferRow> rows, Func<OfferRow, bool?> lacks)
        {
            Span<double> counts = stackalloc double[4];
            foreach (ref readonly OfferRow row in rows)
            {
                if (lacks(row) is { } isLacking)
                {
                    counts[row.Offer.Accepted ? 2 : 0]++;
                    counts[row.Offer.Accepted ? 3 : 1] += isLacking ? 1 : 0;
                }
            }

            return new Gaps(counts[0], counts[1], counts[2], counts[3]);
        }

        public override string ToString() =>
            $"{Format.Percent(DeclinedLacking / Declined)} of declined offers and "
                + $"{Format.Percent(AcceptedLacking / Math.Max(1, Accepted))} of accepted ones";
    }
}
