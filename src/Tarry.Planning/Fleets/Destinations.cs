using Tarry.Planning.Measuring;

namespace Tarry.Planning.Fleets;

/// <summary>The flows of a log between the zones of its plan, within each fleet.</summary>
internal sealed class Destinations
{
    private readonly CellGrid grid;
    private readonly ZoneFlows flows;
    private readonly (int Zone, double Share)[][] main;

    public Destinations(CellEvidence evidence)
    {
        grid = evidence.Grid;
        flows = evidence.Map.Flows;
        main = [.. grid.Zones.Select(MainOf)];
    }

    /// <summary>Trips that end in a zone of the plan.</summary>
    public double Arrivals(PlanZone zone, int slot) => zone.Parts.Sum(part => flows.Arrivals(part, slot));

    public double Departures(PlanZone zone, int slot) => zone.Parts.Sum(part => flows.Departures(part, slot));

    /// <summary>Trips go where they do all week, but more so to the zones that draw more than usual in this band.</summary>
    public BandFlows Of(FleetCell[] cells)
    {
        int[] zones = [.. cells.Select(cell => cell.Observed.Index / grid.Slots)];
        Dictionary<int, int> cellOfZone = zones.Index().ToDictionary(zone => zone.Item, zone => zone.Index);
        double[] arrivals = [.. cells.Select(cell => cell.Inflow * cell.Observed.Trips)];
        double[] usual = [.. cells.Select(cell => 1 + Enumerable.Range(0, grid.Slots).Sum(slot => Arrivals(cell.Observed.Zone, slot)))];
        (int Cell, double Share)[] Listed(int zone)
        {
            (int Cell, double Share)[] ends =
                [.. main[zone].Where(end => cellOfZone.ContainsKey(end.Zone)).Select(end => (cellOfZone[end.Zone], end.Share))];
            double Drawn((int Cell, double Share) end) => end.Share * arrivals[end.Cell] / usual[end.Cell];
            double scale = ends.Sum(end => end.Share) / ends.Sum(Drawn);
            return [.. ends.Select(end => (end.Cell, scale * Drawn(end)))];
        }

        return new BandFlows([.. zones.Select(Listed)], arrivals);
    }

    private (int Zone, double Share)[] MainOf(PlanZone from)
    {
        double[] trips = new double[grid.Zones.Count];
        foreach ((int place, PlanZone to) in grid.Zones.Index().Where(zone => zone.Item.Fleet == from.Fleet))
        {
            foreach (int start in from.Parts)
            {
                trips[place] += to.Parts.Sum(end => flows.Trips(start, end));
            }
        }

        double total = trips.Sum();
        IEnumerable<(int Zone, double Trips)> ranked = trips.Index().Where(end => end.Item > 0).OrderByDescending(end => end.Item);
        return [.. ranked.Take(BandFlows.MostListed).Select(end => (end.Zone, end.Trips / total))];
    }
}
