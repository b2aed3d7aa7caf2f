using Tarry.Numerics;
using Tarry.Planning.Calibrating;

namespace Tarry.Planning.Tests.Calibrating;

public class ZoneBandShrinkageTests
{
    [Fact]
    public void OfMeans_WhereCellsDifferOnlyByChance_NearlyAlwaysGivesOneValue() =>
        Assert.True(Enumerable.Range(0, 100).Count(seed => ZoneBandShrinkage.OfMeans(Cells(seed, (_, _) => 5), 1).Distinct().Count() == 1) >= 88);

    [Fact]
    public void OfMeans_WhereZonesAndBandsReallyDiffer_ComesFarNearerThanEachCellsOwnMean()
    {
        static double Truth(int zone, int band) => 5 * (1 + (0.1 * zone)) * (1 + (0.05 * band));
        CellRatio[] cells = Cells(1, Truth);
        double Miss(IEnumerable<double> found) => Math.Sqrt(cells.Zip(found, (cell, ratio) => Math.Pow(ratio - Truth(cell.Zone, cell.Band), 2)).Average());

        Assert.True(Miss(ZoneBandShrinkage.OfMeans(cells, 1)) < 0.5 * Miss(cells.Select(cell => cell.Amount / cell.Exposure)));
    }

    // Each cell has the sum of some exponential amounts.
    private static CellRatio[] Cells(int seed, Func<int, int, double> mean)
    {
        var random = new RandomSource(seed);
        return
        [
            .. from zone in Enumerable.Range(0, 10)
               from band in Enumerable.Range(0, 16)
               let samples = 10 + random.Below(90)
               select new CellRatio(zone, band, mean(zone, band) * random.Gamma(samples), samples, samples),
        ];
    }
}
