using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>
/// Decides whether each customer's answers come from one value, as in a survey with a follow-up price, or from separate purchases.
/// </summary>
internal static class RepeatedOffers
{
    // Of customers who said both yes and no, separate purchases make a quarter or more contradict themselves; slips of the pen, few.
    private const double MostContradictoryShare = 0.05;
    private const int FewCustomers = 2;
    private const int MostAnswers = 500;

    /// <summary>
    /// Null where nobody has two offers. With bounds, it leaves out the customers who contradict themselves, and gives values of time that
    /// fit all others.
    /// </summary>
    public static (Repeats? Meaning, (double Low, double High) ValuesOfTime) Settle(
        Span<OfferRow> rows, RowGroups customers, Repeats? given, List<string> warnings)
    {
        (double, double) any = (0, double.PositiveInfinity);
        List<(int Customer, double Low, double High)> mixed = [];
        bool hasRepeats = false;
        for (int customer = 0; customer < customers.Count; customer++)
        {
            hasRepeats |= customers[customer].Length > 1;
            if (given != Repeats.Separate && FittingValuesOfTime(rows, customers[customer]) is var (low, high))
            {
                mixed.Add((customer, low, high));
            }
        }

        if (!hasRepeats || given == Repeats.Separate)
        {
            return (hasRepeats ? given : null, any);
        }

        (double Low, double High) common =
            MostAgreed([.. mixed.Where(entry => entry.Low < entry.High).Select(entry => (entry.Low, entry.High))]) ?? any;
        int[] contradictory = [.. mixed.Where(entry => entry.Low > common.Low || entry.High < common.High).Select(entry => entry.Customer)];
        if (given is null && contradictory.Length > Math.Max(FewCustomers, MostContradictoryShare * mixed.Count))
        {
            warnings.Add($"The answers of {Format.Number(contradictory.Length)} of the {Format.Number(mixed.Count)} customers who said "
                + "both yes and no fit no single value, "
                + "so each offer is taken as a separate purchase. --repeats bound leaves those customers out instead.");
            return (Repeats.Separate, any);
        }

        foreach (int customer in contradictory)
        {
            foreach (int row in customers[customer])
            {
                rows[row].Drop = rows[row].Drop == OfferDrop.None ? OfferDrop.Contradictory : rows[row].Drop;
            }
        }

        return (Repeats.Bound, common);
    }

    /// <summary>
    /// The values of time at which all that was declined cost more than all that was accepted; null without both answers.
    /// </summary>
    private static (double Low, double High)? FittingValuesOfTime(ReadOnlySpan<OfferRow> rows, ReadOnlySpan<int> answers)
    {
        // An id with this many answers is an account such as "guest", not one person asked about one purchase.
        if (answers.Length > MostAnswers)
        {
            return (0, 0);
        }

        (double Low, double High)? range = null;
        foreach (int yes in answers)
        {
            foreach (int no in answers)
            {
                if (rows[yes].Offer.Accepted && !rows[no].Offer.Accepted && OfferCleaner.IsOffer(rows[yes])
                    && OfferCleaner.IsOffer(rows[no]))
                {
                    (double low, double high) = range ?? (0, double.PositiveInfinity);
                    double dearer = rows[no].Offer.Price - rows[yes].Offer.Price, slower = rows[no].Offer.Wait - rows[yes].Offer.Wait;
                    range = slower switch
                    {
                        > 0 => (Math.Max(low, -dearer / slower), high),
                        < 0 => (low, Math.Min(high, -dearer / slower)),
                        _ => (low, dearer > 0 ? high : 0),
                    };
                }
            }
        }

        return range;
    }

    private static (double, double)? MostAgreed((double Low, double High)[] ranges)
    {
        double[] lows = [.. ranges.Select(range => range.Low)], highs = [.. ranges.Select(range => range.High)];
        Array.Sort(lows);
        Array.Sort(highs);
        (int Count, (double, double)? Range) best = default;
        for (int opened = 0, closed = 0; opened < lows.Length; opened++)
        {
            while (highs[closed] <= lows[opened])
            {
                closed++;
            }

            best = opened + 1 - closed > best.Count ? (opened + 1 - closed, (lows[opened], highs[closed])) : best;
        }

        return best.Range;
    }
}
