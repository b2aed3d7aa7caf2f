using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Fleets;
using Tarry.Planning.Menus;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Backtesting;

/// <summary>
/// Tries a plan made from the earlier days alone on the later days' real requests. Whatever method made the plan, the replay has the fleets
/// that the log shows, and finds its waits by driving providers around.
/// </summary>
internal sealed class Backtester
{
    public const string Scope = "This tests the plan against real requests and against providers who drive from trip to trip. It cannot test "
        + "the elasticities: those who declined, what each trip was worth, and how providers answer to pay are as the plan takes them.";

    // Days are replayed apart, which longer jobs would run across.
    private const double LongestTripHours = 2;

    // Where few of a zone's providers are replayed, their number says little.
    private const double LeastShareForLivePrices = 0.5;
    private readonly PriceList prices;
    private readonly LaterDays later;
    private readonly StoredCells stored;
    private readonly Forecasts forecasts;
    private readonly FleetCalibration fleets;
    private readonly MenuSolutions solutions = new();

    /// <param name="prices">From the earlier days.</param>
    /// <param name="later">The rest.</param>
    public Backtester(PriceList prices, LaterDays later)
    {
        this.prices = prices;
        this.later = later;
        stored = new StoredCells(prices);
        forecasts = new Forecasts(prices, later);
        fleets = (prices as FleetPrices)?.Calibration ?? new FleetCalibration(prices.Basis);
    }

    private LogSummary Log => prices.Basis.Log;

    /// <param name="meter">Null leaves menus out.</param>
    /// <param name="shortlist">The whole log's menus. Only their cells are examined again.</param>
    /// <param name="progress">From 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Backtest Run(MenuMeter? meter, MenuPlan shortlist, IProgress<double>? progress, CancellationToken cancellation)
    {
        Prediction prediction = forecasts.OfTrips();
        double miss = prediction.Trips.Error;
        string predicted = $"Calibrated on the first {Words.Count(prices.Basis.Evidence.Days.Count, "day")}, the model predicts the trips of the last "
            + $"{Words.Count(prediction.Days.Count, "day")} {Format.Percent(Math.Abs(miss))} too {(miss > 0 ? "high" : "low")}.";
        var result = new Backtest { Earlier = DaySpan.Of(prices.Basis.Evidence.Days), Later = DaySpan.Of(later.Split.LaterDays), Prediction = prediction };
        var city = new LaterCity(prices, fleets, later);
        if (Obstacle(city) is { } obstacle)
        {
            return result with { Verdict = $"{predicted} No policies were replayed: {obstacle}." };
        }

        MenuPlan? menus = meter is null ? null : new MenuPlanner(prices, stored, meter) { Shortlist = shortlist }.Run(null, cancellation);
        progress?.Report(0.5);
        PolicyReplays replays = Replays(city, cancellation);
        var scores = new PolicyScores(replays.Today, [.. city.Days.Select(day => later.Share * forecasts.ExpectedFares(day))], fleets);
        OrderedDictionary<string, PolicyResult> policies = new(Policies(replays, menus).Select(policy => KeyValuePair.Create(policy.Name, scores.Of(policy.Days))));
        PromiseCheck? promise = Promise(scores, policies);
        ReplayFit fit = forecasts.OfWaits(city, replays.TodayBySlot);
        long requests = city.Requests.Sum(day => (long)day.Length);
        string?[] verdict = [Judge(policies[PolicyResult.Planned], promise), BetterRival(policies), predicted, FitInWords(fit)];
        return result with
        {
            Verdict = string.Join(' ', verdict.OfType<string>()),
            Scope = Scope,
            Notes = [.. Notes(requests, replays)],
            Requests = requests,
            Fit = fit,
            Promise = promise,
            Policies = policies,
        };
    }

    /// <summary>The plan with its menus, and one later day under it, step by step.</summary>
    public (PlanDocument Plan, DateOnly Day, IReadOnlyList<ReplayStep> Steps) Trace(MenuMeter meter)
    {
        ServedPlan plan = WithMenus(new MenuPlanner(prices, stored, meter).Run(null, CancellationToken.None));
        (DateOnly day, IReadOnlyList<ReplayStep> steps) = Replays(new LaterCity(prices, fleets, later), CancellationToken.None).Trace(plan);
        return (plan.Document, day, steps);
    }

    /// <summary>A sentence where the surge rule clearly gains, and clearly more than the plan.</summary>
    public static string? BetterRival(OrderedDictionary<string, PolicyResult> policies)
    {
        double profit = policies[PolicyResult.Today].Profit.Mean;
        DailyEstimate? planned = policies[PolicyResult.Planned].ProfitChangeAtEqualTotals;
        if (!(profit > 0) || policies[PolicyResult.Surge].ProfitChangeAtEqualTotals is not { Low: > 0 } surge || !(surge.Low > planned?.High))
        {
            return null;
        }

        return $"A simple surge rule does better in the replay: {Format.Change(surge.Mean / profit)} "
            + $"({Format.Change(surge.Low / profit)} to {Format.Change(surge.High / profit)}).";
    }

    private static string? FitInWords(ReplayFit fit)
    {
        string?[] parts =
        [
            fit.WaitMinutes is { } wait ? $"waits of {Words.Minutes(wait.Predicted)} for the log's {Words.Minutes(wait.Actual)}" : null,
            fit.Unserved is { } lost ? $"{Format.Percent(lost.Predicted)} of requests unserved for the log's {Format.Percent(lost.Actual)}" : null,
        ];
        return parts.Any(part => part is not null) ? $"At today's prices the replay has {string.Join(", and ", parts.OfType<string>())}." : null;
    }

