using Tarry.Logs.Offers;
using Tarry.Logs.Tables;

namespace Tarry.Planning.Fitting.Instruments;

/// <summary>
/// Quotes with a price above 0, zone by zone in order of time, and in groups of one zone, kind of day and hour. A menu counts once,
/// at its first option's terms, as accepted if any option was.
/// </summary>
internal sealed class QuoteSample
{
    private readonly int[] groups;
    private readonly int[] sizes;

    /// <param name="log">The offers.</param>
    /// <param name="weekend">The days that are grouped apart from the others.</param>
    /// <param name="keeps">Which quotes to take, by their first option.</param>
    public QuoteSample(OfferLog log, IReadOnlyList<DayOfWeek> weekend, Func<Offer, bool>? keeps = null)
    {
        Log = log;
        Weekend = weekend;
        List<(int Zone, long Time, int Quote)> order = [];
        for (int quote = 0; quote < log.Quotes; quote++)
        {
            Offer first = log.OptionsOf(quote)[0];
            if (first.Price > 0 && keeps?.Invoke(first) != false)
            {
                order.Add((first.Zone, first.Time, quote));
            }
        }

        order.Sort();
        Places = [.. order.Select(entry => log.StartOf(entry.Quote))];
        Offers =
        [
            .. order.Select(entry => log.OptionsOf(entry.Quote)[0] with { Accepted = Quotes.ChosenOf(log.OptionsOf(entry.Quote)) >= 0 }),
        ];
        Dictionary<(int, bool, int), int> numbers = [];
        groups = Array.ConvertAll(Offers, offer =>
        {
            (int, bool, int) key = (offer.Zone, IsWeekend(offer), offer.Hour);
            return numbers.TryGetValue(key, out int number) ? number : numbers[key] = numbers.Count;
        });
        sizes = new int[numbers.Count];
        Array.ForEach(groups, group => sizes[group]++);
    }

    public static IReadOnlyList<DayOfWeek> UsualWeekend { get; } = [DayOfWeek.Saturday, DayOfWeek.Sunday];

    public OfferLog Log { get; }

    public Offer[] Offers { get; }

    /// <summary>Where each of <see cref="Offers"/> is in the log's.</summary>
    public int[] Places { get; }

    public int Count => Offers.Length;

    public int Groups => sizes.Length;

    private IReadOnlyList<DayOfWeek> Weekend { get; }

    /// <summary>False without a date.</summary>
    public bool IsWeekend(in Offer offer) => offer.Time > 0 && Weekend.Contains((DayOfWeek)(((offer.Time / Moment.Day) + 1) % 7));

    public double[] Column(Func<Offer, double> value) => Array.ConvertAll(Offers, offer => value(offer));

    /// <summary>For each row, the mean of its group.</summary>
    public double[] Means(double[] values)
    {
        double[] sums = new double[Groups];
        for (int row = 0; row < values.Length; row++)
        {
            sums[groups[row]] += values[row];
        }

        return Array.ConvertAll(groups, group => sums[group] / sizes[group]);
    }

    /// <summary>Each value less the mean of its group.</summary>
    public double[] Centred(double[] values) => Regression.UnlessRounding(Regression.Less(values, 1, Means(values)), values);

    /// <summary>The log's instruments. One that is always above 0 is taken for a multiplier, and enters by its logarithm.</summary>
    public double[][] Instruments() =>
    [
        .. Enumerable.Range(0, Log.InstrumentNames.Count)
            .Select(instrument => Array.ConvertAll(Places, place => Log.InstrumentOf(place, instrument)))
            .Select(values => Array.TrueForAll(values, value => value > 0) ? Array.ConvertAll(values, Math.Log) : values),
    ];

    /// <summary>Days or hours where a column keeps its value from one quote to the next, as in a switchback; else customers.</summary>
    public Clusters ClustersFor(IReadOnlyList<double[]> columns)
    {
        const int FewestDays = 14;
        if (!Array.TrueForAll(Offers, offer => offer.Time > 0) || !columns.Any(Persists))
        {
            return Clusters.By(Offers.Select((offer, row) => offer.Customer >= 0 ? offer.Customer : -1L - row));
        }

        var days = Clusters.By(Offers.Select(offer => offer.Time / Moment.Day));
        return days.Count >= FewestDays ? days : Clusters.By(Offers.Select(offer => offer.Time / Moment.Hour));
    }

    private bool Persists(double[] column)
    {
        double[] centred = Centred(column);
        return Regression.Dot(centred[1..], centred[..^1]) > Math.Max(0.2, 3 / Math.Sqrt(Count)) * Regression.Dot(centred, centred);
    }
}
