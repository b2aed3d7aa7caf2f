using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Elasticities;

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

    public ZoneBandModel(IReadOnlyList<RawElasticity> cells, ElasticitySpread spread)
    {
        this.spread = spread;
        bandPlaces = cells.Select(cell => cell.Band).Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        int size = bandPlaces.Count + 1;
        Matrix<double> precision = Matrix<double>.Build.DenseDiagonal(size, size, place => place == 0 ? 0 : 1);
        Vector<double> evidence = Vector<double>.Build.Dense(size);
        foreach (IGrouping<string, RawElasticity> zone in cells.GroupBy(cell => cell.Zone))
        {
            var sums = new ZoneSums(Vector<double>.Build.Dense(size));
            foreach (RawElasticity cell in zone)
            {
                double weight = 1 / (cell.Variance + (spread.Cells * spread.Cells));
                int band = bandPlaces[cell.Band];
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

            precision -= sums.Cross.OuterProduct(sums.Cross / sums.Precision);
            evidence -= sums.Cross * (sums.Evidence / sums.Precision);
            Deviance += Math.Log(sums.Precision) - (sums.Evidence * sums.Evidence / sums.Precision);
            zones[zone.Key] = sums;
        }

        factor = precision.Cholesky();
        shared = factor.Solve(evidence);
        Deviance += factor.DeterminantLn - shared.DotProduct(evidence);
    }

    /// <summary>Minus twice the restricted log likelihood, up to a constant.</summary>
    public double Deviance { get; }

    /// <summary>The posterior for a zone and a band that were both seen, if not together.</summary>
    public Interval Posterior(string zone, int band, RawElasticity? own)
    {
        ZoneSums sums = zones[zone];
        Vector<double> loading = sums.Cross * (-spread.Zones / sums.Precision);
        loading[0] += 1;
        loading[bandPlaces[band]] += spread.Bands;
        double mean = loading.DotProduct(shared) + (spread.Zones * sums.Evidence / sums.Precision);
        double variance = loading.DotProduct(factor.Solve(loading)) + (spread.Zones * spread.Zones / sums.Precision);

        double cellVariance = spread.Cells * spread.Cells;
        double trust = own is null ? 0 : cellVariance / (cellVariance + own.Variance);
        double estimate = ((1 - trust) * mean) + (trust * (own?.Estimate ?? 0));
        return Interval.Around(estimate, Math.Sqrt(((1 - trust) * (1 - trust) * variance) + ((1 - trust) * cellVariance)));
    }

    private sealed class ZoneSums(Vector<double> cross)
    {
        public Vector<double> Cross { get; } = cross;

        public double Precision { get; set; } = 1;

        public double Evidence { get; set; }
    }
}
