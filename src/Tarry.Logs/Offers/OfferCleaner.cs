using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>The rules that judge a row by the other rows. They go by what was offered and not by the answer, which would bias a fit.</summary>
internal static class OfferCleaner
{
    public const int MostOptions = 500;
    private const double WildFactor = 100;

    // Standard errors between the two shares; chance gives more in one log of a thousand.
    private const double TellingGap = 3.3;

    /// <summary>Leaves out rows without a wait, or else sets all waits to 0. Says whether waits are kept.</summary>
    public static bool SettleWaits(Span<OfferRow> rows, bool hasColumn, List<string> warnings)
    {
        Span<double> all = stackalloc double[2], empty = stackalloc double[2];
        foreach (ref OfferRow row in rows)
        {
            int answer = row.Offer.Accepted ? 1 : 0;
            all[answer] += IsOffer(row) ? 1 : 0;
            empty[answer] += IsOffer(row) && double.IsNaN(row.Offer.Wait) ? 1 : 0;
        }

        double share = (empty[0] + empty[1]) / (all[0] + all[1]), error = Math.Sqrt(share * (1 - share) * ((1 / all[0]) + (1 / all[1])));
        bool followsAnswer = Math.Abs((empty[0] / all[0]) - (empty[1] / all[1])) > TellingGap * error || (empty[0] > 0 && empty[0] == all[0]);
        bool keeps = hasColumn && share < 1 && !followsAnswer;
        if (hasColumn && !keeps && share > 0)
        {
            warnings.Add(share == 1
                ? "The column of waits is empty, so there is no value of time."
                : $"The wait is empty for {Format.Percent(empty[0] / all[0])} of declined offers and {Format.Percent(empty[1] / all[1])} of accepted ones. "
                    + "Leaving those rows out would bias the fit, so waits are not used. Fill in the wait that was quoted to fit a value of time.");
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
        double dearest = WildFactor * Quantile(rows, offer => offer.Price, 0.9), longest = WildFactor * Quantile(rows, offer => offer.Wait, 0.9);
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

    /// <summary>A quote is used whole or not at all, since a choice means nothing without the options passed over. Returns how many offers remain.</summary>
    public static int SettleQuote(Span<OfferRow> rows, ReadOnlySpan<int> quote)
    {
        int chosen = 0, offers = 0;
        bool isIncomplete = false;
        for (int place = 0; place < quote.Length; place++)
        {
            ref OfferRow row = ref rows[quote[place]];
            for (int earlier = 0; earlier < place && row.Drop == OfferDrop.None; earlier++)
            {
                row.Drop = rows[quote[earlier]].Drop == OfferDrop.None && IsCopy(row.Offer, rows[quote[earlier]].Offer) ? OfferDrop.Duplicate : OfferDrop.None;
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

    public static bool IsOffer(in OfferRow row) => row.Drop == OfferDrop.None && !row.IsDeclineOption;

    // Two nameless options may well be alike.
    private static bool IsCopy(in Offer first, in Offer second) =>
        (first.Option, first.Price, first.Wait, first.Accepted) == (second.Option, second.Price, second.Wait, second.Accepted) && first.Option >= 0;
}
