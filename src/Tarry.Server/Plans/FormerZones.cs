using Tarry.Server.Markets;

namespace Tarry.Server.Plans;

/// <summary>Keeps people from being stranded in the lanes of zones that a later plan has regrouped or dropped. Every move is journalled.</summary>
internal static class FormerZones
{
    private const string Regrouped = "The plan's zones have changed.";
    private const string Gone = "The plan no longer has this zone. Post the provider again.";

    /// <summary>A former zone whose trips wait for this zone's providers. They go first, as their quotes are the older.</summary>
    public static string? WaitingOn(Floor floor, string? zone) =>
        floor.Lanes.All.Where(lane => lane.Mechanism is ZoneMechanism { IsFormer: true, WantsProvider: true } former && former.Heirs.Contains(zone))
            .Select(lane => lane.Name).Min(StringComparer.Ordinal);

    /// <summary>Sends former zones' free providers on, and fetches providers for their trips. Nothing may be due in any lane.</summary>
    public static void Tend(Floor floor)
    {
        Lane[] lanes = [.. floor.Lanes.All.Where(lane => lane.Mechanism is ZoneMechanism { IsFormer: true }).OrderBy(lane => lane.Name, StringComparer.Ordinal)];
        Array.ForEach(lanes, lane => SendOn(floor, lane, (ZoneMechanism)lane.Mechanism));
        Array.ForEach(lanes, lane => Fetch(floor, lane, (ZoneMechanism)lane.Mechanism));
    }

    // Where a pool was split, nobody knows in which part its providers are.
    private static void SendOn(Floor floor, Lane lane, ZoneMechanism former)
    {
        foreach (long number in lane.Providers.Keys.Order().ToList())
        {
            if (former.Heirs is [var heir])
            {
                Move(floor, lane, number, WaitingOn(floor, heir) ?? heir);
            }
            else if (!former.HoldsMenuOrders)
            {
                floor.Withdraw(lane, number, Gone);
            }
        }
    }

    private static void Fetch(Floor floor, Lane lane, ZoneMechanism former)
    {
        while (former.WantsProvider
            && floor.Lanes.All.Where(other => other.Providers.Count > 0 && former.Heirs.Contains(other.Name)).MinBy(LongestFree) is { } source)
        {
            Move(floor, source, LongestFree(source), lane.Name);
        }
    }

    private static long LongestFree(Lane lane) => lane.Providers.Keys.Min();

    private static void Move(Floor floor, Lane from, long number, string zone)
    {
        string provider = from.Providers[number];
        floor.Withdraw(from, number, Regrouped);
        floor.Admit(provider, zone);
    }
}
