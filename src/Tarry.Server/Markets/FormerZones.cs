using Tarry.Planning.Running;

namespace Tarry.Server.Markets;

/// <summary>
/// Where providers are dispatched by pool: keeps people from being stranded in the lanes of zones that a later plan has regrouped
/// or dropped. Every move is journalled.
/// </summary>
internal static class FormerZones
{
    public const string Regrouped = "The plan's zones have changed.";
    public const string Gone = "The plan no longer has this zone. Post the provider again.";

    /// <summary>A former zone whose trips wait for this zone's providers. They go first, as their quotes are the older.</summary>
    public static string? WaitingOn(MarketState market, string? zone) => market.Lanes.All
        .Where(lane => lane.Mechanism is ZoneMechanism { IsFormer: true, WantsProvider: true } former && former.Heirs.Contains(zone))
        .Select(lane => lane.Name)
        .Min(StringComparer.Ordinal);

    /// <summary>Sends former zones' free providers on, and fetches providers for their trips. Nothing may be due in any lane.</summary>
    public static void Tend(MarketState market)
    {
        Lane[] lanes = [.. market.Lanes.All.Where(lane => lane.Mechanism is ZoneMechanism { IsFormer: true })];
        Array.Sort(lanes, (one, other) => string.CompareOrdinal(one.Name, other.Name));
        Array.ForEach(lanes, lane => SendOn(market, lane, (ZoneMechanism)lane.Mechanism));
        Array.ForEach(lanes, lane => Fetch(market, lane, (ZoneMechanism)lane.Mechanism));
    }

    // Where a pool was split, nobody knows in which part its providers are.
    private static void SendOn(MarketState market, Lane lane, ZoneMechanism former)
    {
        foreach (long number in lane.Providers.Keys.Order().ToList())
        {
            if (former.Heirs is [var heir])
            {
                Move(market, lane, number, WaitingOn(market, heir) ?? heir);
            }
            else if (!former.HoldsMenuOrders)
            {
                market.Withdraw(lane, number, Gone);
            }
        }
    }

    private static void Fetch(MarketState market, Lane lane, ZoneMechanism former)
    {
        IEnumerable<Lane> withProviders = market.Lanes.All.Where(other => other.Providers.Count > 0 && former.Heirs.Contains(other.Name));
        while (former.WantsProvider && withProviders.MinBy(LongestFree) is { } source)
        {
            Move(market, source, LongestFree(source), lane.Name);
        }
    }

    private static long LongestFree(Lane lane) => lane.Providers.Keys.Min();

    private static void Move(MarketState market, Lane from, long number, string zone)
    {
        string provider = from.Providers[number];
        market.Withdraw(from, number, Regrouped);
        market.Admit(provider, zone);
    }
}
