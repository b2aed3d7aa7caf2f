using Tarry.Distributions;
using Tarry.Logs.Trips;
using Tarry.Planning.Fitting;
using Tarry.Planning.Markets;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Calibrating;

/// <summary>A market for every cell, such that today's price and pay give back today's trips. Each zone has one supply curve for all its hours.</summary>
internal sealed class Calibration
{
    public const double UsualDemandElasticity = 0.55;
    public const double UsualSupplyElasticity = 4;
    public const double UsualUtilization = 0.6;

    /// <summary>Dollars an hour, from Goldszmidt et al., "The Value of Time in the United States".</summary>
    public const double UsualWaitingCost = 19;

    /// <summary>The fare in dollars that the usual waiting cost goes with.</summary>
    public const double UsualFare = 17;

    /// <summary>Hours. No cell is given a longer queue: its trips were served, so it had the providers.</summary>
    public const double LongestQueue = 20.0 / 60;
    public const double HighestUtilization = 0.95;
    private const double ShortestMeasuredWait = 0.5 / 60;
    private const double MostBusyProviders = 100_000;
    private const double LeastDemandElasticity = 0.05;
    private readonly AssumptionSettings given;

    public Calibration(Evidence evidence, PlanSettings settings, OfferFit? offers)
    {
        (Evidence, Offers, given) = (evidence, offers, settings.Assumptions);
        Cells = ObservedCell.From(evidence, given);
        Input.Require.That(
            Cells.All(cell => cell.Load <= MostBusyProviders),
            "--sample-rate",
            $"One zone's trips would keep more than {Output.Format.Number(MostBusyProviders)} providers busy at once, which is the limit.",
            "Check the sample rate, and the unit of durations.");
        MeanPrice = Cells.Sum(cell => cell.Rows * cell.Price) / Cells.Sum(cell => cell.Rows);
        OfferFit? telling = offers is { IsInconclusive: false } ? offers : null;
        FittedDemand = given.DemandElasticity is null && telling?.Valuation is { } fit ? new FittedDemand(fit, Cells, evidence.Log.Currency) : null;
        FittedWaitingCost = given.WaitingCost is null && telling?.ValueOfTimePerHour is { Low: > 0 } value ? value : null;

        // Without a currency, only a fare far from any in dollars shows that the money is something else.
        ScalesWaitingCost = evidence.Log.Currency is { } currency ? currency != "USD" : MeanPrice is < 3 or > 100;
        WaitingCost = given.WaitingCost ?? FittedWaitingCost?.Value ?? UsualWaitingCost * (ScalesWaitingCost ? MeanPrice / UsualFare : 1);

        // Counts that cannot carry the load come from a column that does not name providers, such as a company's.
        UsesCounts = given.Utilization is null && evidence.ProviderHours is not null
            && Cells.Sum(cell => cell.HoursPerWeek * cell.Load) <= Cells.Sum(cell => cell.HoursPerWeek * (cell.Providers ?? 0));
        SupplyFit = UsesCounts && given.SupplyElasticity is null && evidence.Log.Measures.Keys.Any(field => field is TripField.Fare or TripField.Pay)
            ? SupplyFit.From(Cells.Where(cell => cell.Rows >= settings.Cells.ThinCell))
            : null;
        SupplyElasticity = given.SupplyElasticity ?? SupplyFit?.Elasticity ?? UsualSupplyElasticity;
        (Markets, OffCurve) = Build(1, 1);
    }

    public Evidence Evidence { get; }

    public OfferFit? Offers { get; }

    public IReadOnlyList<ObservedCell> Cells { get; }

    /// <summary>In the order of <see cref="Cells"/>.</summary>
    public IReadOnlyList<CellMarket> Markets { get; }

    /// <summary>Cells moved off their zone's supply curve, by unserved requests or by a queue too long to believe.</summary>
    public int OffCurve { get; }

    /// <summary>The hours of a week in which some zone has a cell.</summary>
    public double HoursCovered => Cells.DistinctBy(cell => cell.When).Sum(cell => cell.HoursPerWeek);

    public double MeanPrice { get; }

    public FittedDemand? FittedDemand { get; }

    /// <summary>Null unless the offers show it to be above 0.</summary>
    public Interval? FittedWaitingCost { get; }

    /// <summary>Money per hour.</summary>
    public double WaitingCost { get; }

    public bool ScalesWaitingCost { get; }

    public bool UsesCounts { get; }

    public SupplyFit? SupplyFit { get; }

    public double SupplyElasticity { get; }

