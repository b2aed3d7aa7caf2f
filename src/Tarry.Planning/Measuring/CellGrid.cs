using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Measuring;

/// <summary>One zone of the plan: a zone of the log, or a pool of its thin zones.</summary>
/// <param name="Key">As the log spells it, or for a pool such as "other-1".</param>
/// <param name="Label">For people.</param>
/// <param name="Members">The log's zones in it.</param>
internal sealed record PlanZone(string Key, string Label, IReadOnlyList<Zone> Members)
{
    public bool IsPooled => Members.Count > 1;

    /// <summary>A bare number would not read as a place in a sentence.</summary>
    public static string LabelOf(Zone zone) =>
        zone.Key == Zone.AllKey ? "All zones" : zone.Label.All(char.IsAsciiDigit) ? $"Zone {zone.Label}" : zone.Label;
}

/// <summary>Numbers the cells: zone by weekday or weekend by band of hours.</summary>
internal sealed class CellGrid
{
    /// <summary>Beyond this many zones of their own, the smaller ones are pooled too, which bounds time and memory.</summary>
    public const int MostZones = 1000;
    private const int MostPools = 10;
    private const int HoursInWeek = 7 * 24;
    private readonly int[] zoneOf;

    // By hour of the week from Monday, the day on which the calendar starts.
    private readonly int[] slotOf;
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

        slotOf = [.. Enumerable.Range(0, HoursInWeek).Select(hour => Slot((DayOfWeek)(((hour / 24) + 1) % 7), hour % 24))];
        HoursOf = [.. settings.Bands.Select(
            (start, band) => Enumerable.Range(start, 24).Select(hour => hour % 24).Where(hour => bandOf[hour] == band).ToArray())];
        int slots = Enum.GetValues<DayOfWeek>()
            .SelectMany(day => Enumerable.Range(0, 24).Where(hour => log.Coverage.Hours(day, hour) > 0).Select(hour => Slot(day, hour)))
            .Distinct().Count();
        Zones = Pool(log, Math.Max(settings.ThinZone * log.Coverage.TotalHours * log.SampleRate, (double)settings.ThinCell * slots));
        Dictionary<string, int> places = Zones.Index().SelectMany(zone => zone.Item.Members.Select(member => (member.Key, zone.Index))).ToDictionary();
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

    /// <summary>The plan's zone for a zone of the log in which trips start.</summary>
    public int ZoneOf(int logZone) => zoneOf[logZone];

    public int Slot(DayOfWeek day, int hour) => (isWeekend[(int)day] ? Bands : 0) + bandOf[hour];

    public int Slot(DateTime time) => slotOf[(uint)((ulong)time.Ticks / TimeSpan.TicksPerHour) % HoursInWeek];

    public int Index(int zone, int slot) => (zone * Slots) + slot;

    public (int Zone, bool Weekend, int Band) Split(int cell) => (cell / Slots, cell % Slots >= Bands, cell % Bands);

    private static PlanZone[] Pool(LogSummary log, double leastRows)
    {
        Zone[] used = [.. log.Zones.Where(zone => zone.Used > 0).OrderByDescending(zone => zone.IsPlace).ThenByDescending(zone => zone.Used)];
        Zone[] own = [.. used.TakeWhile(zone => zone.IsPlace && zone.Used >= leastRows).Take(MostZones)];
        double typicalRows = own.Length == 0 ? double.PositiveInfinity : own.Sum(zone => (double)zone.Used * zone.Used) / own.Sum(zone => zone.Used);
        Zone[][] pools = Pools(used[own.Length..], typicalRows);
        PlanZone Name(Zone[] members, int number)
        {
            string suffix = pools.Length > 1 ? Format.Exact(number) : "", key = own.Length == 0 ? Zone.AllKey : $"other-{suffix}".TrimEnd('-');
            while (used.Any(zone => string.Equals(zone.Key, key, StringComparison.OrdinalIgnoreCase)))
            {
                key += "+";
            }

            return new PlanZone(key, own.Length == 0 ? "All zones" : $"Other zones {suffix}".TrimEnd(), members);
        }

        static PlanZone Alone(Zone zone) => new(zone.Key, PlanZone.LabelOf(zone), [zone]);
        return [.. own.Select(Alone), .. pools.Select((members, place) => members is [var only] ? Alone(only) : Name(members, place + 1))];
    }

    // A pool is modelled as one queue. One pool far larger than the real zones would seem to have the shortest waits of all,
    // and the plan would take its providers away. So the thin zones are dealt, busiest first, into pools the size of the typical trip's zone.
    private static Zone[][] Pools(Zone[] thin, double typicalRows)
    {
        double total = thin.Sum(zone => zone.Used), count = Math.Clamp(Math.Round(total / typicalRows), 1, MostPools), before = 0;
        int PoolOf(Zone zone) => (int)(count * ((before += zone.Used) - (zone.Used / 2.0)) / total);
        return [.. thin.GroupBy(PoolOf).Select(pool => pool.ToArray())];
    }
}
