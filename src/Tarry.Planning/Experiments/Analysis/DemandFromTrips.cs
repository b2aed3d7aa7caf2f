using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Fitting;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>Demand where there are no offers: the change in log requests over the change in log price, overall and in each cell.</summary>
internal sealed class DemandFromTrips(TripTally tally, FactorSchedule prices, Baseline baseline, LogSummary log)
{
    private const int MostZones = 300, LeastInCell = 20;
    private readonly Schedule schedule = tally.Schedule;

    /// <summary>The busiest zones, with their requests by hour of the test and then by arm.</summary>
    private readonly (string Key, int[] Requests)[] zones =
    [
        .. tally.Zones.Select(zone => (zone.Key, Requests: tally.Requests.Of(zone.Number)))
            .Where(zone => zone.Requests.Length > 0)
            .OrderByDescending(zone => zone.Requests.Sum())
            .ThenBy(zone => zone.Key, StringComparer.Ordinal)
            .Take(MostZones),
    ];

    public MeasuredDemand? Measure(ArmOutcomes outcomes, ScheduleCheck? check, Confidence confidence)
    {
        if (outcomes.Of(Metric.Requests) is not { } requested)
        {
            return null;
        }

        Linearised perPrice = ScheduleAudit.PerLogRatio(requested.LogRatio, prices.Factor, check, outcomes.Prices);

        // Dearer blocks have shorter waits, which gives part of the price back. That part is valued at the assumed cost of waiting.
        double fare = log.Measures.GetValueOrDefault(TripField.Fare).Mean ?? 0;
        double waitInFares = fare > 0 && !prices.ByCustomer && outcomes.Of(Metric.Wait)?.Difference is { IsUsable: true } minutes
            ? minutes.Value / 60 * baseline.WaitingCost / fare
            : 0;
        double fullPriceRatio = Math.Clamp(1 + (waitInFares / prices.Factor.LogRatio), 0.5, 1.5);
        if (confidence.Around(1 / fullPriceRatio * perPrice) is not { } overall)
        {
            return null;
        }

        double scale = requested.LogRatio.Value == 0 ? 1 / prices.Factor.LogRatio : overall.Estimate / requested.LogRatio.Value;
        var interval = new Interval(overall.Estimate, overall.Low, overall.High, overall.StandardError);
        long count = (long)outcomes.Plots.Sum(plot => outcomes.SumsOf(plot).Requests);
        return Shrinkage.Pool(interval, Widened([.. Cells(outcomes.Plots, scale)], overall.StandardError), baseline.ToWeek()) with
        {
            Observations = count,
            Source = $"{Words.Count(count, "request")} of an experiment",
        };
    }

    // A shower moves all zones at once. The cells' errors are widened until together they give the whole's, which allows for that.
    private static RawElasticity[] Widened(RawElasticity[] cells, double overallError)
    {
        double total = cells.Sum(cell => cell.Observations);
        double ifIndependent = cells.Sum(cell => Math.Pow(cell.Observations / total, 2) * cell.Variance);
        double factor = Math.Max(1, overallError * overallError / ifIndependent);
        return Array.ConvertAll(cells, cell => cell with { Variance = factor * cell.Variance });
    }

    private int BandOf(int hour, WeekBands week) => week.BandOf(week.Weekend.Contains(schedule.Start.AddHours(hour).DayOfWeek), hour % 24);

