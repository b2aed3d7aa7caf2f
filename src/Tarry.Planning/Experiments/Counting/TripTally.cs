using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>A zone of a log, as the schedule treats it.</summary>
/// <param name="Number">In this pass over the log.</param>
/// <param name="Key">As the log spells it.</param>
/// <param name="Rows">Its row in each factor's arms.</param>
/// <param name="PlanWeek">The tested plan's multipliers by hour of the week, if it has any there.</param>
internal sealed record TalliedZone(int Number, string Key, int[] Rows, ArmMultipliers[]? PlanWeek);

/// <summary>Sums a log's requests by the plots of each factor. A request belongs to the arm of the moment at which it was made.</summary>
internal sealed class TripTally
{
    /// <summary>So many trips show well enough what was charged, and logarithms of all would only take time.</summary>
    private const int AuditedInFull = 50_000, LeastAuditedInPlot = 5;
    private readonly FactorTally[] factors;
    private readonly ByNumber<TalliedZone> zones;
    private readonly ByNumber<Plot>? customers;
    private readonly Baseline? baseline;
    private readonly DateTime first;
    private readonly DateTime end;

    /// <param name="schedule">The arms.</param>
    /// <param name="keys">Of the trips to come.</param>
    /// <param name="baseline">Null leaves out the audit of what was charged and paid.</param>
    /// <param name="running">Requests outside it are left out.</param>
    public TripTally(Schedule schedule, TripKeys keys, Baseline? baseline, RunningTime running = default)
    {
        Schedule = schedule;
        this.baseline = baseline;
        first = running.Started > schedule.Start ? running.Started.Value : schedule.Start;
        end = running.Stopped < schedule.End ? running.Stopped.Value : schedule.End;
        factors = [.. schedule.Factors.Select(factor => new FactorTally(factor))];
        FactorSchedule? prices = schedule.Of(FactorKind.Price);
        customers = prices is { ByCustomer: true } ? new(customer => prices.OfCustomer(keys.Customer(customer))) : null;
        zones = new(zone => new TalliedZone(
            zone,
            keys.Zone(zone),
            [.. schedule.Factors.Select(factor => factor.RowOf(keys.Zone(zone)))],
            schedule.PlanWeek(keys.Zone(zone))));
        Requests = new ArmCounts(24 * schedule.Days);
        Online = schedule.Factors.Any(factor => factor != prices) ? new OnlineHours(schedule.Start, schedule.Days) : null;
    }

    public Schedule Schedule { get; }

    /// <summary>Those with requests during the test.</summary>
    public IEnumerable<TalliedZone> Zones => zones.All;

    /// <summary>Those measured under the price factor.</summary>
    public ArmCounts Requests { get; }

    /// <summary>Null where only prices are varied.</summary>
    public OnlineHours? Online { get; }

    /// <summary>Requests during the test, burn-in included.</summary>
    public long Inside { get; private set; }

    /// <summary>Those of them that have no arm, since they name no customer.</summary>
    public long WithoutCustomer { get; private set; }

    public IReadOnlyList<PlotSums> SumsOf(FactorSchedule factor) => factors.Single(tally => tally.Schedule == factor).Sums;

    public void Add(ReadOnlySpan<Trip> trips)
    {
        for (int place = 0; place < factors.Length; place++)
        {
            Add(trips, place);
        }
    }

