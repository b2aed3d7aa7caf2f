using Tarry.Logs.Trips;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Experiments.Designing;

/// <summary>Sums of the completed trips in one zone, kind of day and hour, or in several of those.</summary>
internal struct UsualTrips
{
    public double Trips, Fares, Paid, Pay, Measured, Distance, Timed, Minutes;

    public static UsualTrips operator +(UsualTrips left, UsualTrips right) => new()
    {
        Trips = left.Trips + right.Trips,
        Fares = left.Fares + right.Fares,
        Paid = left.Paid + right.Paid,
        Pay = left.Pay + right.Pay,
        Measured = left.Measured + right.Measured,
        Distance = left.Distance + right.Distance,
        Timed = left.Timed + right.Timed,
        Minutes = left.Minutes + right.Minutes,
    };
}

/// <summary>The average trip of a zone in a band of hours.</summary>
internal sealed record UsualCell(Zone Zone, bool Weekend, int[] Hours, double Price, double Wage, double Distance, double Minutes);

/// <summary>Measures the weeks before an experiment: their rhythm, their fares and their cells.</summary>
internal sealed class History(LogSummary log, DateOnly first, int days, PlanOptions settings)
{
    /// <summary>No hour's forecast is less than this share of the mean, since an hour that was empty may not stay so.</summary>
    private const double LeastLevel = 0.01;
    private readonly DateTime start = first.ToDateTime(TimeOnly.MinValue);
    private readonly double[] requests = new double[Baseline.HoursInWeek];
    private readonly double[] fares = new double[Baseline.HoursInWeek];
    private readonly bool[] isWeekend = [.. Enumerable.Range(1, 7).Select(day => settings.Cells.Weekend.Contains((DayOfWeek)(day % 7)))];
    private readonly UsualTrips[]?[] byZone = new UsualTrips[log.Zones.Count][];
    private double fitted, sumX, sumY, sumXX, sumXY;

    public LogSummary Log => log;

    public DateOnly First => first;

    public int Days => days;

    public double PayoutRatio => log.PayoutRatio ?? settings.Assumptions.PayoutRatio ?? AssumptionSettings.UsualPayoutRatio;

    /// <summary>The latest whole fortnights, up to twelve weeks; or all whole days, where there are under fourteen.</summary>
    public static History Of(LogSummary log, PlanOptions settings)
    {
        const int Fortnight = 14, Longest = 84;
        (DateOnly first, int days) = new RecordedTime(log).LongestRun();
        if (days < 2)
        {
            throw new BadInputException(
                "The log has fewer than two whole days in a row, so it cannot show how much days vary.",
                "Give at least two days of history; four weeks are best.",
                file: log.Files[0].Path);
        }

        int used = days < Fortnight ? days : Math.Min(Longest, days - (days % Fortnight));
        return new History(log, first.AddDays(days - used), used, settings);
    }

    public void Add(ReadOnlySpan<Trip> trips)
    {
        DateTime end = start.AddDays(days);
        foreach (ref readonly Trip trip in trips)
        {
            if (trip.Request < start || trip.Request >= end)
            {
                continue;
            }

            int hour = Baseline.HourOfWeek(trip.Request);
            requests[hour]++;
            if (trip.Status == TripStatus.Completed && trip.Fare >= 0)
            {
                fares[hour] += trip.Fare;
                AddToCell(trip, hour);
                AddToLaw(trip);
            }
        }
    }

    public Baseline ToBaseline()
    {
        double spread = sumXX - (sumX * sumX / Math.Max(1, fitted));
        double slope = spread > 1e-6 * fitted ? (sumXY - (sumX * sumY / fitted)) / spread : 0;
        double meanFare = log.Measures.GetValueOrDefault(TripField.Fare).Mean ?? PlanBasis.UsualFare;
        return new Baseline
        {
            Requests = Profile(requests),
            Fares = Profile(fares.Any(sum => sum > 0) ? fares : requests),
            FareLaw = new FareLaw(Math.Round((sumY - (slope * sumX)) / Math.Max(1, fitted), 5), Math.Round(slope, 5)),
            PayoutRatio = Math.Round(PayoutRatio, 5),
            WaitingCost = settings.Assumptions.WaitingCost ?? Math.Round(PlanBasis.AssumedWaitingCost(log.Currency, meanFare), 2),
            Bands = settings.Cells.Bands,
            Weekend = settings.Cells.Weekend,
        };
    }

