using Tarry.Logs.Trips;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>One factor's outcomes in either arm, over the plots that were observed.</summary>
internal sealed class ArmOutcomes
{
    private readonly TripTally tally;
    private readonly LogSummary log;
    private readonly Baseline baseline;
    private readonly IReadOnlyList<PlotSums> sums;
    private readonly Contrast byFares;

    public ArmOutcomes(TripTally tally, LogSummary log, FactorSchedule factor, Baseline baseline, IReadOnlyList<Plot> plots)
    {
        this.tally = tally;
        this.log = log;
        this.baseline = baseline;
        Factor = factor;
        Plots = plots;
        sums = tally.SumsOf(factor);
        ByRequests = ContrastOf(factor.Factor, plots, baseline.Requests);
        byFares = ContrastOf(factor.Factor, plots, baseline.Fares);
    }

    public FactorSchedule Factor { get; }

    public IReadOnlyList<Plot> Plots { get; }

    public Contrast ByRequests { get; }

    /// <summary>Whether pay that is not logged may be worked out from the schedule's multipliers. If not, it follows the fare.</summary>
    public bool ScheduleWasFollowed { get; set; }

    public ArmLevels Prices => Ratio(plot => plot.Prices.Moved, plot => plot.Prices.Asked);

    public ArmLevels Wages => Ratio(plot => plot.Wages.Moved, plot => plot.Wages.Asked);

    public static Contrast ContrastOf(Factor factor, IReadOnlyList<Plot> plots, IReadOnlyList<double> profile)
    {
        // Customers' plots all span the whole test.
        Func<Plot, double> size = factor.Unit == AssignmentUnit.Customer
            ? _ => 1
            : plot => plot.Share * Baseline.Over(profile, plot.Start, plot.End);
        return new Contrast(plots, size, Contrast.LevelDaysFor(factor));
    }

    /// <summary>The same over some of the plots.</summary>
    public ArmOutcomes Where(Func<Plot, bool> keep) =>
        new(tally, log, Factor, baseline, [.. Plots.Where(keep)]) { ScheduleWasFollowed = ScheduleWasFollowed };

    public PlotSums SumsOf(Plot plot) => sums[plot.Index];

    /// <summary>Totals are over the measured time, and of the log's rows. Null for what the log does not hold.</summary>
    public ArmLevels? Of(Metric outcome) => outcome switch
    {
        _ when !ByRequests.HasBothArms => null,
        Metric.Requests => Count(plot => plot.Requests),
        Metric.Trips => Count(plot => plot.Trips),
        Metric.Revenue when Has(plot => plot.Fares) => Money(plot => plot.Fares, perFare: 1),
        Metric.Pay when Has(plot => plot.Fares) => Money(PayOf, PayoutRatio),
        Metric.Profit when Has(plot => plot.Fares) => Money(plot => plot.Fares - PayOf(plot), 1 - PayoutRatio),
        Metric.Wait when Has(plot => plot.WaitSeconds) => Ratio(plot => plot.WaitSeconds / 60, plot => plot.TripsWithWait),
        Metric.Unserved when Has(plot => plot.Unserved) => Ratio(plot => plot.Unserved, plot => plot.Requests),
        Metric.ProviderHours when Factor.Factor.Kind != FactorKind.Price && tally.Online is { IsEmpty: false } online =>
            ByRequests.Of(plot => online.Between(plot.Start, plot.End)),
        _ => null,
    };

    /// <summary>
    /// The treated arm against the control: as a share of the control, or for unserved requests as a difference of shares.
    /// </summary>
    public static Finding? Change(Metric outcome, ArmLevels levels, Confidence confidence) =>
        outcome == Metric.Unserved ? confidence.Around(levels.Difference) : confidence.RelativeChange(levels);

    private double PayoutRatio => log.PayoutRatio ?? baseline.PayoutRatio;

    private bool Has(Func<PlotSums, double> amount) => Plots.Any(plot => amount(SumsOf(plot)) > 0);

    private ArmLevels Count(Func<PlotSums, double> amount) => ByRequests.Of(plot => amount(SumsOf(plot)));

    private ArmLevels Ratio(Func<PlotSums, double> top, Func<PlotSums, double> bottom) =>
        ByRequests.Ratio(plot => top(SumsOf(plot)), plot => bottom(SumsOf(plot)));

    private double PayOf(PlotSums plot) => plot.Pay + (PayoutRatio * (ScheduleWasFollowed ? plot.PayBasis : plot.FaresWithoutPay));

    // A trip without a fare counts as its plot's average one, or as the log's where the plot has none.
    private ArmLevels Money(Func<PlotSums, double> amount, double perFare)
    {
        double usual = perFare * (log.Measures.GetValueOrDefault(TripField.Fare).Mean ?? 0);
        double Filled(PlotSums plot) => plot.Trips * (plot.TripsWithFare > 0 ? amount(plot) / plot.TripsWithFare : usual);
        return byFares.Of(plot => Filled(SumsOf(plot)));
    }
}
