using System.Globalization;
using Tarry.Input;
using Tarry.Output;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Running;

/// <summary>A plan made ready to quote from, by the library, a replay or the service. Safe to share between threads.</summary>
internal sealed class ServedPlan
{
    private const int ZonesNamed = 12;
    private const double MinutesInADay = 1440;
    private readonly Dictionary<string, ZoneMember?> membersBySpelling = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, ServedZone?> zonesBySpelling = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, ServedZone> zonesByKey = [];

    /// <param name="document">The plan.</param>
    /// <param name="timeZone">Of its hours, in place of its own.</param>
    /// <param name="menus">Solutions to share with other plans.</param>
    public ServedPlan(PlanDocument document, string? timeZone = null, MenuSolutions? menus = null)
    {
        Document = document;
        Clock = new WallClock(timeZone ?? document.TimeZone);
        Menus = menus ?? new MenuSolutions();
        ILookup<string, StoredCell> cells = document.Cells.ToLookup(cell => cell.Zone);
        Zones = [.. document.Zones.Select(zone => new ServedZone(zone, cells[zone.Key], document.Weekend, document.Fallback is not null))];
        IndexZones();
        IndexMembers();
        LongestTrip = 2 * document.LongestDistance ?? 100 * MedianDistance(document);
    }

    public PlanDocument Document { get; }

    public WallClock Clock { get; }

    public MenuSolutions Menus { get; }

    public IReadOnlyList<ServedZone> Zones { get; }

    /// <summary>
    /// The longest distance that is priced: twice the log's longest, or for a plan that does not store that, 100 times the median
    /// of its cells' average trips. Null where the log had no distances.
    /// </summary>
    public double? LongestTrip { get; }

    /// <summary>The texts of all its menus' scenarios.</summary>
    public IEnumerable<string> MenuScenarios => Document.Cells
        .SelectMany(cell => cell.Menus)
        .Where(menu => Enum.IsDefined(menu.Kind))
        .Select(menu => menu.Scenario?.Text)
        .OfType<string>();

    /// <summary>Why there is no price at a local time.</summary>
    public static string NoPriceAt(DateTime local) =>
        $"The plan has no price for this zone on {local.ToString("dddd 'at' HH:mm", CultureInfo.InvariantCulture)}, since its log had no trips then.";

    public bool HasZone(string key) => zonesByKey.ContainsKey(key);

    /// <summary>
    /// The plan's zone for a zone's key or name, in any case; a thin zone gives the pooled one. Null for an unknown zone, and for a name
    /// that several of the plan's zones share. With no spelling, the plan's only zone, if it has just one.
    /// </summary>
    public ServedZone? FindZone(string? spelling)
    {
        if (string.IsNullOrWhiteSpace(spelling))
        {
            return Zones is [var only] ? only : null;
        }

        return zonesByKey.GetValueOrDefault(spelling) ?? zonesBySpelling.GetValueOrDefault(spelling.Trim());
    }

    /// <exception cref="BadInputException">It is none of the plan's zones. The message lists them.</exception>
    public ServedZone RequireZone(string? spelling) => FindZone(spelling) ?? throw UnknownZone(spelling);

    /// <summary>The log's own zone for its key or name. Null for a pool's name, and for a name that several share.</summary>
    public ZoneMember? FindMember(string? spelling) => spelling is null ? null : membersBySpelling.GetValueOrDefault(spelling.Trim());

    /// <exception cref="BadInputException">No real trip is this long, so it is a slip that would be charged for.</exception>
    public void RequirePlausible(double? distance, double? minutes)
    {
        if (distance > LongestTrip)
        {
            throw new BadInputException(
                $"{Format.Number(distance.Value)} is beyond {Format.Number(LongestTrip ?? 0)}, the longest trip that this plan prices.",
                $"Check the number, and that it is in the log's unit{(Document.DistanceUnit is { } unit ? $" ({unit})" : "")}.",
                "distance");
        }

        if (minutes > MinutesInADay && Document.Cells.Any(cell => cell.Rates.PriceTariff is not null))
        {
            throw new BadInputException("It is more than a day, the longest trip that is priced.", "Check that it is in minutes.", "minutes");
        }
    }

    // A thin cell's average can be far off, so the longest of them is no guide.
    private static double? MedianDistance(PlanDocument document)
    {
        double[] averages = [.. document.Cells.Select(cell => cell.Measured.Distance ?? 0).Where(distance => distance > 0).Order()];
        return averages.Length > 0 ? averages[averages.Length / 2] : null;
    }

    private static string Listed(string[] keys, string whereMore)
    {
        string named = string.Join(", ", keys.Take(ZonesNamed).Select(Format.Quoted));
        return keys.Length > ZonesNamed ? $"{named}, and {keys.Length - ZonesNamed} more that {whereMore} lists" : named;
    }

    // Keys come before names, since one zone's name may be another's key.
    private void IndexZones()
    {
        foreach (ServedZone zone in Zones)
        {
            zonesByKey[zone.Key] = zone;
            foreach (string key in zone.Stored.Members.Select(member => member.Key).Append(zone.Key))
            {
                zonesBySpelling[key] = zone;
            }
        }

        static IEnumerable<string> Names(StoredZone zone) => zone.Members.Select(member => member.Name).Append(zone.Label).OfType<string>();
        ILookup<string, ServedZone> byName = Zones
            .SelectMany(zone => Names(zone.Stored), (zone, name) => (Name: name, Zone: zone))
            .ToLookup(entry => entry.Name, entry => entry.Zone, StringComparer.OrdinalIgnoreCase);
        foreach (IGrouping<string, ServedZone> alike in byName)
        {
            zonesBySpelling.TryAdd(alike.Key, alike.Distinct().ToArray() is [var only] ? only : null);
        }
    }

    private void IndexMembers()
    {
        ZoneMember[] members = [.. Document.Zones.SelectMany(zone => zone.Members)];
        foreach (ZoneMember member in members)
        {
            membersBySpelling[member.Key] = member;
        }

        foreach (IGrouping<string?, ZoneMember> alike in members.GroupBy(member => member.Name, StringComparer.OrdinalIgnoreCase))
        {
            if (alike.Key is { } name && !HasZone(name))
            {
                membersBySpelling.TryAdd(name, alike.ToArray() is [var only] ? only : null);
            }
        }
    }

    private BadInputException UnknownZone(string? spelling)
    {
        string[] keys = [.. Zones.Select(zone => zone.Key)];
        string[] pooled = [.. Document.Zones.SelectMany(zone => zone.Members).Select(member => member.Key).Except(keys)];
        string choices = $"Choose from: {Listed(keys, "the plan")}";
        if (pooled.Length > 0)
        {
            choices += $"; or from the zones pooled into those: {Listed(pooled, "plan.json")}";
        }

        if (spelling is null)
        {
            return new BadInputException("It is missing, and the plan has several.", $"{choices}.", "zone");
        }

        string? nearest = Spelling.Nearest(spelling, [.. Document.Zones.Select(zone => zone.Label), .. keys, .. pooled]);
        string guess = nearest is null ? "" : $"Did you mean {Format.Quoted(nearest)}? ";
        return new BadInputException($"{Format.Quoted(spelling)} is not one of the plan's zones.", $"{guess}{choices}.", "zone");
    }
}
