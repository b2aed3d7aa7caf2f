using Tarry.Mechanisms;
using Tarry.Server.Journal;
using Tarry.Server.Plans;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>A market's state as callers see it.</summary>
internal static class MarketSummary
{
    public static Market Of(MarketState market, bool inFull)
    {
        Pricing pricing = market.Pricing;
        MarketLanes lanes = market.Lanes;
        var plan = pricing as PlanPricing;
        Mechanism any = lanes.All.First().Mechanism;
        IReadOnlyList<Gauge> gauges = plan is null
            ? any.Gauges(lanes.Time(market.Now))
            : [new("waiting", market.Ledger.Waiting.Count), new("freeProviders", lanes.FreeProviders)];
        DateTime? from = market.Header.PlanSince is { } since ? RecentDemand.WindowStart(since, market.Now) : null;
        Dictionary<string, double>? forecast = from is null ? null : plan?.ForecastOrders(from.Value, market.Now);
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
            Gauges =
                [.. gauges.Select(gauge => new MarketGauge(gauge.Name, double.IsFinite(gauge.Value) ? gauge.Value : null, gauge.IsMoney))],
            Totals = market.Header.Totals,
            Rules = market.Header.RulesInForce,
            LongestDistance = plan?.Plan.LongestTrip,
            Drift = from is null || forecast is null ? null : Drift(market, from.Value, forecast.Values.Sum()),
            Warnings = market.Warnings,
            Zones = inFull && plan is not null ? Zones(market, forecast) : null,
            Scenario = inFull ? pricing.ScenarioJson : null,
        };
    }

    private static MarketDrift Drift(MarketState market, DateTime from, double forecast)
    {
        int orders = market.Lanes.All.Sum(lane => lane.Demand?.InWindow(market.Now) ?? 0);
        var drift = new MarketDrift(from, orders, Math.Round(forecast, 2));

        // Against less than one order, a ratio says nothing.
        return forecast < 1
            ? drift
            : drift with { Ratio = Math.Round(orders / forecast, 4), StandardError = Math.Round(1 / Math.Sqrt(forecast), 4) };
    }

    private static MarketZone[] Zones(MarketState market, Dictionary<string, double>? forecast)
    {
        var waiting = market.Ledger.Waiting.Values.CountBy(order => order.Zone ?? "").ToDictionary();
        MarketZone Describe(string zone)
        {
            Lane? lane = market.Lanes.Find(zone);
            return new MarketZone(zone, waiting.GetValueOrDefault(zone), lane?.Providers.Count ?? 0)
            {
                ReportedIdle = lane?.ReportedIdle(market.Now),
                Orders = forecast is null ? null : lane?.Demand?.InWindow(market.Now) ?? 0,
                Forecast = forecast is null ? null : Math.Round(forecast.GetValueOrDefault(zone), 2),
            };
        }

        return [.. market.Pricing.Zones.Union(waiting.Keys).Select(Describe)];
    }
}
