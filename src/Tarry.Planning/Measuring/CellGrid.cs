using Tarry.Logs.Trips;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Measuring;

/// <summary>One zone of the plan: a zone of the log, or all its thin zones together.</summary>
/// <param name="Key">As the log spells it, or "other".</param>
/// <param name="Label">For people.</param>
/// <param name="Members">The log's zones in it.</param>
internal sealed record PlanZone(string Key, string Label, IReadOnlyList<Zone> Members)
{
    public bool IsPooled => Members.Count > 1;

    public long Rows => Members.Sum(zone => zone.Used);
}

/// <summary>Numbers the cells: zone by weekday or weekend by band of hours.</summary>
internal sealed class CellGrid
{
    /// <summary>Beyond this many zones of their own, the smaller ones are pooled too, which bounds time and memory.</summary>
    public const int MostZones = 1000;
    private readonly int[] zoneOf;
    private readonly int[] bandOf = new int[24];
    private readonly bool[] isWeekend = new bool[7];

    public CellGrid(LogSummary log, CellSettings settings)
    {
        Bands = settings.Bands.Count;
        for (int hour = 0; hour < 24; hour++)
        {
            bandOf[hour] = (settings.Bands.Count(start => start <= hour) + Bands - 1) % Bands;
        }

        foreach (DayOfWeek day in settings.Weekend)
        {
            isWeekend[(int)day] = true;
        }

        HoursOf = [.. settings.Bands.Select((start, band) => Enumerable.Range(start, 24).Select(hour => hour % 24).Where(hour => bandOf[hour] == band).ToArray())];
        int slots = Enum.GetValues<DayOfWeek>()
            .SelectMany(day => Enumerable.Range(0, 24).Where(hour => log.Coverage.Hours(day, hour) > 0).Select(hour => Slot(day, hour))).Distinct().Count();
        Zones = Pool(log, Math.Max(settings.ThinZone * log.Coverage.TotalHours * log.SampleRate, (double)settings.ThinCell * slots));
        Dictionary<string, int> places = Zones.Index().SelectMany(zone => zone.Item.Members.Select(member => (member.Key, zone.Index))).ToDictionary();
        zoneOf = [.. log.Zones.Select(zone => places.GetValueOrDefault(zone.Key, -1))];
    }

    /// <summary>The busiest first, and the pooled one last.</summary>
    public IReadOnlyList<PlanZone> Zones { get; }

    public int Bands { get; }

    /// <summary>Each band's hours, from its start.</summary>
    public IReadOnlyList<int[]> HoursOf { get; }

    /// <summary>Cells in each zone.</summary>
    public int Slots => 2 * Bands;

    public int Count => Zones.Count * Slots;

    public bool IsWeekend(DayOfWeek day) => isWeekend[(int)day];

    /// <summary>The plan's zone for a zone of the log in which trips start.</summary>
    public int ZoneOf(int logZone) => zoneOf[logZone];

    public int Slot(DayOfWeek day, int hour) => (isWeekend[(int)day] ? Bands : 0) + bandOf[hour];

    public int Index(int zone, int slot) => (zone * Slots) + slot;

    public (int Zone, bool Weekend, int Band) Split(int cell) => (cell / Slots, cell % Slots >= Bands, cell % Bands);

    private static PlanZone[] Pool(LogSummary log, double leastRows)
    {
        Zone[] used = [.. log.Zones.Where(zone => zone.Used > 0).OrderByDescending(zone => zone.Used)];
        HashSet<string> own = [.. used.Where(zone => zone.IsPlace && zone.Used >= leastRows).Take(MostZones).Select(zone => zone.Key)];
        Zone[] thin = [.. used.Where(zone => !own.Contains(zone.Key))];
        IEnumerable<PlanZone> single = used.Where(zone => own.Contains(zone.Key) || thin.Length == 1)
            .Select(zone => new PlanZone(zone.Key, zone.Key == Zone.AllKey ? "All zones" : zone.Label, [zone]));
        string key = own.Count == 0 ? Zone.AllKey : "other";
        while (used.Any(zone => string.Equals(zone.Key, key, StringComparison.OrdinalIgnoreCase)))
        {
            key += "+";
        }

        return thin.Length > 1 ? [.. single, new PlanZone(key, own.Count == 0 ? "All zones" : "Other zones", thin)] : [.. single];
    }
}
