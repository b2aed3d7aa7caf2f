using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>
/// Finds a log whose times are in another zone than the schedule's: its prices, or its daily rhythm, fit far better once shifted.
/// </summary>
internal sealed class ClockCheck
{
    // Shifts are counted in half hours.
    private const long Step = 30 * TimeSpan.TicksPerMinute;
    private const int FarthestShift = 28, InFullPerStep = 20;
    private readonly Schedule schedule;
    private readonly Baseline baseline;
    private readonly FactorSchedule? prices;
    private readonly TripKeys keys;
    private readonly TermsAudit?[,] charged;
    private readonly double[] requests;
    private readonly long origin;
    private readonly Thinning[] thinning;
    private Contrast? contrast;

    public ClockCheck(Schedule schedule, Baseline baseline, TripKeys keys)
    {
        this.schedule = schedule;
        this.baseline = baseline;
        prices = schedule.Of(FactorKind.Price) is { ByCustomer: false } switched ? switched : null;
        this.keys = keys;
        origin = schedule.Start.Ticks - (FarthestShift * Step);
        requests = new double[(48 * schedule.Days) + (2 * FarthestShift)];
        charged = new TermsAudit?[prices?.Factor.Zones.Count ?? 0, requests.Length];
        thinning = new Thinning[requests.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Trip> trips)
    {
        foreach (ref readonly Trip trip in trips)
        {
            ulong step = (ulong)(trip.Request.Ticks - origin) / Step;
            if (step >= (ulong)requests.Length || thinning[step].Next(InFullPerStep) is not (> 0 and var weight))
            {
                continue;
            }

            requests[step] += weight;
            if (prices is not null && trip is { Status: TripStatus.Completed, Fare: > 0 })
            {
                (charged[prices.RowOf(keys.Zone(trip.Zone)), step] ??= new())
                    .Add(1, baseline.FareLaw.Excess(trip.Fare, trip.Distance), weight);
            }
        }
    }

    /// <summary>A sentence on the shift at which prices follow the schedule; null if none is better than no shift.</summary>
    public string? PriceMismatch() =>
        ShiftOfPrices() is { } shift
            ? $"Its prices follow the schedule, but {Describe(shift)}, so its times are in another time zone."
            : null;

    /// <summary>Likewise for the shift at which its daily rhythm matches the history's.</summary>
    public string? RhythmMismatch(RecordedTime recorded) => ShiftOfRhythm(recorded) is { } shift
        ? $"Its busy hours come {Describe(shift)} than in the test's history, so its times are in another time zone."
        : null;

    /// <summary>The difference between the arms' prices, as a share of the scheduled one. Null where it cannot be told.</summary>
    /// <param name="shift">Half hours by which the log's times are taken to be late.</param>
    public Finding? Delivered(int shift = 0)
    {
        if (prices is null)
        {
            return null;
        }

        contrast ??= ArmOutcomes.ContrastOf(prices.Factor, prices.Plots, baseline.Requests);
        TermsAudit[] sums = [.. prices.Plots.Select(plot => Sum(prices.Factor, plot, shift))];
        ArmLevels excess = contrast.Ratio(plot => sums[plot.Index].Moved, plot => sums[plot.Index].Asked);
        return Confidence.Interim(2 * FarthestShift).Around(1 / prices.Factor.LogRatio * excess.Difference);
    }

    private static IEnumerable<int> Shifts => Enumerable.Range(-FarthestShift, (2 * FarthestShift) + 1);

    private static string Describe(int shift) =>
        $"{Format.Number(Math.Abs(shift) / 2.0)} {(Math.Abs(shift) == 2 ? "hour" : "hours")} {(shift > 0 ? "later" : "earlier")}";

    private int StepOf(DateTime time) => (int)((time.Ticks - origin) / Step);

    private int? ShiftOfPrices()
    {
        const double LeastDelivered = 0.5, LeastGain = 0.15;
        (int best, Finding? found) =
            Shifts.Select(shift => (Shift: shift, Found: Delivered(shift))).MaxBy(tried => tried.Found?.Estimate ?? 0);
        return found?.Low > LeastDelivered && found.Estimate > (Delivered()?.Estimate ?? 0) + LeastGain ? best : null;
    }

    // The whole block counts here, burn-in too, or two neighbouring shifts would fit alike.
    private TermsAudit Sum(Factor factor, Plot plot, int shift)
    {
        int row = plot.Index / factor.Coins.Count;
        var sum = new TermsAudit();
        for (int step = StepOf(plot.Start.AddMinutes(-factor.BurnInMinutes)); step < StepOf(plot.End); step++)
        {
            if (charged[row, step + shift] is { } part)
            {
                sum.Add(part);
            }
        }

        return sum;
    }

    private int? ShiftOfRhythm(RecordedTime recorded)
    {
        const double LeastMisfit = 0.04, LeastImprovement = 3;
        DateTime TimeOf(int step) => new(origin + (step * Step));
        int[] steps =
            [.. Enumerable.Range(FarthestShift, 48 * schedule.Days).Where(step => recorded.Covers(TimeOf(step), TimeOf(step + 1)))];
        double total = steps.Sum(step => requests[step]);
        if (steps.Length < 48 || total == 0)
        {
            return null;
        }

        // The share of requests that would have to move to another hour of the day, to match the history.
        double Misfit(int shift)
        {
            double Expected(int step) => baseline.Requests[Baseline.HourOfWeek(TimeOf(step - shift))];
            double scale = total / steps.Sum(Expected);
            return steps.GroupBy(step => TimeOf(step).Hour)
                .Sum(hour => Math.Abs(hour.Sum(step => requests[step] - (scale * Expected(step))))) / total / 2;
        }

        int best = Shifts.Where(shift => shift % 2 == 0).OrderBy(Math.Abs).MinBy(Misfit);
        double chance = Math.Sqrt(24 / total);
        return Misfit(0) > Math.Max(LeastMisfit + chance, LeastImprovement * Misfit(best)) ? best : null;
    }
}