    private IEnumerable<RawElasticity> Cells(IReadOnlyList<Plot> plots, double scale)
    {
        WeekBands week = baseline.ToWeek();
        ILookup<int, Slice>[] slices = prices.ByCustomer ? [] : SlicesByBand(plots, week);
        IEnumerable<RawElasticity> CellsOf(string zone, int[] counts)
        {
            for (int band = 0; band < 2 * week.Starts.Count; band++)
            {
                (double control, double treated, Linearised? logRatio) = prices.ByCustomer
                    ? ByCustomer(counts, band, week)
                    : ByBlock(counts, [.. slices[prices.RowOf(zone)][band]]);
                if (control + treated >= LeastInCell && control > 0 && treated > 0 && logRatio?.IsUsable != false)
                {
                    // A cell has few blocks to tell its error, so that is never taken to be less than chance alone gives.
                    double variance = Math.Max((1 / control) + (1 / treated), Math.Pow(logRatio?.StandardError ?? 0, 2));
                    double estimate = logRatio?.Value ?? Math.Log(treated / control);
                    yield return new RawElasticity(zone, band, scale * estimate, scale * scale * variance, (long)(control + treated));
                }
            }
        }

        return Cores.Map(zones.Length, place => CellsOf(zones[place].Key, zones[place].Requests).ToArray()).SelectMany(cells => cells);
    }

    private (double Control, double Treated, Linearised? LogRatio) ByCustomer(int[] counts, int band, WeekBands week)
    {
        int[] hours = [.. Enumerable.Range(0, 24 * schedule.Days).Where(hour => BandOf(hour, week) == band)];
        return (hours.Sum(hour => counts[2 * hour]), hours.Sum(hour => counts[(2 * hour) + 1]), null);
    }

    private static (double Control, double Treated, Linearised? LogRatio) ByBlock(int[] counts, Slice[] slices)
    {
        double Count(Slice slice) => slice.Hours.Sum(hour => counts[2 * hour] + counts[(2 * hour) + 1]);
        Plot[] plots = [.. slices.Select((slice, place) => slice.Plot with { Index = place })];
        var contrast = new Contrast(plots, plot => slices[plot.Index].Size, levelDays: int.MaxValue);
        return contrast.HasBothArms
            ? (slices.Where(slice => !slice.Plot.Treated).Sum(Count), slices.Where(slice => slice.Plot.Treated).Sum(Count),
                contrast.Of(plot => Count(slices[plot.Index])).LogRatio)
            : default;
    }

    /// <summary>For each row of the schedule, its plots cut at the bands' edges.</summary>
    private ILookup<int, Slice>[] SlicesByBand(IReadOnlyList<Plot> plots, WeekBands week)
    {
        double Forecast(Plot plot, int hour)
        {
            DateTime start = schedule.Start.AddHours(hour);
            return Baseline.Over(baseline.Requests, start > plot.Start ? start : plot.Start, start.AddHours(1));
        }

        static IEnumerable<int> Range(int first, int end) => Enumerable.Range(first, end - first);
        IEnumerable<int> HoursOf(Plot plot) => Range(schedule.HourOf(plot.Start), schedule.HourOf(plot.End));

        // A day's weather moves all its cells alike, and would pass for a difference between bands.
        Dictionary<int, double> levels = plots.GroupBy(plot => schedule.HourOf(plot.Start) / 24).ToDictionary(day => day.Key, day =>
        {
            double seen = zones.Sum(zone => zone.Requests[(48 * day.Key)..(48 * (day.Key + 1))].Sum());
            return prices.Factor.BlockHours[0] > 4
                ? 1
                : (1 + seen) / day.Sum(plot => plot.Share * HoursOf(plot).Sum(hour => Forecast(plot, hour)));
        });
        IEnumerable<(int Band, Slice Slice)> Cut(Plot plot) => HoursOf(plot).GroupBy(hour => BandOf(hour, week)).Select(
            band =>
                (band.Key, new Slice(plot, [.. band], levels[schedule.HourOf(plot.Start) / 24] * band.Sum(hour => Forecast(plot, hour)))));
        ILookup<int, Plot> byRow = plots.ToLookup(plot => plot.Index / prices.Factor.Coins.Count);
        ILookup<int, Slice> SlicesOf(int row) => byRow[row].SelectMany(Cut).ToLookup(cut => cut.Band, cut => cut.Slice);
        return [.. Range(0, prices.Factor.Zones.Count).Select(SlicesOf)];
    }

    /// <summary>The part of a plot that lies in one band, with its forecast.</summary>
    private sealed record Slice(Plot Plot, int[] Hours, double Size);
}
