using Tarry.Output;

namespace Tarry.Planning.Stored;

/// <summary>
/// Completes a plan that was made from a service's export with what the served plan knew and a short log cannot show:
/// the zones' names and neighbours, and prices for the zones and hours that had no orders.
/// </summary>
internal static class CarryOver
{
    /// <summary>"tarry export" writes the served plan under this name, beside orders.csv.</summary>
    public const string FileName = "served-plan.json";

    public static PlanDocument From(PlanDocument served, PlanDocument next)
    {
        Dictionary<string, (StoredZone Zone, ZoneMember Member)> known = [];
        foreach (StoredZone zone in served.Zones)
        {
            foreach (ZoneMember member in zone.Members)
            {
                known[member.Key] = (zone, member);
            }
        }

        ILookup<string, StoredCell> servedCells = served.Cells.ToLookup(cell => cell.Zone);
        ILookup<string, StoredCell> nextCells = next.Cells.ToLookup(cell => cell.Zone);
        List<StoredZone> zones = [];
        List<StoredCell> kept = [];
        foreach (StoredZone zone in next.Zones)
        {
            zones.Add(Named(zone, key => known.GetValueOrDefault(key).Member));
            IEnumerable<StoredZone> forerunners = zone.Members.Select(member => known.GetValueOrDefault(member.Key).Zone);
            if (forerunners.FirstOrDefault(old => old is not null) is { } earlier)
            {
                kept.AddRange(MissingHours(zone.Key, servedCells[earlier.Key], [.. nextCells[zone.Key]]));
            }
        }

        HashSet<string> planned = [.. next.Zones.SelectMany(zone => zone.Members).Select(member => member.Key)];
        int missing = 0;
        foreach (StoredZone zone in served.Zones)
        {
            ZoneMember[] members = [.. zone.Members.Where(member => !planned.Contains(member.Key))];
            if (members.Length > 0)
            {
                string key = FreeKey(zone.Key, taken => planned.Contains(taken) || zones.Exists(other => other.Key == taken));
                zones.Add(new StoredZone { Key = key, Label = zone.IsPooled ? "Zones without orders" : zone.Label, Members = members });
                kept.AddRange(MissingHours(key, servedCells[zone.Key], []));
                missing += members.Length;
            }
        }

        string note = $"The served plan's prices are kept where the log had no orders: in {Format.Number(missing)} zones, "
            + $"and {Format.Number(kept.Count)} cells in all.";
        return next with
        {
            TimeZone = next.TimeZone ?? served.TimeZone,
            Currency = next.Currency ?? served.Currency,
            DistanceUnit = next.DistanceUnit ?? served.DistanceUnit,
            LongestDistance = new[] { next.LongestDistance, served.LongestDistance }.Max(),
            Warnings = kept.Count > 0 ? [.. next.Warnings, note] : next.Warnings,
            Zones = zones,
            Cells = [.. next.Cells, .. kept],
        };
    }

    private static StoredZone Named(StoredZone zone, Func<string, ZoneMember?> earlier)
    {
        ZoneMember Completed(ZoneMember member) => earlier(member.Key) is not { } old ? member : member with
        {
            Name = member.Name ?? old.Name,
            Neighbours = old.Neighbours is null ? member.Neighbours : [.. (member.Neighbours ?? []).Union(old.Neighbours)],
        };

        ZoneMember[] members = [.. zone.Members.Select(Completed)];
        string label = members is [{ Name: { } name }] && zone.Label == zone.Key ? name : zone.Label;
        return zone with { Label = label, Members = members };
    }

    // A kept cell changes nothing and forecasts no trips, so the plan's totals stay right.
    private static IEnumerable<StoredCell> MissingHours(string zone, IEnumerable<StoredCell> served, StoredCell[] planned)
    {
        foreach (StoredCell cell in served)
        {
            int[] hours = [.. cell.Hours.Except(planned.Where(other => other.Days == cell.Days).SelectMany(other => other.Hours))];
            if (hours.Length > 0)
            {
                CellFigures figures = cell.Planned with { Trips = 0 };
                yield return new StoredCell
                {
                    Zone = zone,
                    Days = cell.Days,
                    Hours = hours,
                    HoursPerWeek = cell.HoursPerWeek * hours.Length / cell.Hours.Count,
                    Today = figures,
                    Planned = figures,
                    Held = true,
                    Why = "Kept from the served plan",
                    Measured = cell.Measured with { Rows = 0, Cancelled = 0, Unserved = 0 },
                    Highest = cell.Highest,
                    Rates = cell.Rates,
                    Menus = [],
                };
            }
        }
    }

    private static string FreeKey(string key, Func<string, bool> isTaken)
    {
        string free = key;
        for (int number = 2; isTaken(free); number++)
        {
            free = $"{key}-{Format.Exact(number)}";
        }

        return free;
    }
}
