using System.Globalization;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>
/// Makes zones from pickups: hexagons, of which the thinnest joins a neighbour until each has trips enough. A zone is named for the
/// centre of its busiest hexagon, so one place keeps its id from log to log.
/// </summary>
internal sealed class HexagonZones
{
    private const double TripsPerHour = 5;
    private const double FewestTrips = 200;
    private const int MostZones = 150;
    private const int MostHexagons = 5_000;
    private const double SmallestKilometres = 0.5, LargestKilometres = 256;

    // Beyond this, a thin patch is another town and not an outskirt.
    private const double FarthestKilometres = 30;
    private readonly HexagonGrid grid;
    private readonly Dictionary<Hexagon, long> trips;
    private readonly Dictionary<Hexagon, Patch> patches;

    private HexagonZones(HexagonGrid grid, Dictionary<Hexagon, long> trips)
    {
        this.grid = grid;
        this.trips = trips;
        patches = trips.ToDictionary(entry => entry.Key, entry => new Patch(entry.Key, entry.Value, grid.CentreOf(entry.Key)));
    }

    public static long Enough(long trips, double hours) => (long)Math.Max(Math.Max(FewestTrips, TripsPerHour * hours), (double)trips / MostZones);

    /// <param name="pickups">At least one.</param>
    /// <param name="enough">The trips that a zone should have.</param>
    public static ZoneMap Make(PointCounts pickups, long enough)
    {
        HexagonZones zones = OnFittingGrid(pickups, enough);
        zones.Merge(enough);
        zones.AddMargin();
        return new ZoneMap([.. zones.patches.Values.Distinct().OrderBy(patch => patch.Busiest).Select(zones.ShapeOf)]);
    }

    /// <summary>Hexagons double in width until the median trip's has a quarter of what a zone needs.</summary>
    private static HexagonZones OnFittingGrid(PointCounts pickups, long enough)
    {
        (GeoPoint Point, long Count)[] squares = pickups.Squares();
        long below = 0;
        double median = squares.First(square => 2 * (below += square.Count) >= pickups.Total).Point.Latitude;

        // Rounded, so that two logs of one city get one grid.
        double latitude = Math.Clamp(10 * Math.Round(median / 10), -70, 70);
        for (double kilometres = SmallestKilometres; ; kilometres *= 2)
        {
            var grid = new HexagonGrid(kilometres, latitude);
            var trips = squares.AggregateBy(square => grid.At(square.Point), 0L, (sum, square) => sum + square.Count).ToDictionary();
            bool areFull = 2 * trips.Values.Where(count => 4 * count >= Math.Min(enough, pickups.Total / 8)).Sum() >= pickups.Total;
            bool isCoarseEnough = trips.Count <= MostHexagons && kilometres >= 2 * pickups.SideKilometres;
            if ((areFull && isCoarseEnough) || kilometres >= LargestKilometres)
            {
                return new HexagonZones(grid, trips);
            }
        }
    }

    private static string Degrees(double angle, char above, char below) =>
        Math.Abs(angle).ToString("F3", CultureInfo.InvariantCulture) + (angle < 0 ? below : above);

    private void Merge(long enough)
    {
        SortedSet<(long Trips, Hexagon Busiest)> thin = [.. trips.Where(entry => entry.Value < enough).Select(entry => (entry.Value, entry.Key))];
        while (thin.Count > 0)
        {
            Patch patch = patches[thin.Min.Busiest];
            thin.Remove(thin.Min);
            if (PartnerOf(patch) is not { } partner)
            {
                continue;
            }

            thin.Remove((partner.Trips, partner.Busiest));
            partner.Absorb(patch, trips);
            patch.Hexagons.ForEach(hexagon => patches[hexagon] = partner);
            if (partner.Trips < enough)
            {
                thin.Add((partner.Trips, partner.Busiest));
            }
        }
    }

    /// <summary>Of those that touch it, the one that keeps zones most compact (Ward's rule). Else the nearest within reach.</summary>
    private Patch? PartnerOf(Patch patch)
    {
        double Scatter(Patch other) => Math.Pow(Earth.Kilometres(patch.Centre, other.Centre), 2) * other.Trips / (patch.Trips + other.Trips);
        Patch? touching = patch.Hexagons.SelectMany(hexagon => hexagon.Neighbours).Select(patches.GetValueOrDefault).OfType<Patch>()
            .Where(other => other != patch)
            .MinBy(other => (Scatter(other), other.Busiest));
        if (touching is not null)
        {
            return touching;
        }

        return patches.Where(entry => entry.Value != patch)
            .Select(entry => (Kilometres: Earth.Kilometres(patch.Centre, grid.CentreOf(entry.Key)), Hexagon: entry.Key))
            .Where(entry => entry.Kilometres <= FarthestKilometres)
            .Order()
            .Select(entry => patches[entry.Hexagon])
            .FirstOrDefault();
    }

    /// <summary>Each empty hexagon beside a used one goes to the zone of its busiest neighbour, so that tomorrow's trips are covered too.</summary>
    private void AddMargin()
    {
        foreach (Hexagon empty in trips.Keys.SelectMany(hexagon => hexagon.Neighbours).Distinct().Where(hexagon => !trips.ContainsKey(hexagon)))
        {
            patches[empty.Neighbours.MaxBy(hexagon => trips.GetValueOrDefault(hexagon))].Hexagons.Add(empty);
        }
    }

    private ZoneShape ShapeOf(Patch patch)
    {
        GeoPoint centre = grid.CentreOf(patch.Busiest);
        Geometry outline = CoverageUnion.Union(new GeometryCollection([.. patch.Hexagons.Order().Select(grid.OutlineOf)]));
        return new ZoneShape($"{Degrees(centre.Latitude, 'N', 'S')}-{Degrees(centre.Longitude, 'E', 'W')}", null, ZoneShape.PolygonsOf(outline));
    }

    private sealed class Patch(Hexagon first, long trips, GeoPoint centre)
    {
        public List<Hexagon> Hexagons { get; } = [first];

        public Hexagon Busiest { get; private set; } = first;

        public long Trips { get; private set; } = trips;

        /// <summary>Of its trips.</summary>
        public GeoPoint Centre { get; private set; } = centre;

        public void Absorb(Patch other, Dictionary<Hexagon, long> tripsIn)
        {
            Hexagons.AddRange(other.Hexagons);
            Trips += other.Trips;
            double share = (double)other.Trips / Trips;
            Centre = new GeoPoint(
                double.Lerp(Centre.Latitude, other.Centre.Latitude, share), double.Lerp(Centre.Longitude, other.Centre.Longitude, share));
            Busiest = (tripsIn[other.Busiest], other.Busiest).CompareTo((tripsIn[Busiest], Busiest)) > 0 ? other.Busiest : Busiest;
        }
    }
}