    // The first factor's turn also counts what is common to all.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<Trip> trips, int place)
    {
        FactorTally factor = factors[place];
        FactorSchedule? switched = factor.Schedule.ByCustomer ? null : factor.Schedule;
        ArmCounts? requests = factor.Kind == FactorKind.Price ? Requests : null;
        OnlineHours? online = place == 0 ? Online : null;
        int inside = 0, withoutCustomer = 0;
        foreach (ref readonly Trip trip in trips)
        {
            if (trip.Request < first || trip.Request >= end)
            {
                continue;
            }

            inside++;
            if (online is not null && trip.Status == TripStatus.Completed)
            {
                online.Add(trip);
            }

            if (customers is not null && trip.Customer == Trip.None)
            {
                withoutCustomer++;
                continue;
            }

            TalliedZone zone = zones[trip.Zone];
            int hour = Schedule.HourOf(trip.Request);
            Plot plot = switched is null ? customers![trip.Customer] : switched.AtHour(zone.Rows[place], hour);
            if (trip.Request < plot.Start)
            {
                continue;
            }

            PlotSums sums = factor.Sums[plot.Index];
            sums.Add(trip);
            requests?.Add(trip.Zone, hour, plot.Treated);
            if (trip.Status != TripStatus.Completed)
            {
                continue;
            }

            if (!(trip.Pay > 0) && trip.Fare > 0)
            {
                sums.AddUnpaid(trip.Fare, TermsOf(trip, zone, hour));
            }

            if (baseline is not null && sums.NextAudited(factor.AuditedInPlot) is > 0 and var weight)
            {
                Audit(factor, plot, baseline, zone, trip, TermsOf(trip, zone, hour), weight);
            }
        }

        Inside += place == 0 ? inside : 0;
        WithoutCustomer += place == 0 ? withoutCustomer : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Plot PlotOf(int place, in Trip trip, TalliedZone zone, int hour) =>
        factors[place].Schedule is { ByCustomer: false } switched ? switched.AtHour(zone.Rows[place], hour) : customers![trip.Customer];

    private ArmMultipliers TermsOf(in Trip trip, TalliedZone zone, int hour)
    {
        ArmMultipliers terms = ArmMultipliers.None;
        for (int place = 0; place < factors.Length; place++)
        {
            terms = terms.Times(factors[place].TermsOf(PlotOf(place, trip, zone, hour).Treated, zone, trip));
        }

        return terms;
    }

    private static void Audit(
        FactorTally factor, Plot plot, Baseline baseline, TalliedZone zone, in Trip trip, ArmMultipliers terms, int weight)
    {
        ArmMultipliers treated = factor.TermsOf(treated: true, zone, trip);
        ArmMultipliers control = factor.TermsOf(treated: false, zone, trip);
        ArmMultipliers own = plot.Treated ? treated : control;
        PlotSums sums = factor.Sums[plot.Index];

        // What the other factors asked for is taken out, or it would be noise to this one.
        if (trip.Fare > 0)
        {
            double excess = baseline.FareLaw.Excess(trip.Fare * own.Price / terms.Price, trip.Distance);
            sums.Prices.Add(Math.Log(treated.Price / control.Price), excess, weight);
        }

        if (trip.Pay > 0)
        {
            // Under a price factor this finds pay that follows the fare.
            double asked = factor.Kind == FactorKind.Price ? treated.Price / control.Price : treated.Wage / control.Wage;
            double excess = baseline.FareLaw.Excess(trip.Pay * own.Wage / terms.Wage / baseline.PayoutRatio, trip.Distance);
            sums.Wages.Add(Math.Log(asked), excess, weight);
        }
    }

    private sealed class FactorTally(FactorSchedule schedule)
    {
        private readonly ArmMultipliers inControl = Schedules.Schedule.Of(schedule.Factor, treated: false, planWeek: null, default);
        private readonly ArmMultipliers whenTreated = Schedules.Schedule.Of(schedule.Factor, treated: true, planWeek: null, default);

        public FactorSchedule Schedule { get; } = schedule;

        public FactorKind Kind { get; } = schedule.Factor.Kind;

        public PlotSums[] Sums { get; } = [.. schedule.Plots.Select(_ => new PlotSums())];

        public int AuditedInPlot { get; } = Math.Max(LeastAuditedInPlot, AuditedInFull / schedule.Plots.Count);

        public ArmMultipliers TermsOf(bool treated, TalliedZone zone, in Trip trip)
        {
            if (Kind == FactorKind.Plan && treated && zone.PlanWeek is { } week)
            {
                return week[Baseline.HourOfWeek(trip.Request)];
            }

            return treated ? whenTreated : inControl;
        }
    }
}
