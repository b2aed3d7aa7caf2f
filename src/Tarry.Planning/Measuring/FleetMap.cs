using Tarry.Planning.Geography;

namespace Tarry.Planning.Measuring;

/// <summary>
/// Which zones of the measuring grid share their providers, and where they lie. A city is a set of zones that trips or providers link.
/// It is one fleet, unless its providers are seen to keep to parts of it.
/// </summary>
internal sealed class FleetMap
{
    private const int MostNeighbours = 12;
    private const double NearSeconds = 12 * 60;
    private readonly CellGrid grid;
    private readonly ZoneMap? shapes;
    private readonly Dictionary<string, int> placeOfKey;

    public FleetMap(CellGrid grid, ZoneFlows flows, ProviderShifts? shifts, ZoneMap? shapes)
    {
        this.shapes = shapes;
        this.grid = grid;
        Flows = flows;
        placeOfKey = grid.Zones.Index().Where(zone => zone.Item.IsPlace).ToDictionary(zone => zone.Item.Key, zone => zone.Index);

        // Nobody knows where an unknown zone is, so it must not join two cities.
        double Known(int from, int to, double links) => grid.Zones[from].IsPlace == grid.Zones[to].IsPlace ? links : 0;
        double Trips(int from, int to) => Known(from, to, flows.Trips(from, to));
        double Moves(int from, int to) => Known(from, to, shifts?.Moves(from, to) ?? 0);
        double Either(int from, int to) => grid.Zones[from].IsPlace ? Trips(from, to) + Moves(from, to) : 0;
        int[] cities = ZoneClusters.Of(flows.Zones, Either);
        int[][] zonesByCity = [.. Enumerable.Range(0, flows.Zones).GroupBy(zone => cities[zone]).Select(city => city.ToArray())];
        int[] fleetOfZone = new int[flows.Zones];
        List<int> cityOfFleet = [];
        foreach ((int city, int[] zones) in zonesByCity.Index())
        {
            double Links(int from, int to) => grid.Zones[zones[from]].IsPlace ? Moves(zones[from], zones[to]) : 0;
            int[] fleets = ZoneClusters.Of(zones.Length, Links, (one, other) => Trips(zones[one], zones[other]));
            foreach ((int zone, int fleet) in zones.Zip(fleets))
            {
                fleetOfZone[zone] = cityOfFleet.Count + fleet;
            }

            cityOfFleet.AddRange(Enumerable.Repeat(city, fleets.Max() + 1));
        }

        FleetOfZone = fleetOfZone;
        CityOfFleet = cityOfFleet;
        Places = new ZonePlaces(flows, grid.Zones, zonesByCity, shapes);
    }

    public IReadOnlyList<int> FleetOfZone { get; }

    public IReadOnlyList<int> CityOfFleet { get; }

    public ZoneFlows Flows { get; }

    public ZonePlaces Places { get; }

    /// <summary>Square kilometres; null unless all its zones have shapes.</summary>
    public double? AreaOf(PlanZone zone) => zone.Members.Aggregate((double?)0, (area, member) => area + shapes?.Find(member.Key)?.AreaKm2);

    /// <summary>The zones of the same fleet that touch it or that trips soon reach, the nearest first; null where nothing tells.</summary>
    public IReadOnlyList<int>? NeighboursOf(int zone)
    {
        if (!Places.IsKnown || !grid.Zones[zone].IsPlace || (shapes is null && !Flows.IsTimed))
        {
            return null;
        }

        IEnumerable<int> touching = (shapes?.Neighbours(grid.Zones[zone].Key) ?? []).Where(placeOfKey.ContainsKey).Select(key => placeOfKey[key]);
        bool IsOfFleet(int other) => other != zone && FleetOfZone[other] == FleetOfZone[zone] && grid.Zones[other] is { IsPlace: true, Rows: > 0 };
        return [.. touching.Union(SoonReached(zone)).Where(IsOfFleet).Take(MostNeighbours)];
    }

    private IEnumerable<int> SoonReached(int zone)
    {
        // Large zones are far from every other, so the reach grows with a zone's own trips.
        double own = Flows.Length(zone, zone) is { Count: >= 5, Value: { } mean } ? mean : 0;
        double reach = Math.Max(NearSeconds, 1.5 * own);
        return Enumerable.Range(0, Flows.IsTimed ? Flows.Zones : 0)
            .Where(other => Flows.Length(zone, other) is { Count: >= 2 } length && length.Value <= reach)
            .OrderBy(other => Flows.Length(zone, other).Value);
    }
}