    private string? Obstacle(LaterCity city)
    {
        if (Log.SampleRate < 1)
        {
            return "a sample does not hold the real pattern of requests";
        }

        if (prices.Cells.Sum(cell => cell.Observed.Rows * cell.Duration) > LongestTripHours * prices.Cells.Sum(cell => cell.Observed.Rows))
        {
            return $"jobs of over {LongestTripHours} hours run from one day into the next";
        }

        return city.Days.Length < 2 ? "too few of the later days have cells that the earlier days priced" : null;
    }

    private ServedPlan Served(Func<PlannedCell, StoredCell> terms) =>
        new(stored.Servable(prices.Basis.Evidence.Grid.Zones, prices.Cells.Select(terms)), menus: solutions);

    private ServedPlan WithMenus(MenuPlan menus) => Served(cell => stored.Of(cell) with { Menus = menus.In(cell.Observed.Index) });

    private PolicyReplays Replays(LaterCity city, CancellationToken cancellation) => new(prices, fleets, city, Served(stored.AsToday), cancellation);

    private IEnumerable<(string Name, ReplayLedger[] Days)> Policies(PolicyReplays replays, MenuPlan? menus)
    {
        yield return (PolicyResult.Today, replays.Today);

        double surge = prices.Options.Backtest.Surge;
        var raised = new TermsChange(Price: surge, Pay: prices.Basis.IsPaidByTrip ? surge : 0);
        TermsChange Surge(StoredCell cell, ZoneSight zone) => zone.Wait > 1.5 * replays.UsualPickup ? raised : default;
        yield return (PolicyResult.Surge, replays.Under(Served(stored.AsToday), Surge));

        ServedPlan plan = Served(stored.Of);
        bool keepsToday = prices.Cells.All(cell => cell.Planned == cell.Today);
        ReplayLedger[] planned = keepsToday ? replays.Today : replays.Under(plan);
        yield return (PolicyResult.Planned, planned);

        if (menus is not null)
        {
            yield return (PolicyResult.Menus, menus.Summary.Offered == 0 ? planned : replays.Under(WithMenus(menus)));
        }

        if (later.Share >= LeastShareForLivePrices)
        {
            var shortage = new Shortage(plan.Document);
            yield return (PolicyResult.Live, replays.Under(plan, (cell, zone) => shortage.Respond(cell, zone.Idle / later.Share, zone.Waiting)));
        }
    }

    private PromiseCheck? Promise(PolicyScores scores, OrderedDictionary<string, PolicyResult> policies)
    {
        double Worth(WeekTotals totals) => scores.AtEqualTotals(totals.Profit, totals.FareWeightedTrips, totals.ProviderHours);
        double profit = policies[PolicyResult.Today].Profit.Mean;
        if (!(profit > 0 && prices.Today.Profit > 0) || policies[PolicyResult.Planned].ProfitChangeAtEqualTotals is not { } found)
        {
            return null;
        }

        double promised = (Worth(prices.Planned) - Worth(prices.Today)) / prices.Today.Profit;
        return new PromiseCheck(promised, new ShareRange(found.Mean / profit, found.Low / profit, found.High / profit), found.High / profit < promised);
    }

    private string Judge(PolicyResult planned, PromiseCheck? promise)
    {
        if (planned.ProfitChange == default)
        {
            return "A plan from the earlier days alone would have kept today's prices.";
        }

        if (promise is null)
        {
            DailyEstimate gain = planned.ProfitChangeAtEqualTotals ?? planned.ProfitChange;
            return "On the later days' real requests, with trips and hours put back, the earlier days' plan changes profit by "
                + $"{Words.Range(gain.Mean, gain.Margin, Log.Currency)} a week.";
        }

        string judgement = promise switch
        {
            { FallsShort: true, Found.Low: > 0 } => "There is a gain, but it falls short of the promise.",
            { FallsShort: true } => "It falls short of its promise, so test it by experiment first.",
            { Found.Low: > 0 } => "The gain is borne out.",
            _ => "The replay can neither bear the gain out nor rule it out.",
        };
        return $"The earlier days' plan promised {Format.Change(promise.Promised)}. With trips and hours put back, the replay finds "
            + $"{Format.Change(promise.Found.Estimate)} ({Format.Change(promise.Found.Low)} to {Format.Change(promise.Found.High)}). {judgement}";
    }

    private IEnumerable<string> Notes(long requests, PolicyReplays replays)
    {
        yield return $"Driving times are scaled so that a pickup takes {Words.Minutes(60 * replays.UsualPickup)} on average, as "
            + $"{(fleets.MeasuresWaits ? "on the earlier days, and idle providers lean toward the zones where it was short" : "is assumed")}. "
            + "Queues, the overall share of unserved requests and the differences between hours are not tuned.";
        if (later.Share < 1)
        {
            yield return $"To keep a large log quick, {Format.Percent(later.Share)} of the requests were drawn by lot and met as small a share of "
                + "the providers. Fewer riders then find somebody to share with, so shared menus earn less here than they would.";
        }

        double priced = (double)requests / later.Requests.Sum(day => day.Count);
        if (priced < 0.99)
        {
            yield return $"{Format.Percent(1 - priced)} of the requests lie in cells with no earlier trips, and were not replayed.";
        }

        if (later.RoundingMinutes > 0)
        {
            yield return $"The log's times are rounded to {later.RoundingMinutes} minutes, so each request is placed at random within its step.";
        }
    }
}
