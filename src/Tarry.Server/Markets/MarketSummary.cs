using Tarry.Mechanisms;

namespace Tarry.Server.Markets;

/// <summary>A market's state as callers see it.</summary>
internal static class MarketSummary
{
    public static Market Of(Floor floor, bool inFull)
    {
        (Pricing pricing, Lanes lanes) = (floor.Pricing, floor.Lanes);
        bool zoned = pricing.Zones.Count > 0;
        Mechanism any = lanes.All.First().Mechanism;
        IReadOnlyList<Gauge> gauges = zoned
            ? [new("waiting", floor.Ledger.Waiting.Count), new("freeProviders", lanes.FreeProviders)]
            : any.Gauges(lanes.Time(floor.Now));
        return new Market
        {
            Name = floor.Name,
            Model = pricing.Model,
            Title = pricing.Title,
            Version = floor.Header.Version,
            Currency = pricing.Units.Currency,
            TimeUnit = pricing.Units.TimeUnit,
            OpenedAt = lanes.OpenedAt,
            Time = floor.Now,
            Sequence = floor.Header.Head,
            NeedsProviders = any.NeedsProviders,
            Waiting = floor.Ledger.Waiting.Count,
            FreeProviders = lanes.FreeProviders,
            Gauges = [.. gauges.Select(gauge => new MarketGauge(gauge.Name, double.IsFinite(gauge.Value) ? gauge.Value : null, gauge.IsMoney))],
            Totals = floor.Header.Totals,
            Warnings = floor.Warnings,
            Zones = inFull && zoned ? Zones(floor) : null,
            Scenario = inFull ? pricing.ScenarioJson : null,
        };
    }

    private static MarketZone[] Zones(Floor floor)
    {
        var waiting = floor.Ledger.Waiting.Values.CountBy(order => order.Zone ?? "").ToDictionary();
        var free = floor.Lanes.All.ToDictionary(lane => lane.Name, lane => lane.Providers.Count);
        return [.. floor.Pricing.Zones.Union(waiting.Keys).Select(zone => new MarketZone(zone, waiting.GetValueOrDefault(zone), free.GetValueOrDefault(zone)))];
    }
}
