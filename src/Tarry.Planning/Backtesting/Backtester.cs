using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Menus;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Backtesting;

/// <summary>Makes the whole plan again from the earlier days alone, and replays the later days' real requests under each policy.</summary>
internal sealed class Backtester
{
    // A small log's days are replayed several times, so that the draws add little to the error from day to day.
    private const int OrdersWanted = 100_000, MostDraws = 20;
    private readonly PriceList prices;
    private readonly LaterDays later;
    private readonly CellGrid grid;
    private readonly Dictionary<int, PlannedCell> cells;

    private Backtester(PriceList prices, LaterDays later)
    {
        (this.prices, this.later, grid) = (prices, later, prices.Calibration.Evidence.Grid);
        cells = prices.Cells.ToDictionary(cell => cell.Observed.Index);
    }

    private LogSummary Log => prices.Calibration.Evidence.Log;

    public static Backtest Run(
        PriceList whole, CellMeter meter, MenuMeter? menus, LaterDays? later, IProgress<double>? progress, CancellationToken cancellation)
    {
        PlanSettings settings = whole.Settings;
        int days = whole.Calibration.Evidence.Days.Count;
        if (later is null)
        {
            return new Backtest(!settings.Backtest.Include ? "The backtest was left out."
                : $"No backtest: the log is too short to split. It covers {Words.Count(days, "day")}, and needs "
                    + (days < Split.FewestDays ? $"at least {Split.FewestDays}." : "later days like its earlier ones."));
        }

        CellSums sums = CellSums.Of(meter.Earlier.Sums);
        if (sums.Trips == 0 || (sums.Fare.Count == 0 && settings.Assumptions.TypicalFare is null) || later.TripsByDay.Sum() == 0)
        {
            return new Backtest("No backtest: the log's earlier or later days have no completed trips with fares.");
        }

        var backtester = new Backtester(new PriceList(new Calibration(meter.Earlier, settings, whole.Calibration.Offers), settings, cancellation), later);
        return backtester.Run(menus, progress, cancellation);
    }

    private Backtest Run(MenuMeter? meter, IProgress<double>? progress, CancellationToken cancellation)
    {
        Prediction prediction = Predict();
        double miss = Prediction.Error(prediction.Trips);
        string predicted =
            $"Calibrated on the first {Words.Count(prices.Calibration.Evidence.Days.Count, "day")}, the model predicts the trips of the last "
            + $"{Words.Count(prediction.Days.Count, "day")} {Format.Percent(Math.Abs(miss))} too {(miss > 0 ? "high" : "low")}.";
        var result = new Backtest(predicted) { EarlierDays = prices.Calibration.Evidence.Days, Prediction = prediction };
        int[] days = [.. Enumerable.Range(0, prediction.Days.Count).Where(day => ExpectedFares(day) > 0)];
        if (days.Length < 2)
        {
            string why = Log.SampleRate < 1
                ? "a sample does not hold the real pattern of requests"
                : "too few of the later days have cells that the earlier days priced";
            return result with { Verdict = $"{predicted} No policies were replayed: {why}." };
        }

        var policies = Policies(MenuPlanner.Run(prices, meter, null, cancellation));
        progress?.Report(0.5);
        (Ledger[][] ledgers, long requests) = Replay(days, [.. policies.Select(policy => policy.Terms)], progress, cancellation);
        PolicyDays[] outcomes = [.. policies.Zip(ledgers, (policy, replayed) => Beside(replayed, policy.Terms, days))];
        PolicyResult[] results = [.. policies.Zip(outcomes, (policy, outcome) => outcome.Summarise(policy.Name, policy.Label, outcomes[0]))];
        return result with { Verdict = $"{predicted} {Judge(results)}", Policies = results, Requests = requests, Notes = [.. Notes(requests)] };
    }

    private Prediction Predict()
    {
        double[] byCell = new double[grid.Count];
        List<DayPrediction> days = [];
        foreach ((int place, DateOnly day) in later.Split.LaterDays.Index())
        {
            double trips = 0, takings = 0;
            foreach (PlannedCell cell in prices.Cells)
            {
                double expected = HoursOn(day, cell) * cell.Today.Trips;
                (trips, takings) = (trips + expected, takings + (expected * cell.Today.Price));
                byCell[cell.Observed.Index] += expected;
            }

            double actual = later.TripsByDay[place] / Log.SampleRate;
            days.Add(new DayPrediction(day, trips, actual, takings, actual * later.FaresByDay[place].Value));
        }

        return new Prediction(
            days, byCell.Zip(later.TripsByCell, (expected, count) => Math.Abs(expected - (count / Log.SampleRate))).Sum() / days.Sum(day => day.Trips));
    }

    private int HoursOn(DateOnly day, PlannedCell cell) =>
        grid.IsWeekend(day.DayOfWeek) == cell.Observed.Weekend ? cell.Observed.Hours.Sum(hour => Log.Coverage.Hours(day, hour)) : 0;

    private IEnumerable<(PlannedCell Cell, double Hours)> Replayed(int day) => prices.Cells
        .Where(cell => grid.Split(cell.Observed.Index) is var (zone, _, band) && later.IsChosen(day, zone, band))
        .Select(cell => (cell, (double)HoursOn(later.Split.LaterDays[day], cell)));

    private double ExpectedFares(int day) => Replayed(day).Sum(part => part.Hours * part.Cell.Today.Trips * part.Cell.Today.Price);

