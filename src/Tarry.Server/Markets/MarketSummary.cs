using Tarry.Mechanisms;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>A market's state as callers see it.</summary>
internal static class MarketSummary
{
    public static Market Of(MarketState market, bool inFull)
    {
        (Pricing pricing, MarketLanes lanes) = (market.Pricing, market.Lanes);
        bool zoned = pricing.Zones.Count > 0;
        Mechanism any = lanes.All.First().Mechanism;
        IReadOnlyList<Gauge> gauges = zoned
            ? [new("waiting", market.Ledger.Waiting.Count), new("freeProviders", lanes.FreeProviders)]
            : any.Gauges(lanes.Time(market.Now));
        return new Market
        {
            Name = market.Name,
            Model = pricing.Model,
            Title = pricing.Title,
            Version = market.Header.Version,
            Currency = pricing.Units.Currency,
            TimeUnit = pricing.Units.TimeUnit,
            OpenedAt = lanes.OpenedAt,
            Time = market.Now,
            Sequence = market.Header.Head,
            NeedsProviders = any.NeedsProviders,
            Waiting = market.Ledger.Waiting.Count,
            FreeProviders = lanes.FreeProviders,
            Gauges = [.. gauges.Select(gauge => new MarketGauge(gauge.Name, double.IsFinite(gauge.Value) ? gauge.Value : null, gauge.IsMoney))],
            Totals = market.Header.Totals,
            Rules = market.Header.RulesInForce,
            Warnings = market.Warnings,
            Zones = inFull && zoned ? Zones(market) : null,
            Scenario = inFull ? pricing.ScenarioJson : null,
        };
    }

    private static MarketZone[] Zones(MarketState market)
    {
        var waiting = market.Ledger.Waiting.Values.CountBy(order => order.Zone ?? "").ToDictionary();
        var free = market.Lanes.All.ToDictionary(lane => lane.Name, lane => lane.Providers.Count);
        return [.. market.Pricing.Zones.Union(waiting.Keys).Select(zone => new MarketZone(zone, waiting.GetValueOrDefault(zone), free.GetValueOrDefault(zone)))];
    }
}
