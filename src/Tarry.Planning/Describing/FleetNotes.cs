using Tarry.Output;
using Tarry.Planning.Measuring;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Describing;

/// <summary>Says which fleets a log was found to hold, and which zones were pooled.</summary>
internal sealed class FleetNotes(PriceList prices)
{
    private readonly CellEvidence evidence = prices.Basis.Evidence;
    private readonly PlanZone[] zones = [.. prices.Cells.Select(cell => cell.Observed.Zone).DistinctBy(zone => zone.Key)];

    private int[] Fleets => field ??= [.. zones.Select(zone => zone.Fleet).Distinct()];

    private int[] Cities => field ??= [.. Fleets.Select(fleet => evidence.Map.CityOfFleet[fleet]).Distinct()];

    /// <summary>With each zone's fleet and its members' neighbours, which a plan of separate queues has no use for.</summary>
    public IReadOnlyList<StoredZone> Zones() =>
        [.. zones.Select(zone => prices.Options.Fleet == FleetMethod.Shared ? Placed(zone) : StoredCells.ZoneOf(zone))];

    public FleetSummary Summary()
    {
        bool isShared = prices.Options.Fleet == FleetMethod.Shared;
        return new FleetSummary
        {
            Method = prices.Options.Fleet,
            PaidByTrip = prices.Basis.IsPaidByTrip,
            WaitExponent = prices.WaitExponent ?? Tarry.Planning.Fleets.FleetCalibration.PlaneExponent,
            Notes = [.. new[] { isShared ? Found() : null, Pooled() }.OfType<string>()],
            Fleets = isShared ? [.. Fleets.Select(Describe)] : [],
        };
    }

    private StoredZone Placed(PlanZone zone)
    {
        StoredZone stored = StoredCells.ZoneOf(zone);
        Dictionary<string, int> parts = zone.Parts.Where(part => evidence.Measuring.Zones[part].IsPlace).ToDictionary(part => evidence.Measuring.Zones[part].Key);
        IReadOnlyList<string>? Neighbours(ZoneMember member) => parts.TryGetValue(member.Key, out int part)
            ? evidence.Map.NeighboursOf(part)?.Select(other => evidence.Measuring.Zones[other].Key).ToArray()
            : null;
        return stored with
        {
            Fleet = Array.IndexOf(Fleets, zone.Fleet),
            Members = [.. stored.Members.Select(member => member with { Neighbours = Neighbours(member) })],
        };
    }

    private StoredFleet Describe(int fleet)
    {
        PlanZone[] own = [.. zones.Where(zone => zone.Fleet == fleet)];
        PlannedCell[] cells = [.. prices.Cells.Where(cell => cell.Observed.Zone.Fleet == fleet)];
        string label = own.Length == 1 ? own[0].Label : $"{own[0].Label} and {Words.Count(own.Length - 1, "more zone")}";
        int city = Array.IndexOf(Cities, evidence.Map.CityOfFleet[fleet]);
        return new StoredFleet(Fleets.Length == 1 ? "All zones" : label, city, WeekSums.Today(cells), WeekSums.Planned(cells));
    }

    private string? Found()
    {
        if (zones.Length == 1)
        {
            return null;
        }

        if (Cities.Length > 1)
        {
            string fleets = Fleets.Length > Cities.Length ? $", with {Words.Count(Fleets.Length, "fleet")}" : "";
            return $"The log holds {Format.Number(Cities.Length)} cities that hardly any trips or providers link{fleets}. Trips and hours are held in each.";
        }

        if (Fleets.Length > 1)
        {
            return $"Providers keep to their own zones, so the log is planned as {Words.Count(Fleets.Length, "fleet")}.";
        }

        return evidence switch
        {
            { Gaps: not null } => "Providers move between the zones, so they are planned as one fleet.",
            { Map.Flows.Total: > 0 } => "Trips take providers from zone to zone, so they are planned as one fleet.",
            _ => "The log has neither destinations nor providers, so its zones are taken to share one fleet. "
                + "If they are separate cities, plan each with --where.",
        };
    }

    private string? Pooled()
    {
        PlanZone[] pools = [.. zones.Where(zone => zone.IsPooled)];
        if (pools.Length == 0)
        {
            return null;
        }

        bool byPlace = prices.Options.Fleet == FleetMethod.Shared && evidence.Map.Places.IsKnown;
        string rule = $"under {Format.Number(prices.Options.Cells.ThinZone)} trips an hour, or under {Format.Number(prices.Options.Cells.ThinCell)} in a band";
        return $"{Words.Count(pools.Sum(pool => pool.Members.Count), "zone")} have too few trips for prices of their own ({rule}), and are merged "
            + $"{(byPlace ? "with their neighbours " : "")}into {Words.Count(pools.Length, "pool")}; --thin-zone and --thin-cell set those limits.";
    }
}