    private List<(string Name, string Label, Dictionary<int, CellTerms> Terms)> Policies(MenuPlan menus)
    {
        (string Name, string Label, Func<PlannedCell, CellTerms> Terms)[] policies =
        [
            (PolicyResult.Today, "Today's prices", CellTerms.Today),
            (PolicyResult.Surge, "Simple surge", cell => CellTerms.Surging(cell, prices.Settings.Backtest.Surge)),
            (PolicyResult.Planned, "Planned prices", CellTerms.Planned),
            (PolicyResult.Menus, "Planned, with menus", cell => CellTerms.WithMenus(cell, [.. menus.In(cell.Observed.Index)])),
        ];
        return
        [
            .. policies.SkipLast(menus.IsIncluded ? 0 : 1)
                .Select(policy => (policy.Name, policy.Label, cells.ToDictionary(cell => cell.Key, cell => policy.Terms(cell.Value)))),
        ];
    }

    // The ledgers are by policy and then by day. The first policy is today's.
    private (Ledger[][] Ledgers, long Requests) Replay(
        int[] days, Dictionary<int, CellTerms>[] policies, IProgress<double>? progress, CancellationToken cancellation)
    {
        (int Day, int Zone)[] blocks =
            [.. days.SelectMany(day => Enumerable.Range(0, grid.Zones.Count).Select(zone => (day, zone)))
                .Where(block => later.Of(block.day, block.zone).Count > 0)];
        long requests = blocks.Sum(block => later.Of(block.Day, block.Zone).LongCount(trip => cells.ContainsKey(trip.Cell)));
        int draws = (int)Math.Clamp(OrdersWanted / Math.Max(requests, 1), 1, MostDraws), done = 0;
        double blur = later.RoundingMinutes / 60.0;
        Dictionary<int, Lazy<Crowd>> crowds = cells.ToDictionary(cell => cell.Key, cell => new Lazy<Crowd>(() => new Crowd(cell.Value)));
        Ledger[] RunBlock(int run)
        {
            (int day, int zone) = blocks[run / draws];
            var random = new RandomSource(prices.Settings.Seed, grid.Count + (long)run);

            // In order of time and amount, so that the order of the log's rows does not matter.
            IEnumerable<Order> orders = later.Of(day, zone).Where(trip => cells.ContainsKey(trip.Cell))
                .OrderBy(trip => (trip.Hour, trip.Fare, trip.Seconds, trip.Destination)).Select(trip => ToOrder(trip, blur * random.Uniform()));
            Customer[] customers = Crowd.Around(orders, cell => crowds[cell].Value, prices.Settings.Menus.RushShare, random);
            (Ledger today, double[] waits) = Replaying.Replay.Today(customers, cell => policies[0][cell], prices.Settings.Menus);
            Ledger[] ledgers =
                [today, .. policies.Skip(1).Select(terms => Replaying.Replay.Under(customers, cell => terms[cell], waits, prices.Settings.Menus))];
            progress?.Report(0.5 + (0.5 * Interlocked.Increment(ref done) / (blocks.Length * draws)));
            return ledgers;
        }

        ILookup<int, Ledger[]> byDay = Cores.Map(blocks.Length * draws, RunBlock, cancellation).Index()
            .ToLookup(run => blocks[run.Index / draws].Day, run => run.Item);
        Ledger[] DaysOf(int policy) => [.. days.Select(day => Ledger.Sum(byDay[day].Select(run => run[policy]), 1.0 / draws))];
        return ([.. Enumerable.Range(0, policies.Length).Select(DaysOf)], requests);
    }

    private Order ToOrder(LaterTrip trip, double delay)
    {
        ObservedCell cell = cells[trip.Cell].Observed;
        double size = float.IsNaN(trip.Fare) ? 1 : trip.Fare / cell.Price, hours = float.IsNaN(trip.Seconds) ? cell.Duration : trip.Seconds / 3600.0;
        return new Order(trip.Hour + delay, trip.Cell, trip.Destination, size, hours);
    }

    private PolicyDays Beside(Ledger[] replayed, Dictionary<int, CellTerms> terms, int[] days)
    {
        Ledger Expected(IEnumerable<(PlannedCell Cell, double Hours)> parts) =>
            Ledger.Sum(parts.Select(part => Ledger.Sum([terms[part.Cell.Observed.Index].Expected], part.Hours)));
        return new PolicyDays(
            replayed,
            [.. days.Select(day => Expected(Replayed(day)))],
            Expected(prices.Cells.Select(cell => (cell, cell.Observed.HoursPerWeek))));
    }

    private string Judge(PolicyResult[] results)
    {
        DailyEstimate gain = results.First(result => result.Name == PolicyResult.Planned).ProfitChange;
        return gain is { Mean: 0, Margin: 0 }
            ? "A plan from the earlier days alone would have kept today's prices."
            : $"On those days' real requests, its prices earn {Words.Range(Math.Abs(gain.Mean), gain.Margin, Log.Currency)} a week "
                + $"{(gain.Mean > 0 ? "more" : "less")} than today's"
                + (Math.Abs(gain.Mean) > gain.Margin ? "." : ", which could be chance.");
    }

    private IEnumerable<string> Notes(long requests)
    {
        double share = (double)requests / later.TripsByDay.Sum();
        if (share < 0.99)
        {
            yield return $"{Format.Percent(share, share < 0.1 ? 1 : 0)} of the later days' trips were replayed, and the results are "
                + "scaled up to the week. "
                + "The rest lie in cells with no earlier trips, or in zones passed over by lot to keep a large log quick.";
        }

        if (later.RoundingMinutes > 0)
        {
            yield return $"The log's times are rounded to {later.RoundingMinutes} minutes, so each request is placed at random within its step.";
        }
    }
}
