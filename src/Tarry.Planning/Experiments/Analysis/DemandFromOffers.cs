using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>Demand from the offers made during a test, with each offer's arm as the instrument for its price, and errors by coin.</summary>
internal static class DemandFromOffers
{
    /// <summary>Null where the offers' prices did not move with the arms.</summary>
    /// <exception cref="BadInputException">No offer has an arm.</exception>
    public static MeasuredDemand? Measure(
        OfferLog log, Schedule schedule, FactorSchedule prices, Baseline baseline, RunningTime running, Confidence confidence)
    {
        int[] rowOfZone = [.. log.ZoneNames.Select(prices.RowOf)];
        var customers = new ByNumber<Plot>(customer => prices.OfCustomer(log.CustomerNames[customer]));
        HashSet<int> coins = [];
        Assignment? AssignmentOf(Offer offer)
        {
            DateTime time = TimeOf(offer);
            Plot? plot = (prices.ByCustomer, offer.Customer) switch
            {
                (true, < 0) => null,
                (true, int customer) => customers[customer],
                _ => prices.At(offer.Zone < 0 ? 0 : rowOfZone[offer.Zone], time),
            };

            // The last block reaches a customer through her wait. Where that is held constant, the burn-in is as good as the rest.
            bool isBurnIn = time < plot?.Start && log.WaitUnit is null;
            if (plot is null || isBurnIn || time < schedule.Start || time >= plot.End || !running.Holds(time))
            {
                return null;
            }

            coins.Add(plot.Coin);
            return new Assignment(Math.Log(prices.Factor.Multiplier(plot.Treated)), plot.Coin);
        }

        RequireFit(log, schedule, prices);
        if (IgnoresSchedule(log, schedule, baseline, running)
            || DemandEstimator.Estimate(log, AssignmentOf, baseline.ToWeek()) is not { } demand
            || coins.Count < 2)
        {
            return null;
        }

        double margin = confidence.Reach(coins.Count) * demand.Overall.StandardError;
        return demand with
        {
            Overall = demand.Overall with { Low = demand.Overall.Value - margin, High = demand.Overall.Value + margin },
            Source = $"{Words.Count(demand.Observations, "offer")} of an experiment",
        };
    }

    /// <summary>
    /// A warning where the arms' customers differ in number by more than chance gives once in a thousand tests; else null.
    /// </summary>
    public static string? UnevenSplit(OfferLog log, FactorSchedule prices, RunningTime running)
    {
        const double Telling = 3.29;
        if (!prices.ByCustomer)
        {
            return null;
        }

        bool IsInTest(DateTime time) => time >= prices.Plots[0].Start && time < prices.Plots[0].End && running.Holds(time);
        int[] quoted =
            [.. log.Offers.Where(offer => offer.Customer >= 0 && IsInTest(TimeOf(offer))).Select(offer => offer.Customer).Distinct()];
        int treated = quoted.Count(customer => prices.OfCustomer(log.CustomerNames[customer]).Treated);
        return Math.Abs((2 * treated) - quoted.Length) > Telling * Math.Sqrt(quoted.Length)
            ? $"Of {Words.Count(quoted.Length, "customer")} with an offer, {Format.Number(treated)} are in the dearer arm, which is no "
                + "even split. Some of one arm's offers may be missing from the log, and that biases the elasticity."
            : null;
    }

    private static DateTime TimeOf(Offer offer) => new(offer.Time * TimeSpan.TicksPerMillisecond);

    // Offers may come from another system than trips, with another clock.
    private static bool IgnoresSchedule(OfferLog log, Schedule schedule, Baseline baseline, RunningTime running)
    {
        const double LeastDelivered = 0.3;
        var clock = new ClockCheck(schedule, baseline, new TripKeys(zone => zone < 0 ? "" : log.ZoneNames[zone], _ => ""));
        foreach (Offer offer in log.Offers.Where(offer => running.Holds(TimeOf(offer))))
        {
            clock.Add([new Trip { Request = TimeOf(offer), Zone = offer.Zone, Fare = offer.Price, Distance = offer.Distance }]);
        }

        return clock.PriceMismatch() is { } mismatch
            ? throw new BadInputException(mismatch, "Give the offers on the same clock as the trips.", file: log.Name)
            : clock.Delivered()?.High < LeastDelivered;
    }

    private static void RequireFit(OfferLog log, Schedule schedule, FactorSchedule prices)
    {
        void Require(Func<Offer, bool> some, string cause, string remedy)
        {
            if (!log.Offers.Any(some))
            {
                throw new BadInputException(cause, remedy, file: log.Name);
            }
        }

        Require(
            offer => offer.Time > 0,
            "The offers have no date and time, so their arms are not known.",
            "Name the column with --offers-column time=NAME.");
        Require(
            offer => TimeOf(offer) >= schedule.Start && TimeOf(offer) < schedule.End,
            $"No offer was made during the test, {Dates.Span(schedule.Start, schedule.End.AddDays(-1))}.",
            "Give the offers of those days, or leave out --offers.");
        Require(
            offer => !prices.ByCustomer || offer.Customer >= 0,
            "The offers name no customers, and customers are this test's unit.",
            "Name the column with --offers-column customer=NAME.");
        Require(
            offer => prices.Factor.Unit != AssignmentUnit.Zone || (offer.Zone >= 0 && prices.RowOf(log.ZoneNames[offer.Zone]) > 0),
            "The offers have none of the schedule's zones, which switch apart.",
            "Name the column with --offers-column zone=NAME.");
    }
}
