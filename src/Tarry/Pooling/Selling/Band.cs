using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Selling;

/// <summary>The customers for whom one waiting option is meant.</summary>
/// <param name="From">Their lowest virtual value.</param>
/// <param name="To">The virtual value that they stay below.</param>
/// <param name="Valuation">Their lowest valuation.</param>
/// <param name="Share">Their share of all customers.</param>
/// <param name="Credit">Their mean virtual value. Crediting each with it keeps the collective value right on average.</param>
internal readonly record struct Band(double From, double To, double Valuation, double Share, double Credit)
{
    // Bands are equally wide up to this many mean excesses above the cutoff, and the last takes the thin tail too.
    private const double Spread = 2.5;
    private const double NegligibleShare = 1e-12;

    // The odds b/(1 − b) go roughly with one over the wait. Options whose odds are closer than this are one to a reader.
    private const double Noticeable = 1.08;

    /// <summary>Splits the newcomers who are admitted and must wait, and returns how many bands are worth telling apart.</summary>
    public static int Split(PoolingSolution solution, int suppliers, int waiting, double collectiveValue, Span<Band> bands)
    {
        DispatchPolicy policy = solution.Policy;
        StageRule rule = policy.Rule(suppliers, waiting + 1);
        (double admitted, double atOnce) = policy.Cutoffs(suppliers, waiting, collectiveValue);
        double Odds(in Band band) => 1 / ((1 / policy.WaitingFactor(rule, collectiveValue + band.Credit)) - 1);
        int count = 0;
        foreach (Band band in bands[..SplitEvenly(solution.Table, admitted, atOnce, bands)])
        {
            if (count > 0 && Odds(band) <= Noticeable * Odds(bands[count - 1]))
            {
                bands[count - 1] = bands[count - 1].Join(band);
            }
            else
            {
                bands[count++] = band;
            }
        }

        return count;
    }

    public Band Join(Band higher) =>
        this with { To = higher.To, Share = Share + higher.Share, Credit = double.Lerp(Credit, higher.Credit, higher.Share / (Share + higher.Share)) };

    private static int SplitEvenly(VirtualValueTable table, double admitted, double atOnce, Span<Band> bands)
    {
        double from = Math.Max(admitted, table.Lowest), last = Math.Min(atOnce, Math.BitIncrement(table.Top));
        Tail lower = table.At(from);
        if (from >= last || lower.Share <= NegligibleShare)
        {
            return 0;
        }

        double first = from, width = Math.Min(last - from, Spread * lower.Excess / lower.Share) / bands.Length;
        int count = 0;
        for (int band = 1; band <= bands.Length; band++)
        {
            double to = band == bands.Length ? last : first + (band * width);
            Tail upper = table.At(to);
            double share = lower.Share - upper.Share;
            if (share > NegligibleShare)
            {
                double credit = from + ((lower.Excess - upper.Excess - ((to - from) * upper.Share)) / share);
                bands[count++] = new Band(from, to, lower.Valuation, share, Math.Clamp(credit, from, Math.Max(from, Math.BitDecrement(to))));
                (from, lower) = (to, upper);
            }
        }

        return count;
    }
}
