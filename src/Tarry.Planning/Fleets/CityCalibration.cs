using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Fleets;

/// <summary>Turns what the log shows of one city's cells into times and idle providers, with sampling noise shrunk away.</summary>
/// <param name="basis">All cells.</param>
/// <param name="places">The city's among them.</param>
/// <param name="destinations">Where their trips go.</param>
internal sealed class CityCalibration(PlanBasis basis, int[] places, Destinations destinations)
{
    // From trip to trip, waits and gaps vary about as much as exponential times do, and those of one hour go together.
    private const double TimeVariance = 2;

    // Counts vary more than chance alone would make them, and requests go unserved in bursts.
    private const double CountDispersion = 2;
    private const double UnservedDispersion = 4;
    private const int FewestUnserved = 30;

    // Where no elasticity was measured, those of single zones and hours are taken to lie this share of it around it.
    private const double AssumedElasticityDoubt = 0.5;
    private const double LeastIdleShare = 0.05;
    private readonly ObservedCell[] cells = [.. places.Select(place => basis.Cells[place])];
    private readonly CellEvidence evidence = basis.Evidence;

    public FleetCell[] Cells()
    {
        double[] durations = Durations();
        double[] odds = Counts(cell => Sums(cell).Unserved, cell => cell.Rows + Sums(cell).Cancelled, UnservedDispersion);
        double[] inflows = Inflows();
        double[] loads = BandLoads(durations);
        double[] waits = cells[0].Wait is null ? AssumedWaits(loads, odds, inflows) : Hours(cell => Sums(cell).WaitSeconds, MeanOf(cell => cell.Wait ?? 0));
        (double[] pickups, double[] idle) = FleetCalibration.MeasuresIdleIn(basis) ? MeasuredTime(waits) : AssumedTime(durations, waits, loads);
        return
        [
            .. cells.Select((cell, i) => new FleetCell
            {
                Observed = cell,
                Place = places[i],
                Elasticity = basis.Elasticities[places[i]].Value,
                ElasticityDoubt = basis.Demand is null ? AssumedElasticityDoubt : RelativeError(places[i]),
                Duration = durations[i],
                Pickup = pickups[i],
                Wait = waits[i],
                UnservedOdds = odds[i],
                Idle = cell.Trips * Math.Max(idle[i], LeastIdleShare * (durations[i] + pickups[i])),
                Inflow = inflows[i],
            }),
        ];
    }

    private double RelativeError(int place) => Math.Min(basis.Elasticities[place].StandardError / -basis.DemandElasticity, AssumedElasticityDoubt);

    private CellSums Sums(ObservedCell cell) => evidence.Sums[cell.Index];

    private double MeanOf(Func<ObservedCell, double> amount) => Mean([.. cells.Select(amount)]);

    // Over trips.
    private double Mean(double[] amounts) =>
        cells.Select((cell, i) => cell.HoursPerWeek * cell.Trips * amounts[i]).Sum() / cells.Sum(cell => cell.HoursPerWeek * cell.Trips);

    private double[] ScaledTo(double mean, double[] shape)
    {
        double factor = mean / Mean(shape);
        return [.. shape.Select(amount => factor * amount)];
    }

    private CellRatio Ratio(ObservedCell cell, double amount, double exposure, double samples) =>
        new(cell.Index / evidence.Grid.Slots, cell.Slot, amount, exposure, samples);

    private double[] Counts(Func<ObservedCell, double> count, Func<ObservedCell, double> exposure, double dispersion) =>
        ZoneBandShrinkage.OfCounts([.. cells.Select(cell => Ratio(cell, count(cell), exposure(cell), cell.Rows))], dispersion);

    private double[] Hours(Func<ObservedCell, Mean> seconds, double otherwise)
    {
        CellRatio[] ratios = [.. cells.Select(cell => Ratio(cell, seconds(cell).Sum / 3600, seconds(cell).Count, seconds(cell).Count))];
        return ratios.Any(ratio => ratio.Samples > 0) ? ZoneBandShrinkage.OfMeans(ratios, TimeVariance) : [.. cells.Select(_ => otherwise)];
    }

    // Prices answer to the time that a trip takes for its fare, so it is that ratio which is shrunk.
    private double[] Durations()
    {
        Pairs both = CellSums.Of(cells.Select(Sums)).FareAndSeconds;
        double pace = both.Second / both.First;
        double squares = both.SecondSquares - (2 * pace * both.Products) + (pace * pace * both.FirstSquares);
        double variance = both is { Count: > 1, First: > 0 } ? CountDispersion * squares * both.Count / (both.Second * both.Second) : 1;
        CellRatio[] ratios = [.. cells.Select(cell => Ratio(cell, cell.Rows * cell.Duration, cell.Rows * cell.Price, cell.Rows))];
        return [.. ZoneBandShrinkage.OfMeans(ratios, variance).Zip(cells, (perFare, cell) => perFare * cell.Price)];
    }

