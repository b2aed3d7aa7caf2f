using Tarry.Logs.Trips;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Measuring;

/// <summary>Zones of the log that are measured or priced as one.</summary>
/// <param name="Key">As the log spells it, or for a pool such as "other-1".</param>
/// <param name="Label">For people.</param>
/// <param name="Members">The log's zones in it.</param>
internal sealed record PlanZone(string Key, string Label, IReadOnlyList<Zone> Members)
{
    /// <summary>The zones of the measuring grid that make up a zone of the plan.</summary>
    public IReadOnlyList<int> Parts { get; init; } = [];

    /// <summary>Its place in <see cref="FleetMap.CityOfFleet"/>.</summary>
    public int Fleet { get; init; }

    public bool IsPooled => Members.Count > 1;

    public bool IsPlace => Members is [{ IsPlace: true }];

    public long Rows { get; } = Members.Sum(member => member.Used);

    public static PlanZone Alone(Zone zone) => new(zone.Key, LabelOf(zone), [zone]);

    /// <summary>A bare number would not read as a place in a sentence.</summary>
    public static string LabelOf(Zone zone)
    {
        if (zone.Key == Zone.AllKey)
        {
            return "All zones";
        }

        return zone.Label.All(char.IsAsciiDigit) ? $"Zone {zone.Label}" : zone.Label;
    }
}

/// <summary>Numbers the cells: zone by slot.</summary>
internal sealed class CellGrid : WeekSlots
{
    private readonly int[] zoneOf;

    public CellGrid(LogSummary log, CellSettings settings, IReadOnlyList<PlanZone> zones)
        : base(settings)
    {
        Zones = zones;
        Dictionary<string, int> places = zones.SelectMany((zone, place) => zone.Members.Select(member => (member.Key, place))).ToDictionary();
        zoneOf = [.. log.Zones.Select(zone => places.GetValueOrDefault(zone.Key, -1))];
    }

    /// <summary>The busiest first, and the pools last.</summary>
    public IReadOnlyList<PlanZone> Zones { get; }

    public int Count => Zones.Count * Slots;

    /// <summary>The grid's zone for a zone of the log; −1 where it has none, which no zone with trips from it lacks.</summary>
    public int ZoneOf(int logZone) => logZone < 0 ? -1 : zoneOf[logZone];

    public int Index(int zone, int slot) => (zone * Slots) + slot;

    public (int Zone, bool Weekend, int Band) Split(int cell) => (cell / Slots, cell % Slots >= Bands, cell % Bands);
}
