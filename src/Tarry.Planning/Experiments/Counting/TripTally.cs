using Tarry.Logs.Trips;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>Sums a log's requests by the plots of each factor. A request belongs to the arm of the moment at which it was made.</summary>
internal sealed class TripTally
{
    /// <summary>So many trips show well enough what was charged, and logarithms of the rest would only take time.</summary>
    private const long MostAudited = 1_000_000;
    private readonly FactorSchedule[] factors;
    private readonly PlotSums[][] sums;
    private readonly int[][] rowOfZone;
    private readonly Multipliers[]?[] planOfZone;
    private readonly Multipliers[,] armTerms;
    private readonly Plot[] current;
    private readonly CustomerPlots? customers;
    private readonly FareLaw? law;
    private readonly double logPayout;
    private readonly long auditOneIn;
    private long untilAudit;

    /// <param name="schedule">The arms.</param>
    /// <param name="log">What is about to be read.</param>
    /// <param name="baseline">Null leaves out the audit of what was charged and paid.</param>
    /// <param name="customers">Needed where customers are the unit.</param>
    public TripTally(Schedule schedule, LogSummary log, Baseline? baseline, CustomerPlots? customers)
    {
        Schedule = schedule;
        Log = log;
        this.customers = customers;
        law = baseline?.FareLaw;
        logPayout = Math.Log(baseline?.PayoutRatio ?? 1);
        auditOneIn = 1 + (log.Used / MostAudited);
        factors = [.. schedule.Factors];
        current = new Plot[factors.Length];
        sums = [.. factors.Select(factor => factor.Plots.Select(_ => new PlotSums()).ToArray())];
        rowOfZone = [.. factors.Select(factor => log.Zones.Select(zone => factor.RowOf(zone.Key)).ToArray())];
        planOfZone = [.. log.Zones.Select(zone => schedule.PlanWeek(zone.Key))];
        armTerms = new Multipliers[factors.Length, 2];
        foreach ((int place, FactorSchedule factor) in factors.Index())
        {
            armTerms[place, 0] = Schedule.Of(factor.Factor, treated: false, null, default);
            armTerms[place, 1] = Schedule.Of(factor.Factor, treated: true, null, default);
        }

        bool movesPay = factors.Any(factor => factor.Factor.Kind != FactorKind.Price);
        Online = movesPay && log.Drivers > 0 ? new OnlineHours(schedule.Start, schedule.Days, log.Used) : null;
    }

    public Schedule Schedule { get; }

    public LogSummary Log { get; }

    /// <summary>Null where pay is not varied, or the log names no providers.</summary>
    public OnlineHours? Online { get; }

    /// <summary>Requests during the test, burn-in included.</summary>
    public long Inside { get; private set; }

    /// <summary>Those of them that have no arm, since they name no customer.</summary>
    public long WithoutCustomer { get; private set; }

    public IReadOnlyList<PlotSums> SumsOf(FactorSchedule factor) => sums[Array.IndexOf(factors, factor)];

    public void Add(ReadOnlySpan<Trip> trips)
    {
        foreach (ref readonly Trip trip in trips)
        {
            if (trip.Request >= Schedule.Start && trip.Request < Schedule.End)
            {
                Add(trip);
            }
        }
    }

    private void Add(in Trip trip)
    {
        Inside++;
        if (trip.Status == TripStatus.Completed)
        {
            Online?.Add(trip);
        }

        Multipliers terms = Multipliers.None;
        for (int place = 0; place < factors.Length; place++)
        {
            FactorSchedule factor = factors[place];
            if ((factor.ByCustomer ? customers?.Of(trip.Customer) : factor.At(rowOfZone[place][trip.Zone], trip.Request)) is not { } plot)
            {
                WithoutCustomer++;
                return;
            }

            current[place] = plot;
            terms = terms.Times(TermsOf(place, plot.Treated, trip));
        }

        bool isAudited = law is not null && trip.Status == TripStatus.Completed && --untilAudit <= 0;
        untilAudit = isAudited ? auditOneIn : untilAudit;
        for (int place = 0; place < factors.Length; place++)
        {
            if (trip.Request >= current[place].Start)
            {
                sums[place][current[place].Index].Add(trip, terms.Wage / terms.Price);
                if (isAudited)
                {
                    Audit(place, trip, terms);
                }
            }
        }
    }

    private Multipliers TermsOf(int place, bool treated, in Trip trip) =>
        treated && factors[place].Factor.Kind == FactorKind.Plan && planOfZone[trip.Zone] is { } week
            ? week[Baseline.HourOfWeek(trip.Request)]
            : armTerms[place, treated ? 1 : 0];

    private void Audit(int place, in Trip trip, Multipliers terms)
    {
        Multipliers treated = TermsOf(place, treated: true, trip);
        Multipliers control = TermsOf(place, treated: false, trip);
        Multipliers own = current[place].Treated ? treated : control;
        PlotSums plot = sums[place][current[place].Index];

        // What the other factors asked for is taken out, or it would be noise to this one.
        if (trip.Fare > 0 && treated.Price != control.Price)
        {
            plot.Prices.Add(Math.Log(treated.Price / control.Price), law!.Excess(trip.Fare * own.Price / terms.Price, trip.Distance));
        }

        if (trip.Pay > 0)
        {
            // Under a price factor this finds pay that follows the fare.
            double asked = factors[place].Factor.Kind == FactorKind.Price ? treated.Price / control.Price : treated.Wage / control.Wage;
            plot.Wages.Add(Math.Log(asked), law!.Excess(trip.Pay * own.Wage / terms.Wage, trip.Distance) - logPayout);
        }
    }
}
