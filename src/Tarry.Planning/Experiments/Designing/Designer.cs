using System.Security.Cryptography;
using System.Text;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Experiments.Designing;

/// <summary>From a history and a question to an experiment.</summary>
internal static class Designer
{
    /// <param name="log">The history. Where customers are the unit, open it to read them.</param>
    /// <param name="request">What to test.</param>
    /// <param name="progress">Told of each of two passes.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static Experiment Design(
        TripLog log, DesignRequest request, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        request.Check();
        DesignLimits.CheckChanges(request);
        LogSummary summary = log.Inspect(progress, cancellation);
        History history = History.Of(summary, request.Settings);
        Factor[] layout = Layout.Of(request, summary);
        var power = new PowerCalculator(request, history, layout, summary.Has(TripField.Customer));
        TripTally rehearsed = Rehearse(log, history, power, progress, cancellation);

        Baseline baseline = history.ToBaseline();
        Factor[] factors =
            [.. layout.Select(factor => Randomiser.Toss(factor, request.From, request.Days, baseline.Weekend, request.Settings.Seed))];
        var schedule = new Schedule(request.From, request.Days, factors, request.Plan);
        DesignLimits.CheckCells(request, schedule, history.Cells(baseline), summary.Currency);
        RequirePlanFits(schedule, request, summary);
        var experiment = new Experiment
        {
            Id = "",
            From = request.From,
            Days = request.Days,
            Seed = request.Settings.Seed,
            TimeZone = summary.TimeZone,
            Currency = summary.Currency,
            Guardrails = DesignLimits.StopRules(request),
            Power = power.Find(rehearsed, baseline),
            Warnings = [.. Warnings(request, history, power, factors)],
            Factors = factors,
            Plan = request.Plan,
            Baseline = baseline,
        };
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(experiment.ToJson()));
        return experiment with { Id = $"{Dates.Day(request.From)}-{Convert.ToHexStringLower(hash, 0, 4)}" };
    }

    private static TripTally Rehearse(
        TripLog log, History history, PowerCalculator power, IProgress<double>? progress, CancellationToken cancellation)
    {
        // Requests that stand in for customers are dealt in turn to so many, which is enough to spread them evenly over the arms' groups.
        const int StandIns = 1 << 22;
        var keys = new TripKeys(
            zone => history.Log.Zones[zone].Key, power.TakesRequestsAsCustomers ? number => Format.Exact(number) : log.CustomerId);
        var tally = new TripTally(power.Rehearsal, keys, baseline: null);
        long numbered = 0;
        Trip AsNewCustomer(Trip trip) => trip with { Customer = (int)(numbered++ % StandIns) };
        void Add(ReadOnlySpan<Trip> trips)
        {
            history.Add(trips);
            tally.Add(power.TakesRequestsAsCustomers ? Array.ConvertAll(trips.ToArray(), AsNewCustomer) : trips);
        }

        log.Read(Add, progress, cancellation);
        return tally;
    }

    private static void RequirePlanFits(Schedule schedule, DesignRequest request, LogSummary log)
    {
        if (request.Plan is not { } plan)
        {
            return;
        }

        Input.Require.That(
            plan.MovesPrices() || plan.MovesPay(),
            "--plan",
            "The plan changes no price and no pay, so its arms would be the same.",
            "Test prices with --price 10%, and plan again from the results.");
        Input.Require.That(
            2 * log.Zones.Where(zone => schedule.PlanWeek(zone.Key) is not null).Sum(zone => zone.Used) > log.Used,
            "--plan",
            "Most of the log's requests are in zones that the plan does not have.",
            "Give the log that the plan was made from, or a later one with the same zones.");
    }

    private static IEnumerable<string> Warnings(DesignRequest request, History history, PowerCalculator power, Factor[] factors)
    {
        if (request.From.ToDateTime(TimeOnly.MinValue) < history.Log.To)
        {
            yield return "The test starts before its history ends. That suits a dry run; for a real test, give a later --from.";
        }

        if (request.Days % 14 != 0 && request.Unit != AssignmentUnit.Customer)
        {
            yield return "Some days have no partner a week away, and are less precise for it. Whole fortnights are best.";
        }

        if (history.Days < 14)
        {
            yield return $"The history has {Words.Count(history.Days, "whole day")}, so the stated precision is rough. "
                + "Four weeks are best.";
        }

        if (power.TakesRequestsAsCustomers)
        {
            yield return "The history names no customers, so each request was taken as a new one. "
                + "Regulars will make the test less precise than stated.";
        }

        if (request.Unit != AssignmentUnit.City)
        {
            yield return "Both arms draw on the same providers at once. That measures demand well, but not profit, "
                + "waits or pay under one price for all.";
        }

        int payHours = factors
            .Where(factor => factor.Kind == FactorKind.Wage || (factor.Kind == FactorKind.Plan && request.Plan?.MovesPay() == true))
            .Select(factor => factor.BlockHours.Min())
            .DefaultIfEmpty(Baseline.HoursInWeek)
            .Min();
        if (payHours < Baseline.HoursInWeek)
        {
            yield return payHours < 24
                ? "Pay changes within the day, too fast for providers to respond. A cut in pay will look better than it is, "
                    + "and a rise worse."
                : "Pay changes within the week. Tell providers of each block's pay ahead of it, "
                    + "or they will have too little time to respond.";
        }

        if (history.DailyFares() is null)
        {
            yield return "The log has no fares, so the test's cost and its effect on profit cannot be told.";
        }
        else if (history.Log.PayoutRatio is null)
        {
            yield return $"The log has no pay, so profit and cost assume that providers get {Format.Percent(history.PayoutRatio, 0)} "
                + "of today's fares.";
        }
    }
}
