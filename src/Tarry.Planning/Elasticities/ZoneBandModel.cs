using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Elasticities;

/// <summary>A cell, with its band's row in the model's system.</summary>
internal sealed record PlacedCell(RawElasticity Cell, int Band);

/// <summary>Cells by zone, as the models of all spreads take them.</summary>
internal sealed class GroupedCells
{
    public GroupedCells(IReadOnlyList<RawElasticity> cells)
    {
        BandPlaces = cells.Select(cell => cell.Band).Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        Zones = [.. cells.GroupBy(cell => cell.Zone, cell => new PlacedCell(cell, BandPlaces[cell.Band])).Select(zone => zone.ToArray())];
    }

    public Dictionary<int, int> BandPlaces { get; }

    public PlacedCell[][] Zones { get; }
}

/// <summary>
/// A cell's elasticity as a common mean, plus normal effects of its zone, its band and its own, seen through sampling noise (Henderson's
/// mixed model). Zones are eliminated first, so hundreds of them cost no more than a system with a row for each band.
/// </summary>
internal sealed class ZoneBandModel
{
    private readonly ElasticitySpread spread;
    private readonly Dictionary<int, int> bandPlaces;
    private readonly Dictionary<string, ZoneSums> zones = [];
    private readonly Cholesky<double> factor;

    // The common mean, and then each band's effect in standard deviations.
    private readonly Vector<double> shared;

    public ZoneBandModel(GroupedCells cells, ElasticitySpread spread)
    {
        this.spread = spread;
        bandPlaces = cells.BandPlaces;
        int size = bandPlaces.Count + 1;
        double[,] precision = new double[size, size];
        double[] evidence = new double[size];
        for (int band = 1; band < size; band++)
        {
            precision[band, band] = 1;
        }

        foreach (PlacedCell[] zone in cells.Zones)
        {
            var sums = new ZoneSums(new double[size]);
            foreach ((RawElasticity cell, int band) in zone)
            {
                double weight = 1 / (cell.Variance + (spread.Cells * spread.Cells));
                precision[0, 0] += weight;
                precision[0, band] += weight * spread.Bands;
                precision[band, 0] += weight * spread.Bands;
                precision[band, band] += weight * spread.Bands * spread.Bands;
                evidence[0] += weight * cell.Estimate;
                evidence[band] += weight * spread.Bands * cell.Estimate;
                sums.Precision += weight * spread.Zones * spread.Zones;
                sums.Evidence += weight * spread.Zones * cell.Estimate;
                sums.Cross[0] += weight * spread.Zones;
                sums.Cross[band] += weight * spread.Zones * spread.Bands;
                Deviance += (weight * cell.Estimate * cell.Estimate) - Math.Log(weight);
            }

            Eliminate(sums, precision, evidence);
            Deviance += Math.Log(sums.Precision) - (sums.Evidence * sums.Evidence / sums.Precision);
            zones[zone[0].Cell.Zone] = sums;
        }

        factor = Matrix<double>.Build.DenseOfArray(precision).Cholesky();
        shared = factor.Solve(Vector<double>.Build.Dense(evidence));
        Deviance += factor.DeterminantLn - shared.DotProduct(Vector<double>.Build.Dense(evidence));
    }

    /// <summary>Minus twice the restricted log likelihood, up to a constant.</summary>
    public double Deviance { get; }

    /// <summary>The posterior for a zone and a band that were both seen, if not together.</summary>
    public Interval Posterior(string zone, int band, RawElasticity? own)
    {
        ZoneSums sums = zones[zone];
        Vector<double> loading = Vector<double>.Build.Dense(sums.Cross) * (-spread.Zones / sums.Precision);
        loading[0] += 1;
        loading[bandPlaces[band]] += spread.Bands;
        double mean = loading.DotProduct(shared) + (spread.Zones * sums.Evidence / sums.Precision);
        double variance = loading.DotProduct(factor.Solve(loading)) + (spread.Zones * spread.Zones / sums.Precision);

        double cellVariance = spread.Cells * spread.Cells;
        double trust = own is null ? 0 : cellVariance / (cellVariance + own.Variance);
        double estimate = ((1 - trust) * mean) + (trust * (own?.Estimate ?? 0));
        return Interval.Around(estimate, Math.Sqrt(((1 - trust) * (1 - trust) * variance) + ((1 - trust) * cellVariance)));
    }

    private static void Eliminate(ZoneSums zone, double[,] precision, double[] evidence)
    {
        for (int row = 0; row < evidence.Length; row++)
        {
            double share = zone.Cross[row] / zone.Precision;
            evidence[row] -= share * zone.Evidence;
            for (int column = 0; column < evidence.Length; column++)
            {
                precision[row, column] -= share * zone.Cross[column];
            }
        }
    }

    private sealed class ZoneSums(double[] cross)
    {
        public double[] Cross { get; } = cross;

        public double Precision { get; set; } = 1;

        public double Evidence { get; set; }
    }
}
