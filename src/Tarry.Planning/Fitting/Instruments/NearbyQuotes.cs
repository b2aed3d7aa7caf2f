using Tarry.Logs.Offers;
using Tarry.Logs.Tables;

namespace Tarry.Planning.Fitting.Instruments;

/// <summary>For each quote of a sample, the others of its zone that came within a quarter of an hour before it, and after it.</summary>
internal sealed class NearbyQuotes
{
    private const long Reach = 15 * Moment.Minute;
    private const int Nearest = 5;

    // Quotes with equal times may stand in any order, so they are neither before nor after each other.
    private readonly (int Earliest, int FirstTie, int AfterTies, int AfterLatest)[] bounds;

    public NearbyQuotes(QuoteSample sample)
    {
        Offer[] offers = sample.Offers;
        bounds = new (int, int, int, int)[offers.Length];
        int earliest = 0, firstTie = 0, afterTies = 0, afterLatest = 0;
        for (int row = 0; row < offers.Length; row++)
        {
            Offer offer = offers[row];
            int FirstFrom(int place, long time)
            {
                while (place < offers.Length && (offers[place].Zone, offers[place].Time).CompareTo((offer.Zone, time)) < 0)
                {
                    place++;
                }

                return place;
            }

            earliest = FirstFrom(earliest, offer.Time - Reach);
            firstTie = FirstFrom(firstTie, offer.Time);
            afterTies = FirstFrom(afterTies, offer.Time + 1);
            afterLatest = FirstFrom(afterLatest, offer.Time + Reach + 1);
            bounds[row] = (earliest, firstTie, afterTies, afterLatest);
        }

        AreCommon = 2 * Enumerable.Range(0, offers.Length).Count(Surround) > offers.Length;
    }

    /// <summary>Most quotes have a neighbour on each side.</summary>
    public bool AreCommon { get; }

    public double[] CountsBefore() => Array.ConvertAll(bounds, bound => (double)(bound.FirstTie - bound.Earliest));

    /// <summary>Each value less the mean of the nearest few before it; 0 for a quote that lacks a neighbour on either side.</summary>
    public double[] LessEarlier(double[] values) =>
        LessMean(values, row => Math.Max(bounds[row].Earliest, bounds[row].FirstTie - Nearest)..bounds[row].FirstTie);

    public double[] LessLater(double[] values) =>
        LessMean(values, row => bounds[row].AfterTies..Math.Min(bounds[row].AfterLatest, bounds[row].AfterTies + Nearest));

    private bool Surround(int row) => bounds[row].Earliest < bounds[row].FirstTie && bounds[row].AfterTies < bounds[row].AfterLatest;

    private double[] LessMean(double[] values, Func<int, Range> othersOf)
    {
        double[] rest = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<double> others = Surround(row) ? values.AsSpan(othersOf(row)) : [];
            foreach (double other in others)
            {
                rest[row] += (values[row] - other) / others.Length;
            }
        }

        return rest;
    }
}
