using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Plans;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>Opens a market, publishes its versions, sets its rules and closes it.</summary>
internal readonly struct VersionCommands(MarketState market)
{
    private const string Closing = "The market has closed.";

    private MarketLedger Ledger => market.Ledger;

    private MarketHeader Header => market.Header;

    /// <summary>A new market, whose first entry is its pricing.</summary>
    public static MarketState Open(string name, Pricing pricing, DateTime now)
    {
        var opened = new MarketState(name, pricing, now);
        new VersionCommands(opened).Reopen(pricing, restores: null);
        return opened;
    }

    /// <summary>Puts a new version in place. Only one of the same model and units can take over a running market's state.</summary>
    public Reply Publish(Pricing pricing, bool confirmed, int? restores)
    {
        if (!confirmed && NeedForConfirming(pricing) is { } problem)
        {
            return problem;
        }

        bool closed = Header.Closed;
        bool hasSameUnits = pricing.Units.Currency == market.Pricing.Units.Currency && pricing.UnitSeconds == market.Pricing.UnitSeconds;
        if (!closed && pricing.Model == market.Pricing.Model && hasSameUnits)
        {
            bool wasByPlace = market.Dispatch is not null;
            NoteVersion(pricing, restores);
            market.Lanes.Reprice(pricing);
            AdoptDispatch(wasByPlace);
        }
        else if (Ledger.Waiting.Count == 0)
        {
            DismissProviders();
            Reopen(pricing, restores);
        }
        else
        {
            return Problem.Of(
                409,
                "orders-waiting",
                $"Its waiting orders ({Ledger.Waiting.Count}) cannot move to another model, currency or time unit. "
                + "Let them finish, close the market, or use another name.");
        }

        market.AdvanceTo(market.Now);
        return market.Describe(inFull: true) with { Status = closed ? 201 : 200 };
    }

    /// <summary>Lets everybody go. The history stays, and a new pricing opens the market again.</summary>
    public Reply Close()
    {
        if (!Header.Closed)
        {
            foreach (long number in Ledger.Waiting.Keys.Order().ToList())
            {
                Ledger.Release(number, Closing);
            }

            DismissProviders();
            Header.OpenedBy = Ledger.Append(new() { Type = EventType.Closed }).Event.Sequence;
            Header.Closed = true;
            market.RequireSnapshot();
            market.Lanes = new MarketLanes(market.Pricing, market.Now, []);
        }

        return Reply.Done;
    }

    /// <summary>Orders that already wait keep the time at which they are to be released.</summary>
    public Reply SetRules(MarketRules change)
    {
        if (market.Pricing is not PlanPricing && (change.LivePrices == true || change.DispatchByPool == false))
        {
            return Problem.Of(409, "not-a-plan", "Only a plan has live prices and zones to dispatch by.");
        }

        MarketRules set = Header.Rules ?? MarketRules.None;
        if (set.With(change) != set)
        {
            bool wasByPlace = market.Dispatch is not null;
            Header.Rules = set.With(change);
            Ledger.Append(new() { Type = EventType.RulesSet, Rules = change });
            AdoptDispatch(wasByPlace);
            market.RequireSnapshot();
        }

        return market.Describe(inFull: true);
    }

    /// <summary>A mechanism knows the free providers only while it does the dispatching.</summary>
    private void AdoptDispatch(bool wasByPlace)
    {
        bool isByPlace = market.Dispatch is not null;
        if (isByPlace != wasByPlace)
        {
            foreach ((Lane lane, long number) in market.Lanes.FreeInTurn())
            {
                MarketEvent change = market.Event(wasByPlace ? EventKind.ProviderArrives : EventKind.ProviderLeaves, number);
                market.Settle(market.Tell(lane, change), lane);
            }
        }

        market.Dispatch?.Rearrange();
    }

    private Problem? NeedForConfirming(Pricing next)
    {
        double limit = Header.RulesInForce.ConfirmFactor ?? MarketRules.DefaultConfirmFactor;
        if (Header.Closed || market.Pricing is not PlanPricing served || next is not PlanPricing plan)
        {
            return null;
        }

        return PriceMove.Largest(served.Plan, plan.Plan) is { } move && move.Factor > limit
            ? Problem.Of(
                409,
                "needs-confirming",
                $"This plan moves {move.InWords(next.Units)}, which is more than the market's factor of {Format.Number(limit)}. "
                + "If that is meant, publish it with ?confirm=true, or with --confirm.")
            : null;
    }

    private void Reopen(Pricing pricing, int? restores)
    {
        NoteVersion(pricing, restores);
        Header.OpenedBy = Header.Head;
        Header.OpenedAt = market.Now;
        Header.Closed = false;
        Ledger.UseCurrency(pricing.Units.Currency);
        market.Lanes = new MarketLanes(pricing, market.Now, []);
    }

    private void NoteVersion(Pricing pricing, int? restores)
    {
        market.PricingWarnings = pricing.Warnings;
        Entry entry = Ledger.Append(new()
        {
            Type = EventType.Priced,
            Version = ++Header.Version,
            Restores = restores,
            Model = pricing.Model,
            Currency = pricing.Units.Currency,
            TimeUnit = pricing.Units.TimeUnit,
            Warnings = pricing.Warnings,
        });
        entry.Definition = pricing.Definition;
        Header.PricedBy = Header.Head;
        Header.PlanSince = pricing.Definition.IsPlan ? market.Now : null;
        market.RequireSnapshot();
    }

    private void DismissProviders()
    {
        foreach ((long number, string provider) in market.Lanes.All.SelectMany(lane => lane.Providers).OrderBy(free => free.Key))
        {
            Ledger.Append(new() { Type = EventType.ProviderLeft, Provider = provider, Reason = Closing }).Party = number;
        }
    }
}
