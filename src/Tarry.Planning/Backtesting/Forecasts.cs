using Tarry.Logs.Trips;
using Tarry.Planning.Measuring;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Backtesting;

/// <summary>Sets what the earlier days' plan and the replay expect of the later days beside what the log shows.</summary>
internal sealed class Forecasts(PriceList prices, LaterDays later)
{
    private readonly CellGrid grid = prices.Basis.Evidence.Grid;
    private readonly LogSummary log = prices.Basis.Log;

    /// <summary>At today's prices.</summary>
    public double ExpectedFares(int day) => prices.Cells.Sum(cell => ExpectedTrips(day, cell) * cell.Today.Price);

    public Prediction OfTrips()
    {
        int[] days = [.. Enumerable.Range(0, later.TripsByDay.Length)];
        double Actual(int day) => later.TripsByDay[day] / log.SampleRate;
        double[] misses = new double[grid.Count];
        foreach ((int zone, PlanZone planZone) in grid.Zones.Index())
        {
            for (int slot = 0; slot < grid.Slots; slot++)
            {
                misses[grid.Index(zone, slot)] = -planZone.Parts.Sum(part => later.TripsByCell[grid.Index(part, slot)]) / log.SampleRate;
            }
        }

        foreach (PlannedCell cell in prices.Cells)
        {
            misses[cell.Observed.Index] += days.Sum(day => ExpectedTrips(day, cell));
        }

        DayPrediction[] byDay =
            [.. days.Select(day => new DayPrediction(later.Split.LaterDays[day], prices.Cells.Sum(cell => ExpectedTrips(day, cell)), Actual(day)))];
        var trips = new Forecast(byDay.Sum(day => day.PredictedTrips), byDay.Sum(day => day.Trips));
        var takings = new Forecast(days.Sum(ExpectedFares), days.Sum(day => Actual(day) * (later.FaresByDay[day].Value ?? 0)));
        return new Prediction(trips, takings.Actual > 0 ? takings : null, misses.Sum(Math.Abs) / trips.Actual, byDay);
    }

    /// <param name="city">The requests that were replayed.</param>
    /// <param name="replayed">Today's policy, by slot.</param>
    public ReplayFit OfWaits(LaterCity city, ILookup<int, ReplayLedger> replayed)
    {
        ILookup<int, LaterRequest> real = city.Days
            .SelectMany(day => city.Requests[day].Select(request => (Slot: city.SlotOf(day, (int)request.Hour), request)))
            .ToLookup(entry => entry.Slot, entry => entry.request);
        bool hasUnserved = log.Statuses[TripStatus.Unserved] > 0;
        (Forecast? Wait, Forecast? Unserved) Compare(IEnumerable<int> slots)
        {
            LaterRequest[] requests = [.. slots.SelectMany(slot => real[slot])];
            float[] waits = [.. requests.Where(request => request.IsServed && request.WaitSeconds >= 0).Select(request => request.WaitSeconds)];
            ReplayLedger ledger = ReplayLedger.Sum(slots.SelectMany(slot => replayed[slot]));
            double unserved = ledger.Unserved / Math.Max(1, ledger.Trips + ledger.Unserved);
            return (
                waits.Length > 0 ? new Forecast(60 * ledger.MeanWait, waits.Average(seconds => (double)seconds) / 60) : null,
                hasUnserved ? new Forecast(unserved, (double)requests.Count(request => !request.IsServed) / requests.Length) : null);
        }

        BandFit Band(int slot)
        {
            (Forecast? wait, Forecast? unserved) = Compare([slot]);
            return new BandFit(slot >= grid.Bands ? DayKind.Weekend : DayKind.Weekday, grid.HoursOf[slot % grid.Bands], wait, unserved);
        }

        int[] all = [.. real.Select(band => band.Key).Order()];
        (Forecast? allWaits, Forecast? allUnserved) = Compare(all);
        return new ReplayFit(allWaits, allUnserved, (allWaits ?? allUnserved) is null ? [] : [.. all.Select(Band)]);
    }

    private double ExpectedTrips(int day, PlannedCell cell)
    {
        DateOnly date = later.Split.LaterDays[day];
        bool isItsDay = grid.IsWeekend(date.DayOfWeek) == cell.Observed.Weekend;
        return isItsDay ? cell.Today.Trips * cell.Observed.Hours.Sum(hour => log.Coverage.Hours(date, hour)) : 0;
    }
}
