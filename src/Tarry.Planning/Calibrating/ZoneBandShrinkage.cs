namespace Tarry.Planning.Calibrating;

/// <summary>One cell's evidence on a ratio.</summary>
/// <param name="Zone">Any number that its zone's other cells share.</param>
/// <param name="Band">Likewise for its band.</param>
/// <param name="Amount">The sum above the line.</param>
/// <param name="Exposure">The sum below it.</param>
/// <param name="Samples">How many trips those sums have.</param>
internal readonly record struct CellRatio(int Zone, int Band, double Amount, double Exposure, double Samples);

/// <summary>
/// Empirical Bayes for a ratio that is the product of an overall level, a band's factor, a zone's and the cell's own. Each kind of factor
/// moves toward 1 by as much as noise outweighs its real spread, and is 1 outright where noise would explain all of that spread.
/// </summary>
internal static class ZoneBandShrinkage
{
    private const int Rounds = 3;

    // A spread must stand this many standard deviations of the test statistic above chance.
    private const double Clearly = 2.5;

    /// <summary>For means of an amount whose variance from trip to trip is this multiple of its squared mean.</summary>
    public static double[] OfMeans(IReadOnlyList<CellRatio> cells, double relativeVariance) =>
        Fit(cells, (_, samples) => samples / Math.Max(relativeVariance, 1e-6));

    /// <summary>For counts whose variance is this multiple of their mean.</summary>
    public static double[] OfCounts(IReadOnlyList<CellRatio> cells, double dispersion) => Fit(cells, (expected, _) => expected / dispersion);

    private static double[] Fit(IReadOnlyList<CellRatio> cells, Func<double, double, double> precision)
    {
        double exposure = cells.Sum(cell => cell.Exposure);
        double level = exposure > 0 ? cells.Sum(cell => cell.Amount) / exposure : 0;
        double[] byBand = [.. cells.Select(_ => 1.0)];
        double[] byZone = [.. byBand];
        for (int round = 0; round < Rounds && level > 0; round++)
        {
            byBand = Factors(cells, i => cells[i].Band, i => level * byZone[i], precision);
            byZone = Factors(cells, i => cells[i].Zone, i => level * byBand[i], precision);
        }

        double[] own = Factors(cells, i => i, i => level * byBand[i] * byZone[i], precision);
        return [.. own.Select((factor, i) => level * byBand[i] * byZone[i] * factor)];
    }

    private static double[] Factors(
        IReadOnlyList<CellRatio> cells, Func<int, int> groupOf, Func<int, double> ratioSoFar, Func<double, double, double> precision)
    {
        Dictionary<int, (double Amount, double Expected, double Samples)> sums = [];
        for (int i = 0; i < cells.Count; i++)
        {
            (double amount, double expected, double samples) = sums.GetValueOrDefault(groupOf(i));
            sums[groupOf(i)] = (amount + cells[i].Amount, expected + (cells[i].Exposure * ratioSoFar(i)), samples + cells[i].Samples);
        }

        Dictionary<int, (double Excess, double Precision)> groups = sums
            .Where(group => group.Value.Expected > 0)
            .ToDictionary(
                group => group.Key,
                group => ((group.Value.Amount / group.Value.Expected) - 1, precision(group.Value.Expected, group.Value.Samples)));
        double variance = RealVariance(groups.Values);
        double Shrunk((double Excess, double Precision) group) => 1 + (group.Excess * variance * group.Precision / (1 + (variance * group.Precision)));
        return [.. cells.Select((_, i) => Shrunk(groups.GetValueOrDefault(groupOf(i))))];
    }

    // The moment estimate of DerSimonian and Laird, with a margin.
    private static double RealVariance(IReadOnlyCollection<(double Excess, double Precision)> groups)
    {
        double freedom = groups.Count - 1;
        double total = groups.Sum(group => group.Precision);
        double scale = total - (groups.Sum(group => group.Precision * group.Precision) / total);
        double statistic = groups.Sum(group => group.Precision * group.Excess * group.Excess);
        return freedom > 0 && scale > 0 ? Math.Max(0, statistic - freedom - (Clearly * Math.Sqrt(2 * freedom))) / scale : 0;
    }
}