    /// <summary>Fares in an average day, of the whole business; null for a log without fares.</summary>
    public double? DailyFares() => fares.Sum() is > 0 and var sum ? sum / days / log.SampleRate : null;

    /// <summary>Those with enough trips for their averages to mean something.</summary>
    public IEnumerable<UsualCell> Cells(Baseline baseline) =>
        from zone in byZone.Index()
        where zone.Item is not null
        from weekend in (bool[])[false, true]
        from hours in Enumerable.Range(0, baseline.Bands.Count).Select(baseline.ToWeek().HoursOf)
        let sums = hours.Select(hour => zone.Item[(weekend ? 24 : 0) + hour]).Aggregate((all, one) => all + one)
        where sums.Trips >= Math.Max(1, settings.Cells.ThinCell) && sums.Fares > 0
        let price = sums.Fares / sums.Trips
        select new UsualCell(
            log.Zones[zone.Index],
            weekend,
            hours,
            price,
            sums.Paid > 0 ? sums.Pay / sums.Paid : PayoutRatio * price,
            sums.Distance / Math.Max(1, sums.Measured),
            sums.Minutes / Math.Max(1, sums.Timed));

    private void AddToCell(in Trip trip, int hourOfWeek)
    {
        ref UsualTrips cell = ref (byZone[trip.Zone] ??= new UsualTrips[48])[(isWeekend[hourOfWeek / 24] ? 24 : 0) + (hourOfWeek % 24)];
        cell.Trips++;
        cell.Fares += trip.Fare;
        AddKnown(trip.Pay, ref cell.Paid, ref cell.Pay);
        AddKnown(trip.Distance, ref cell.Measured, ref cell.Distance);
        AddKnown(trip.Duration / 60, ref cell.Timed, ref cell.Minutes);
    }

    private static void AddKnown(double amount, ref double count, ref double sum)
    {
        if (amount > 0)
        {
            count++;
            sum += amount;
        }
    }

    private void AddToLaw(in Trip trip)
    {
        if (trip.Fare == 0)
        {
            return;
        }

        double x = trip.Distance > 0 ? Math.Log(trip.Distance) : 0;
        double y = Math.Log(trip.Fare);
        fitted++;
        sumX += x;
        sumY += y;
        sumXX += x * x;
        sumXY += x * y;
    }

    // Under two weeks, a weekday's own mean would be a single day's noise, so days of a kind are pooled.
    private double[] Profile(double[] sums)
    {
        int[] seen = new int[7];
        for (int day = 0; day < days; day++)
        {
            seen[Baseline.HourOfWeek(start.AddDays(day)) / 24]++;
        }

        double Mean(int hourOfWeek)
        {
            int weekday = hourOfWeek / 24;
            int[] alike = days >= 14
                ? [weekday]
                : [.. Enumerable.Range(0, 7).Where(day => isWeekend[day] == isWeekend[weekday] && seen[day] > 0)];
            int[] used = alike.Length > 0 ? alike : [.. Enumerable.Range(0, 7)];
            return used.Sum(day => sums[(24 * day) + (hourOfWeek % 24)]) / used.Sum(day => seen[day]);
        }

        double[] means = [.. Enumerable.Range(0, Baseline.HoursInWeek).Select(Mean)];
        double least = Math.Max(1e-4, LeastLevel * means.Average());
        return [.. means.Select(mean => Math.Round(Math.Max(least, mean), 4))];
    }
}
