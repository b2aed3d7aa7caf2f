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

/// <summary>Numbers the cells: zone by weekday or weekend by band of hours. A slot is a band on one kind of day.</summary>
internal sealed class CellGrid
{
    private const int HoursInWeek = 7 * 24;
    private readonly int[] zoneOf;

    // By hour of the week from Monday, the day on which the calendar starts.
    private readonly int[] slotOf;
    private readonly int[] bandOf = new int[24];
    private readonly bool[] isWeekend = new bool[7];

    public CellGrid(LogSummary log, CellSettings settings, IReadOnlyList<PlanZone> zones)
    {
        Zones = zones;
        Bands = settings.Bands.Count;
        for (int hour = 0; hour < 24; hour++)
        {
            bandOf[hour] = (settings.Bands.Count(start => start <= hour) + Bands - 1) % Bands;
        }

        foreach (DayOfWeek day in settings.Weekend)
        {
            isWeekend[(int)day] = true;
        }

        slotOf = [.. Enumerable.Range(0, HoursInWeek).Select(hour => Slot((DayOfWeek)(((hour / 24) + 1) % 7), hour % 24))];
        HoursOf = [.. settings.Bands.Select(HoursFrom)];
        Dictionary<string, int> places = zones.SelectMany((zone, place) => zone.Members.Select(member => (member.Key, place))).ToDictionary();
        zoneOf = [.. log.Zones.Select(zone => places.GetValueOrDefault(zone.Key, -1))];
    }

    /// <summary>The busiest first, and the pools last.</summary>
    public IReadOnlyList<PlanZone> Zones { get; }

    public int Bands { get; }

    /// <summary>Each band's hours, from its start.</summary>
    public IReadOnlyList<int[]> HoursOf { get; }

    /// <summary>Cells in each zone.</summary>
    public int Slots => 2 * Bands;

    public int Count => Zones.Count * Slots;

    public bool IsWeekend(DayOfWeek day) => isWeekend[(int)day];

    /// <summary>The grid's zone for a zone of the log; −1 where it has none, which no zone with trips from it lacks.</summary>
    public int ZoneOf(int logZone) => logZone < 0 ? -1 : zoneOf[logZone];

    public int Slot(DayOfWeek day, int hour) => (isWeekend[(int)day] ? Bands : 0) + bandOf[hour];

    public int Slot(DateTime time) => slotOf[(uint)((ulong)time.Ticks / TimeSpan.TicksPerHour) % HoursInWeek];

    public int Index(int zone, int slot) => (zone * Slots) + slot;

    public (int Zone, bool Weekend, int Band) Split(int cell) => (cell / Slots, cell % Slots >= Bands, cell % Bands);

    private int[] HoursFrom(int start, int band) => [.. Enumerable.Range(start, 24).Select(hour => hour % 24).Where(hour => bandOf[hour] == band)];
}
