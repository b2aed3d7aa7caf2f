using Tarry.Planning.Running;
using Tarry.Planning.Stored;
using Tarry.Server.Journal;
using Tarry.Server.Plans;

namespace Tarry.Server.Markets;

/// <summary>How a plan's quote departs from the plan, given who waits and who is idle in its zone now.</summary>
internal static class LiveTerms
{
    public static TermsChange For(MarketState market, Lane lane, QuoteRequest request)
    {
        if (market.Pricing is not PlanPricing plan || lane.Mechanism is not ZoneMechanism zone)
        {
            return default;
        }

        // Another hour is priced as planned.
        StoredCell? cell = zone.CellAt(market.Lanes.Time(market.Now));
        if (cell is null || (request.Time is { } wanted && !ReferenceEquals(cell, plan.CellAt(lane.Name, wanted))))
        {
            return default;
        }

        bool movesPrices = market.Header.RulesInForce.LivePrices == true;
        double? reported = lane.ReportedIdle(market.Now);
        if (market.Header.PlanSince is null && !movesPrices && reported is null)
        {
            return default;
        }

        double? idle = reported ?? Counted(market, lane, zone);
        if (idle is null && zone.WaitingTrips == 0)
        {
            return default;
        }

        double assumed = idle ?? Shortage.PlannedIdle(cell);
        if (!movesPrices)
        {
            return new TermsChange(WaitHours: plan.Shortage.WaitHours(cell, assumed, zone.WaitingTrips));
        }

        // Both are shown, so they are cut to what is shown. Cutting keeps them inside the guardrails.
        TermsChange change = plan.Shortage.Respond(cell, assumed, zone.WaitingTrips);
        return change with { Price = Math.Floor(change.Price * 1e4) / 1e4, Bonus = (double)market.Ledger.Money.RoundDown(change.Bonus) };
    }

    /// <summary>
    /// Null where the free providers say nothing: before any was posted or any order waits, and under the caller's own dispatcher.
    /// </summary>
    private static double? Counted(MarketState market, Lane lane, ZoneMechanism zone) => market.Header.Dispatcher switch
    {
        Dispatcher.Tarry => lane.Providers.Count,
        null when zone.WaitingTrips > 0 || lane.Providers.Count > 0 => lane.Providers.Count,
        _ => null,
    };
}
