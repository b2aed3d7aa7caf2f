using Tarry.Planning.Fitting;

namespace Tarry.Planning.Elasticities;

/// <summary>A cell's elasticity by its own evidence alone.</summary>
/// <param name="Zone">Empty where it is not known.</param>
/// <param name="Band">As <see cref="WeekBands"/> numbers them; −1 where the hour is not known.</param>
/// <param name="Estimate">It may well be above 0.</param>
/// <param name="Variance">Of the estimate.</param>
/// <param name="Observations">Its weight in means over cells.</param>
internal sealed record RawElasticity(string Zone, int Band, double Estimate, double Variance, long Observations);

/// <summary>Empirical Bayes: each cell moves toward its zone and band by as much as its noise outweighs how cells really differ.</summary>
internal static class Shrinkage
{
    // A cell that seemed not to mind its price at all would be priced at its cap on no evidence.
    private const double Flattest = -0.05;

    // A spread must gain this much deviance to be above 0. Chance gives as much about once in twenty times.
    private const double PriceOfASpread = 2.71;
    private const int Rounds = 3;
    private static readonly double[] Spreads = [0, .. Enumerable.Range(0, 19).Select(step => 0.02 * Math.Pow(1.3, step))];

    public static MeasuredDemand Pool(Interval overall, IReadOnlyList<RawElasticity> raw, WeekBands week)
    {
        RawElasticity[] cells = [.. raw.Where(cell => double.IsFinite(cell.Estimate + cell.Variance) && cell.Variance > 0)];
        var demand = new MeasuredDemand(overall) { Observations = raw.Sum(cell => cell.Observations) };
        if (cells.Length == 0)
        {
            return demand;
        }

        string[] zones = [.. cells.Select(cell => cell.Zone).Distinct().Order(StringComparer.Ordinal)];
        int[] bands = [.. cells.Select(cell => cell.Band).Distinct().Order()];
        var grouped = new GroupedCells(cells);
        ElasticitySpread spread = LikeliestSpread(grouped, zones.Length > 1, bands.Length > 1);
        var model = new ZoneBandModel(grouped, spread);
        Dictionary<(string, int), RawElasticity> seen = cells.ToDictionary(cell => (cell.Zone, cell.Band));
        ShrunkCell Shrunk(string zone, int band)
        {
            RawElasticity? own = seen.GetValueOrDefault((zone, band));
            return new ShrunkCell(zone, band, own, model.Posterior(zone, band, own));
        }

        ShrunkCell[] shrunk = [.. zones.SelectMany(zone => bands.Select(band => Shrunk(zone, band)))];

        // The model weighs cells by their precision, and the overall figure by their orders. It is the one that is reported.
        double shift = overall.Value - MeasuredDemand.Mean([.. shrunk.Select(cell => (cell.Elasticity, cell.Weight))]).Value;
        LocalElasticity Summary(string? zone, int band, IEnumerable<ShrunkCell> members)
        {
            ShrunkCell[] some = [.. members];
            Interval mean = MeasuredDemand.Mean([.. some.Select(cell => (cell.Elasticity, cell.Weight))]);
            double unshrunkError = Math.Sqrt(1 / some.Sum(cell => 1 / cell.Own?.Variance ?? 0));
            double error = Math.Max(overall.StandardError, Math.Min(mean.StandardError, unshrunkError));
            var elasticity = Interval.Around(Math.Min(Flattest, mean.Value + shift), error);
            long observations = some.Sum(cell => cell.Own?.Observations ?? 0);
            return new LocalElasticity(zone, week.IsWeekend(band), band < 0 ? [] : week.HoursOf(band), observations, elasticity);
        }

        return demand with
        {
            Spread = spread,
            Zones = [.. shrunk.Where(cell => cell.Zone.Length > 0).GroupBy(cell => cell.Zone).Select(zone => Summary(zone.Key, -1, zone))],
            Bands = [.. shrunk.Where(cell => cell.Band >= 0).GroupBy(cell => cell.Band).Select(band => Summary(null, band.Key, band))],
            Cells = [.. shrunk.Where(cell => cell.Zone.Length > 0 && cell.Band >= 0).Select(cell => Summary(cell.Zone, cell.Band, [cell]))],
        };
    }

    private static ElasticitySpread LikeliestSpread(GroupedCells cells, bool hasZones, bool hasBands)
    {
        Dictionary<ElasticitySpread, double> costs = [];
        double Cost(ElasticitySpread tried)
        {
            int count = Math.Sign(tried.Zones) + Math.Sign(tried.Bands) + Math.Sign(tried.Cells);
            return costs.TryGetValue(tried, out double cost)
                ? cost
                : costs[tried] = new ZoneBandModel(cells, tried).Deviance + (PriceOfASpread * count);
        }

        ElasticitySpread best = default;
        for (int round = 0; round < Rounds; round++)
        {
            best = hasZones ? Spreads.Select(spread => best with { Zones = spread }).MinBy(Cost) : best;
            best = hasBands ? Spreads.Select(spread => best with { Bands = spread }).MinBy(Cost) : best;
            best = hasZones && hasBands ? Spreads.Select(spread => best with { Cells = spread }).MinBy(Cost) : best;
        }

        return best;
    }

    private sealed record ShrunkCell(string Zone, int Band, RawElasticity? Own, Interval Elasticity)
    {
        public double Weight => Math.Max(1e-6, Own?.Observations ?? 0);
    }
}
