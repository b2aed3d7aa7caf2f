using Tarry.Distributions;
using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;

namespace Tarry.Planning.PerZone;

/// <summary>A queue for every cell, such that today's price and pay give back today's trips. Each zone has one supply curve for all its hours.</summary>
internal sealed class ZoneCalibration
{
    /// <summary>Hours. No cell is given a longer queue: its trips were served, so it had the providers.</summary>
    public const double LongestQueue = 20.0 / 60;
    public const double HighestUtilization = 0.95;
    private const double ShortestMeasuredWait = 0.5 / 60;
    private readonly PlanBasis basis;
    private readonly AssumptionSettings given;

    public ZoneCalibration(PlanBasis basis)
    {
        this.basis = basis;
        given = basis.Options.Assumptions;

        // Counts that cannot carry the load come from a column that does not name providers, such as a company's.
        UsesCounts = given.Utilization is null && basis.Evidence.ProviderHours is not null && Load(basis.Cells) <= Counted(basis.Cells);
        bool hasMoney = basis.Log.Measures.Keys.Any(field => field is TripField.Fare or TripField.Pay);
        if (UsesCounts && hasMoney && given.SupplyElasticity is null && basis.Supply is null)
        {
            SupplyFit = SupplyFit.From(basis.Cells.Where(cell => cell.Rows >= basis.Options.Cells.ThinCell));
        }

        SupplyElasticity = SupplyFit?.Elasticity ?? basis.SupplyElasticity;
        (Markets, OffCurve) = Build(1, 1);
    }

    /// <summary>In the order of the basis.</summary>
    public IReadOnlyList<CellMarket> Markets { get; }

    /// <summary>Cells moved off their zone's supply curve, by unserved requests or by a queue too long to believe.</summary>
    public int OffCurve { get; }

    public bool UsesCounts { get; }

    public SupplyFit? SupplyFit { get; }

    public double SupplyElasticity { get; }

    public double Utilization => Load(basis.Cells) / basis.Cells.Zip(Markets, (cell, market) => cell.HoursPerWeek * market.Today.Providers).Sum();

    /// <summary>The markets if the two elasticities were these multiples of what was taken.</summary>
    public IReadOnlyList<CellMarket> MarketsIf(double demandFactor, double supplyFactor) => Build(demandFactor, supplyFactor).Markets;

    private static double Load(IEnumerable<ObservedCell> cells) => cells.Sum(cell => cell.HoursPerWeek * cell.Load);

    private static double Counted(IEnumerable<ObservedCell> cells) => cells.Sum(cell => cell.HoursPerWeek * (cell.Providers ?? 0));

    private (CellMarket[] Markets, int OffCurve) Build(double demandFactor, double supplyFactor)
    {
        double supply = supplyFactor * SupplyElasticity;
        List<CellMarket> markets = [];
        int offCurve = 0;
        foreach (ObservedCell[] zone in basis.Cells.GroupBy(cell => cell.Zone.Key).Select(group => group.ToArray()))
        {
            double[] shape = [.. zone.Select(cell => Math.Pow(cell.Wage * cell.Trips, supply / (1 + supply)))];
            double scale = ZoneScale(zone, shape);
            foreach ((ObservedCell cell, double onCurve) in zone.Zip(shape, (cell, part) => (cell, scale * part)))
            {
                double elasticity = demandFactor * basis.Elasticities[markets.Count].Value;
                double providers = Believable(cell, onCurve, elasticity);
                offCurve += providers == onCurve ? 0 : 1;
                markets.Add(new CellMarket(
                    new CellState(cell.Price, cell.Wage, cell.Trips, providers, 0),
                    cell.Duration,
                    basis.WaitingCost,
                    supply,
                    fullPrice => Distribution.Uniform(0, fullPrice - (cell.Price / elasticity))));
            }
        }

        return ([.. markets], offCurve);
    }

    private double ZoneScale(ObservedCell[] zone, double[] shape)
    {
        double unit = zone.Select((cell, i) => cell.HoursPerWeek * shape[i]).Sum();
        if (UsesCounts && Counted(zone) >= Load(zone))
        {
            return Counted(zone) / unit;
        }

        double scale = Load(zone) / (given.Utilization ?? AssumptionSettings.UsualUtilization) / unit;
        if (given.Utilization is not null || zone[0].Wait is null)
        {
            return scale;
        }

        // The queue is only a part of the wait that the log shows, so it cannot be the longer of the two.
        static double SpareWait(ObservedCell cell, double providers)
        {
            double queue = Math.Min(CellQueue.Wait(providers, cell.Trips, cell.Duration), 2 * LongestQueue);
            return cell.HoursPerWeek * cell.Trips * (Math.Max(cell.Wait ?? 0, ShortestMeasuredWait) - queue);
        }

        return Roots.FindAbove(at => zone.Select((cell, i) => SpareWait(cell, at * shape[i])).Sum(), scale, scale / 4, 1e-6 * scale);
    }

    private double Believable(ObservedCell cell, double providers, double demandElasticity)
    {
        // Requests that found no provider show how often all of them were busy.
        double turnedAway = cell.Unserved / (cell.Trips + cell.Cancelled + cell.Unserved);
        if (turnedAway > 0 && Erlang.Waiting(providers, cell.Load) < turnedAway)
        {
            providers = CellQueue.ProvidersForBusyShare(turnedAway, cell.Trips, cell.Duration);
        }

        // Where waiting costs too much beside the fare, today's trade would be an unstable equilibrium.
        double longest = Math.Min(LongestQueue, cell.Price / (3 * -demandElasticity * basis.WaitingCost));
        providers = Math.Max(providers, cell.Load / HighestUtilization);
        return CellQueue.Wait(providers, cell.Trips, cell.Duration) > longest
            ? CellQueue.ProvidersForWait(longest, cell.Trips, cell.Duration)
            : providers;
    }
}