    // Trips that leave the fleet's ground bring their providers back somewhere, so each band's ends are scaled to its starts.
    private double[] Inflows()
    {
        double Ends(ObservedCell cell) => destinations.Arrivals(cell.Zone, cell.Slot);
        double Starts(ObservedCell cell) => destinations.Departures(cell.Zone, cell.Slot);
        Dictionary<(int, int), double> keptByBand = cells.GroupBy(cell => (cell.Zone.Fleet, cell.Slot))
            .ToDictionary(band => band.Key, band => band.Sum(Ends) / Math.Max(1, band.Sum(Starts)));
        double[] ratios = Counts(Ends, cell => Starts(cell) * keptByBand[(cell.Zone.Fleet, cell.Slot)], 2 * CountDispersion);
        return [.. ratios.Select(ratio => ratio > 0 ? Math.Clamp(ratio, 0.05, 20) : 1)];
    }

    // For each cell: the providers on a trip in its whole fleet and band.
    private double[] BandLoads(double[] durations)
    {
        double[] rates = Counts(cell => cell.Rows, cell => cell.Rows / cell.Trips, CountDispersion);
        ILookup<(int, int), double> loads = cells.Index().ToLookup(cell => (cell.Item.Zone.Fleet, cell.Item.Slot), cell => rates[cell.Index] * durations[cell.Index]);
        Dictionary<(int, int), double> totals = loads.ToDictionary(band => band.Key, band => band.Sum());
        return [.. cells.Select(cell => totals[(cell.Zone.Fleet, cell.Slot)])];
    }

    // Unserved requests show directly where providers are scarce. Without them, scarcity is put down to quiet hours, when there are
    // few providers, to zones in which fewer trips end than start, and to zones whose trips are spread thin. These are rough signs,
    // so only about half of each is taken.
    private double[] AssumedWaits(double[] loads, double[] odds, double[] inflows)
    {
        bool hasUnserved = cells.Sum(cell => Sums(cell).Unserved) >= FewestUnserved;
        double meanOdds = Mean(odds);
        double[] sparseness = Sparseness();
        double Scarcity(int i) => hasUnserved ? 1 + (odds[i] / meanOdds) : Math.Sqrt(sparseness[i] / loads[i]) / (1 + Math.Min(inflows[i], 2));
        return ScaledTo(FleetCalibration.AssumedWait(basis), [.. cells.Select((_, i) => Math.Pow(Scarcity(i), FleetCalibration.PlaneExponent))]);
    }

    // A zone's ground for each of its trips, over the typical trip's; 1 where it has no shape.
    private double[] Sparseness()
    {
        const double Widest = 4;
        Dictionary<string, double?> byZone = cells.Select(cell => cell.Zone).DistinctBy(zone => zone.Key)
            .ToDictionary(zone => zone.Key, zone => evidence.Map.AreaOf(zone) / zone.Rows);
        ObservedCell[] known = [.. cells.Where(cell => byZone[cell.Zone.Key] > 0)];
        double typical = Math.Exp(known.Sum(cell => cell.Rows * Math.Log(byZone[cell.Zone.Key] ?? 1)) / known.Sum(cell => cell.Rows));
        return [.. cells.Select(cell => byZone[cell.Zone.Key] is > 0 and var ground ? Math.Clamp(ground / typical, 1 / Widest, Widest) : 1)];
    }

    // Both are hours for each trip.
    private (double[] Pickups, double[] Idle) MeasuredTime(double[] waits)
    {
        double[] gaps = Hours(cell => evidence.Gaps?[cell.Index] ?? default, MeanOf(cell => cell.Duration) / 2);
        if (cells[0].Wait is not null)
        {
            return (Hours(cell => evidence.Pickups?[cell.Index] ?? default, 0), gaps);
        }

        // With one time for a trip, the drive to the customer is a part of the gap before it.
        double[] pickups = [.. waits.Zip(gaps, (wait, gap) => Math.Min(wait, gap / 2))];
        return (pickups, [.. gaps.Zip(pickups, (gap, pickup) => gap - pickup)]);
    }

    // Idle providers go as the square root of the load, as in any queue that keeps its waits alike at every size.
    private (double[] Pickups, double[] Idle) AssumedTime(double[] durations, double[] waits, double[] loads)
    {
        double utilization = basis.Options.Assumptions.Utilization ?? AssumptionSettings.UsualUtilization;
        double spare = Mean(durations) * ((1 / utilization) - 1);
        double driving = Math.Min(1, spare / 2 / Math.Max(Mean(waits), double.Epsilon));
        double[] pickups = [.. waits.Select(wait => driving * wait)];
        return (pickups, ScaledTo(spare - Mean(pickups), [.. durations.Zip(loads, (duration, load) => duration / Math.Sqrt(load))]));
    }
}
