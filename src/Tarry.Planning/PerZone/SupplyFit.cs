using Tarry.Planning.Calibrating;

namespace Tarry.Planning.PerZone;

/// <summary>The supply elasticity that provider counts show.</summary>
internal sealed record SupplyFit(double Elasticity, double StandardError)
{
    private const int FewestDegreesOfFreedom = 4;

    /// <summary>
    /// Regresses log providers on log pay per hour within zones; the slope is η / (1 + η). Earnings per provider would put the
    /// count's own noise on both sides. Null where the counts do not pin down a plausible elasticity.
    /// </summary>
    public static SupplyFit? From(IEnumerable<ObservedCell> cells)
    {
        List<(double Weight, double Pay, double Providers)> points = [];
        int zones = 0;
        foreach (IGrouping<string, ObservedCell> zone in cells.Where(cell => cell.Providers > 0).GroupBy(cell => cell.Zone.Key))
        {
            (double Weight, double Pay, double Providers)[] own =
                [.. zone.Select(cell => ((double)cell.Rows, Math.Log(cell.Wage * cell.Trips), Math.Log(cell.Providers ?? 0)))];
            double weight = own.Sum(point => point.Weight);
            double pay = own.Sum(point => point.Weight * point.Pay) / weight, providers = own.Sum(point => point.Weight * point.Providers) / weight;
            points.AddRange(own.Select(point => (point.Weight, point.Pay - pay, point.Providers - providers)));
            zones++;
        }

        int freedom = points.Count - zones - 1;
        double spread = points.Sum(point => point.Weight * point.Pay * point.Pay);
        double slope = points.Sum(point => point.Weight * point.Pay * point.Providers) / spread;
        double error = Math.Sqrt(points.Sum(point => point.Weight * Math.Pow(point.Providers - (slope * point.Pay), 2)) / freedom / spread);
        return freedom >= FewestDegreesOfFreedom && slope is >= 0.2 and <= 0.95 && slope + (2 * error) < 1 && slope > 4 * error
            ? new SupplyFit(slope / (1 - slope), error / Math.Pow(1 - slope, 2))
            : null;
    }
}
