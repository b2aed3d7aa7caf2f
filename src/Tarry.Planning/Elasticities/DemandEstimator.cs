using Tarry.Logs.Offers;
using Tarry.Planning.Fitting;
using Tarry.Planning.Fitting.Instruments;

namespace Tarry.Planning.Elasticities;

/// <summary>What chance did to an offer's price.</summary>
/// <param name="LogMultiplier">The instrument.</param>
/// <param name="Cluster">The same for offers whose multipliers were drawn together, as in one block of a switchback.</param>
internal readonly record struct Assignment(double LogMultiplier, long Cluster);

/// <summary>Measures demand, overall and by zone and band, from offers whose prices were moved at random.</summary>
internal static class DemandEstimator
{
    // A thin cell's share of orders is taken as if it had this many more offers, of the usual kind.
    private const double PriorOffers = 20;

    /// <summary>
    /// An offer without an assignment is left out. Null if multipliers, prices or answers do not vary within a zone and hour.
    /// </summary>
    public static MeasuredDemand? Estimate(OfferLog log, Func<Offer, Assignment?> assignmentOf, WeekBands week)
    {
        var sample = new QuoteSample(log, week.Weekend, offer => assignmentOf(offer) is not null);
        Assignment[] assignments = Array.ConvertAll(sample.Places, place => assignmentOf(log.Offers[place]).GetValueOrDefault());
        double[] multipliers = Array.ConvertAll(assignments, assignment => assignment.LogMultiplier);
        var clusters = Clusters.By(assignments.Select(assignment => assignment.Cluster));
        return sample.Count < 2 ? null : ByCell(new PriceResponse(sample, [multipliers], clusters), week);
    }

    public static MeasuredDemand? ByCell(PriceResponse response, WeekBands week)
    {
        if (response.Elasticity is not { } overall)
        {
            return null;
        }

        QuoteSample sample = response.Sample;
        int[] bands = Array.ConvertAll(sample.Offers, offer => offer.Hour < 0 ? -1 : week.BandOf(sample.IsWeekend(offer), offer.Hour));
        Dictionary<(int Zone, int Band), CellMoments> cells = [];
        foreach ((int row, Offer offer) in sample.Offers.Index())
        {
            if (!cells.TryGetValue((offer.Zone, bands[row]), out CellMoments? cell))
            {
                cells[(offer.Zone, bands[row])] = cell = new CellMoments();
            }

            cell.Add(offer.Accepted, response.Shift[row], response.Residuals[row]);
        }

        double usualShare = (double)cells.Values.Sum(cell => cell.Orders) / sample.Count;
        double inflation = Math.Max(DesignEffect(response, row => bands[row]), DesignEffect(response, row => sample.Offers[row].Zone));
        RawElasticity Raw(int zone, int band, CellMoments cell)
        {
            double share = (cell.Orders + (PriorOffers * usualShare)) / (cell.Offers + PriorOffers);
            double estimate = overall.Value + (cell.Score / (share * cell.Spread));
            double variance = inflation * (1 - share) / (share * cell.Spread);
            return new RawElasticity(zone < 0 ? "" : sample.Log.ZoneNames[zone], band, estimate, variance, cell.Offers);
        }

        Interval? cost = response.CostOfAMinute?.Times(60);
        return Shrinkage.Pool(overall, [.. cells.Select(entry => Raw(entry.Key.Zone, entry.Key.Band, entry.Value))], week) with
        {
            PerMinuteOfWait = response.PerMinuteOfWait,
            WaitingCost = cost is { Low: > 0 } ? cost : null,
        };
    }

    /// <summary>
    /// By how much clusters raise the variance of a part's estimate over that of independent answers, pooled over the parts.
    /// </summary>
    private static double DesignEffect(PriceResponse response, Func<int, int> partOf)
    {
        Dictionary<(int Part, int Cluster), double> scores = [];
        double independent = 0;
        for (int row = 0; row < response.Sample.Count; row++)
        {
            double score = response.Shift[row] * response.Residuals[row];
            independent += score * score;
            if (!response.Clusters.AreSeparate)
            {
                (int, int) key = (partOf(row), response.Clusters.Of(row));
                scores[key] = scores.GetValueOrDefault(key) + score;
            }
        }

        // A part's own departure from the overall elasticity is no noise.
        double clustered = scores.GroupBy(entry => entry.Key.Part, entry => entry.Value)
            .Sum(part => MathNet.Numerics.Statistics.Statistics.Variance(part) is > 0 and double variance ? variance * part.Count() : 0);
        return clustered > independent ? clustered / independent : 1;
    }

    private sealed class CellMoments
    {
        public long Offers { get; private set; }

        public long Orders { get; private set; }

        public double Spread { get; private set; }

        public double Score { get; private set; }

        public void Add(bool accepted, double shift, double residual)
        {
            Offers++;
            Orders += accepted ? 1 : 0;
            Spread += shift * shift;
            Score += shift * residual;
        }
    }
}
