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

    // Closer than this, or taken by less than this share of riders, an option is still merged if that costs next to nothing:
    // at most this share of what the average customer brings.
    private const double Alike = 1.25;
    private const double Rare = 0.01;
    private const double NextToNothing = 2e-3;

    // Service at once is an option that callers order by name, so it goes only where it is meant for fewer riders than this.
    private const double Nobody = 1e-6;

    /// <summary>Splits the newcomers who are admitted into bands that are worth telling apart, and those who leave at once.</summary>
    /// <returns>How many bands there are, and the virtual value from which service at once is offered; infinite if it is not.</returns>
    public static (int Count, double AtOnce) Split(
        PoolingSolution solution, int suppliers, int waiting, double collectiveValue, Span<Band> bands)
    {
        DispatchPolicy policy = solution.Policy;
        StageRule rule = policy.Rule(suppliers, waiting + 1);
        (double admitted, double atOnce) = policy.Cutoffs(suppliers, waiting, collectiveValue);
        int even = SplitEvenly(solution.Table, admitted, atOnce, bands);
        if (even == 0)
        {
            return (0, atOnce);
        }

        double riders = solution.Table.At(admitted).Share;

        // Whoever asks for a longer menu than usual wants finer distinctions.
        double fineness = Math.Max(1, (double)bands.Length / PoolingMarket.UsualMenuSize);
        double affordable = NextToNothing / Math.Pow(fineness, 4) * solution.IdealRate / solution.Market.ArrivalRate;
        double Factor(in Band band) => policy.WaitingFactor(rule, collectiveValue + band.Credit);

        int count = 1;
        foreach (Band band in bands[1..even])
        {
            Band slower = bands[count - 1];
            double low = Factor(slower);
            double high = Factor(band);
            double oddsRatio = high * (1 - low) / (low * (1 - high));
            bool isMinor = oddsRatio <= Alike || Math.Min(slower.Share, band.Share) < Rare * riders;
            if (!(oddsRatio > Noticeable) || (isMinor && slower.LossFromJoining(band, high - low) / 2 <= affordable))
            {
                bands[count - 1] = slower.Join(band);
            }
            else
            {
                bands[count++] = band;
            }
        }

        Tail immediate = solution.Table.At(atOnce);
        if (immediate.Share <= 0 || immediate.Share >= Nobody * riders)
        {
            return (count, atOnce);
        }

        Band last = bands[count - 1];
        var keenest = new Band(
            atOnce, solution.Table.Top, immediate.Valuation, immediate.Share, atOnce + (immediate.Excess / immediate.Share));
        Band joined = last.Join(keenest);
        if (joined.Credit >= atOnce || last.LossFromJoining(keenest, 1 - Factor(last)) > affordable)
        {
            return (count, atOnce);
        }

        bands[count - 1] = joined;
        return (count, double.PositiveInfinity);
    }

    public Band Join(Band higher) =>
        this with
        {
            To = higher.To,
            Share = Share + higher.Share,
            Credit = double.Lerp(Credit, higher.Credit, higher.Share / (Share + higher.Share)),
        };

    // A bound on the gap in Jensen's inequality, per customer, where the value's slope rises by so much from this band to the next.
    private double LossFromJoining(Band higher, double rise) =>
        Share * higher.Share / (Share + higher.Share) * (higher.Credit - Credit) * rise;

    private static int SplitEvenly(VirtualValueTable table, double admitted, double atOnce, Span<Band> bands)
    {
        double from = Math.Max(admitted, table.Lowest);
        double last = Math.Min(atOnce, Math.BitIncrement(table.Top));
        Tail lower = table.At(from);
        if (from >= last || lower.Share <= NegligibleShare)
        {
            return 0;
        }

        double first = from;
        double width = Math.Min(last - from, Spread * lower.Excess / lower.Share) / bands.Length;
        int count = 0;
        for (int band = 1; band <= bands.Length; band++)
        {
            double to = band == bands.Length ? last : first + (band * width);
            Tail upper = table.At(to);
            double share = lower.Share - upper.Share;
            if (share > NegligibleShare)
            {
                double credit = from + ((lower.Excess - upper.Excess - ((to - from) * upper.Share)) / share);
                bands[count++] =
                    new Band(from, to, lower.Valuation, share, Math.Clamp(credit, from, Math.Max(from, Math.BitDecrement(to))));
                from = to;
                lower = upper;
            }
        }

        return count;
    }
}
