namespace Tarry.Planning.Fleets;

/// <summary>
/// Where a band's trips leave their providers. Each cell lists its main destinations; the rest of its trips end as the band's do on the whole.
/// That keeps the work in proportion to the number of zones, and not to its square.
/// </summary>
internal sealed class BandFlows
{
    public const int MostListed = 12;
    private readonly (int Cell, double Share)[][] listed;
    private readonly double[] unlisted;
    private readonly double[] arrivalShares;

    /// <param name="listed">For each cell: its main destinations, with their shares of its trips.</param>
    /// <param name="arrivals">For each cell: the trips that end in it.</param>
    public BandFlows((int Cell, double Share)[][] listed, double[] arrivals)
    {
        this.listed = listed;
        unlisted = [.. listed.Select(ends => Math.Max(0, 1 - ends.Sum(end => end.Share)))];
        double total = arrivals.Sum();
        arrivalShares = [.. arrivals.Select(count => count / total)];
    }

    /// <summary>How many trips end in each cell, if so many start in each.</summary>
    public void Carry(ReadOnlySpan<double> departures, Span<double> arrivals)
    {
        double spread = 0;
        for (int cell = 0; cell < listed.Length; cell++)
        {
            spread += unlisted[cell] * departures[cell];
        }

        for (int cell = 0; cell < listed.Length; cell++)
        {
            arrivals[cell] = spread * arrivalShares[cell];
        }

        for (int cell = 0; cell < listed.Length; cell++)
        {
            foreach ((int end, double share) in listed[cell])
            {
                arrivals[end] += share * departures[cell];
            }
        }
    }

    /// <summary>For each cell: the mean, over where its trips end, of a value that each cell has.</summary>
    public void Expect(ReadOnlySpan<double> values, Span<double> expected)
    {
        double anywhere = 0;
        for (int cell = 0; cell < listed.Length; cell++)
        {
            anywhere += arrivalShares[cell] * values[cell];
        }

        for (int cell = 0; cell < listed.Length; cell++)
        {
            double sum = unlisted[cell] * anywhere;
            foreach ((int end, double share) in listed[cell])
            {
                sum += share * values[end];
            }

            expected[cell] = sum;
        }
    }
}
