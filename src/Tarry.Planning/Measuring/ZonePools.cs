using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Measuring;

/// <summary>Decides which zones are measured apart, and which of those are too thin to be priced apart.</summary>
internal sealed class ZonePools
{
    /// <summary>Beyond this many zones of their own, the smaller ones are pooled too, which bounds time and memory.</summary>
    public const int MostZones = 1000;

    /// <summary>Beyond this many, the smaller ones are not even measured apart.</summary>
    public const int MostMeasured = 1200;
    private const int MostPoolsBySize = 10;

    // A pool is named for a borough that has this share of its trips.
    private const double MostOfPool = 0.8;
    private readonly LogSummary log;
    private readonly CellSettings settings;
    private readonly double leastRows;
    private readonly int ownCount;
    private readonly Dictionary<string, int> poolBySize;
    private readonly HashSet<string> keys;

    public ZonePools(LogSummary log, CellSettings settings)
    {
        this.log = log;
        this.settings = settings;
        leastRows = Math.Max(settings.ThinZone * log.Coverage.TotalHours * log.SampleRate, (double)settings.ThinCell * CoveredSlots());
        Zone[] used = [.. log.Zones.Where(zone => zone.Used > 0).OrderByDescending(zone => zone.IsPlace).ThenByDescending(zone => zone.Used)];
        keys = new(used.Select(zone => zone.Key), StringComparer.OrdinalIgnoreCase);
        ownCount = used.TakeWhile(zone => zone.IsPlace && zone.Used >= leastRows).Take(MostZones).Count();
        poolBySize = DealBySize(used[..ownCount], used[ownCount..]);
        IEnumerable<PlanZone> tail = used.Skip(MostMeasured).GroupBy(zone => poolBySize[zone.Key]).Select(pool => new PlanZone("", "", [.. pool]));
        IEnumerable<Zone> onlyEnds = log.Zones.Where(zone => zone.Used == 0 && zone.IsPlace);
        Measuring = new CellGrid(log, settings, [.. used.Concat(onlyEnds).Take(MostMeasured).Select(PlanZone.Alone), .. tail]);
    }

    /// <summary>A zone for each of the log's, but for the smallest of very many.</summary>
    public CellGrid Measuring { get; }

    private IEnumerable<int> Thin => Enumerable.Range(ownCount, Measuring.Zones.Count - ownCount).Where(zone => Measuring.Zones[zone].Rows > 0);

    /// <summary>Pools for a plan that gives each zone a queue of its own.</summary>
    public CellGrid BySize(FleetMap map) => Grid([.. Thin.GroupBy(SizePoolOf).Select(pool => pool.ToList())], map, areNeighbours: false);

    /// <summary>Thin zones join their nearest thin neighbours in the same fleet, until each pool has trips enough.</summary>
    public CellGrid ByNeighbours(FleetMap map)
    {
        List<List<int>> pools = [];
        foreach (IGrouping<int, int> fleet in Thin.GroupBy(zone => map.FleetOfZone[zone]))
        {
            ILookup<bool, int> byPlace = fleet.ToLookup(zone => map.Places.IsKnown && Measuring.Zones[zone].IsPlace);
            pools.AddRange(Gather(byPlace[true], map.Places));
            pools.AddRange(byPlace[false].GroupBy(SizePoolOf).Select(pool => pool.ToList()));
        }

        return Grid([.. pools.OrderByDescending(RowsOf)], map, map.Places.IsKnown);
    }

    // A queue's wait falls with its size, so one pool far larger than the real zones would seem the best served of all.
    // The thin zones are dealt, busiest first, into pools the size of the typical trip's zone.
    private static Dictionary<string, int> DealBySize(Zone[] own, Zone[] thin)
    {
        double typicalRows = own.Length == 0 ? double.PositiveInfinity : own.Sum(zone => (double)zone.Used * zone.Used) / own.Sum(zone => zone.Used);
        double total = thin.Sum(zone => zone.Used);
        double count = Math.Clamp(Math.Round(total / typicalRows), 1, MostPoolsBySize);
        Dictionary<string, int> pools = [];
        double before = 0;
        foreach (Zone zone in thin)
        {
            pools[zone.Key] = (int)(count * (before + (zone.Used / 2.0)) / total);
            before += zone.Used;
        }

        return pools;
    }