    /// <summary>Above 0. Where demand is fitted, the mean over trips.</summary>
    public double DemandElasticity => FittedDemand is null
        ? given.DemandElasticity ?? UsualDemandElasticity
        : Cells.Zip(Markets, (cell, market) => cell.Rows * market.DemandElasticity).Sum() / Cells.Sum(cell => cell.Rows);

    public double Utilization =>
        Cells.Sum(cell => cell.HoursPerWeek * cell.Load) / Cells.Zip(Markets, (cell, market) => cell.HoursPerWeek * market.Today.Providers).Sum();

    /// <summary>The markets if the two elasticities were these multiples of what was taken.</summary>
    public IReadOnlyList<CellMarket> MarketsIf(double demandFactor, double supplyFactor) => Build(demandFactor, supplyFactor).Markets;

    private (CellMarket[] Markets, int OffCurve) Build(double demandFactor, double supplyFactor)
    {
        double supply = supplyFactor * SupplyElasticity, power = supply / (1 + supply);
        List<CellMarket> markets = [];
        int offCurve = 0;
        foreach (ObservedCell[] zone in Cells.GroupBy(cell => cell.Zone.Key).Select(group => group.ToArray()))
        {
            double[] shape = [.. zone.Select(cell => Math.Pow(cell.Wage * cell.Trips, power))];
            double scale = ZoneScale(zone, shape);
            foreach ((ObservedCell cell, double onCurve) in zone.Zip(shape, (cell, part) => (cell, scale * part)))
            {
                double demand = demandFactor * Math.Max(ElasticityIn(cell), LeastDemandElasticity), providers = Believable(cell, onCurve, demand);
                offCurve += providers == onCurve ? 0 : 1;

                // A fitted curve has no one elasticity to vary, so in other worlds a line through today's point stands in for it.
                markets.Add(new CellMarket(
                    new CellState(cell.Price, cell.Wage, cell.Trips, providers, 0),
                    cell.Duration,
                    WaitingCost,
                    supply,
                    fullPrice => (demandFactor == 1 ? FittedDemand : null)?.ValuationIn(cell, fullPrice)
                        ?? Distribution.Uniform(0, fullPrice + (cell.Price / demand))));
            }
        }

        return ([.. markets], offCurve);
    }

    private double ZoneScale(ObservedCell[] zone, double[] shape)
    {
        double unit = zone.Select((cell, i) => cell.HoursPerWeek * shape[i]).Sum(), load = zone.Sum(cell => cell.HoursPerWeek * cell.Load);
        if (UsesCounts && zone.Sum(cell => cell.HoursPerWeek * (cell.Providers ?? 0)) is var counted && counted >= load)
        {
            return counted / unit;
        }

        double scale = load / (given.Utilization ?? UsualUtilization) / unit;
        if (given.Utilization is not null || zone[0].Wait is null)
        {
            return scale;
        }

        // The queue is only a part of the wait that the log shows, so it cannot be the longer of the two.
        double Spare(double at) => zone.Select((cell, i) => cell.HoursPerWeek * cell.Trips
            * (Math.Max(cell.Wait ?? 0, ShortestMeasuredWait) - Math.Min(Queue.Wait(at * shape[i], cell.Trips, cell.Duration), 2 * LongestQueue))).Sum();
        return Numerics.Roots.FindAbove(Spare, scale, scale / 4, 1e-6 * scale);
    }

    private double Believable(ObservedCell cell, double providers, double demandElasticity)
    {
        // Requests that found no provider show how often all of them were busy.
        double turnedAway = cell.Unserved / (cell.Trips + cell.Cancelled + cell.Unserved);
        if (turnedAway > 0 && Numerics.Erlang.Waiting(providers, cell.Load) < turnedAway)
        {
            providers = Queue.ProvidersForBusyShare(turnedAway, cell.Trips, cell.Duration);
        }

        // Where waiting costs too much beside the fare, today's trade would be an unstable equilibrium.
        double longest = Math.Min(LongestQueue, cell.Price / (3 * demandElasticity * WaitingCost));
        providers = Math.Max(providers, cell.Load / HighestUtilization);
        return Queue.Wait(providers, cell.Trips, cell.Duration) > longest ? Queue.ProvidersForWait(longest, cell.Trips, cell.Duration) : providers;
    }

    private double ElasticityIn(ObservedCell cell) => FittedDemand?.ValuationIn(cell, cell.Price) is { } valuation
        ? cell.Price * valuation.Density(cell.Price) / valuation.Survival(cell.Price)
        : given.DemandElasticity ?? UsualDemandElasticity;
}