    private static string NameAround(Zone[] members)
    {
        Zone busiest = members.MaxBy(zone => zone.Used) ?? members[0];
        string name = busiest.Name ?? PlanZone.LabelOf(busiest);
        bool isInOneGroup = members.Where(zone => zone.Group == busiest.Group).Sum(zone => zone.Used) >= MostOfPool * members.Sum(zone => zone.Used);
        string group = isInOneGroup && busiest.Group is not null ? $", {busiest.Group}" : "";
        return $"{name} and {Format.Number(members.Length - 1)} nearby{group}";
    }

    private int CoveredSlots()
    {
        var week = new WeekSlots(settings);
        IEnumerable<int> SlotsOf(DayOfWeek day) =>
            Enumerable.Range(0, 24).Where(hour => log.Coverage.Hours(day, hour) > 0).Select(hour => week.Slot(day, hour));
        return Enum.GetValues<DayOfWeek>().SelectMany(SlotsOf).Distinct().Count();
    }

    private int SizePoolOf(int zone) => poolBySize[Measuring.Zones[zone].Members[0].Key];

    private double RowsOf(List<int> pool) => pool.Sum(zone => Measuring.Zones[zone].Rows);

    private List<List<int>> Gather(IEnumerable<int> zones, ZonePlaces places)
    {
        List<GrowingPool> pools = [.. zones.Select(zone => new GrowingPool([zone], Measuring.Zones[zone].Rows, places.CentreOf(zone)))];
        while (pools.Count > 1 && pools.MinBy(pool => pool.Rows) is { } smallest && smallest.Rows < leastRows)
        {
            pools.Remove(smallest);

            // A pool that has trips enough counts as further off, or one would swallow all the rest.
            double Remoteness(GrowingPool other) => (other.Centre - smallest.Centre).Length() * (1 + (other.Rows / leastRows));
            int nearest = Enumerable.Range(0, pools.Count).MinBy(place => Remoteness(pools[place]));
            pools[nearest] = pools[nearest].With(smallest);
        }

        return [.. pools.Select(pool => pool.Zones.Order().ToList())];
    }

    private CellGrid Grid(List<List<int>> pools, FleetMap map, bool areNeighbours)
    {
        List<PlanZone> zones = [.. Enumerable.Range(0, ownCount).Select(zone => Measuring.Zones[zone] with { Parts = [zone] })];
        foreach ((int place, List<int> pool) in pools.Index())
        {
            Zone[] members = [.. pool.SelectMany(zone => Measuring.Zones[zone].Members)];
            string number = pools.Count > 1 ? Format.Exact(place + 1) : "";
            bool isNamed = areNeighbours && Measuring.Zones[pool[0]].IsPlace;
            PlanZone zone = members switch
            {
                [var only] => PlanZone.Alone(only),
                _ when ownCount == 0 && pools.Count == 1 => new(Unused(Zone.AllKey), "All zones", members),
                _ => new(Unused($"other-{number}".TrimEnd('-')), isNamed ? NameAround(members) : $"Other zones {number}".TrimEnd(), members),
            };
            zones.Add(zone with { Parts = pool });
        }

        return new CellGrid(log, settings, [.. zones.Select(zone => zone with { Fleet = map.FleetOfZone[zone.Parts[0]] })]);
    }

    private string Unused(string key) => keys.Contains(key) ? Unused(key + "+") : key;

    private sealed record GrowingPool(List<int> Zones, double Rows, System.Numerics.Vector2 Centre)
    {
        public GrowingPool With(GrowingPool other) => new(
            [.. Zones, .. other.Zones], Rows + other.Rows, System.Numerics.Vector2.Lerp(Centre, other.Centre, (float)(other.Rows / (Rows + other.Rows))));
    }
}
