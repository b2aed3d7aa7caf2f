using System.Globalization;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>
/// Makes zones from pickups: hexagons, of which those with too few trips join a neighbour. Who joins whom follows the grid's own
/// seniority and not the counts, so another month of the same city gives mostly the same zones. A zone's id is its seed's centre.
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
    private readonly Dictionary<Hexagon, Patch> patches;

    // A margin of empty hexagons covers tomorrow's trips too.
    private HexagonZones(HexagonGrid grid, Dictionary<Hexagon, long> trips)
    {
        this.grid = grid;
        patches = trips.Keys.SelectMany(hexagon => hexagon.Neighbours.Append(hexagon)).Distinct()
            .ToDictionary(hexagon => hexagon, hexagon => new Patch(hexagon) { Trips = trips.GetValueOrDefault(hexagon) });
    }

    public static long Enough(long trips, double hours) =>
        (long)Math.Max(Math.Max(FewestTrips, TripsPerHour * hours), (double)trips / MostZones);

    /// <param name="pickups">At least one.</param>
    /// <param name="enough">The trips that a zone should have.</param>
    public static ZoneMap Make(PointCounts pickups, long enough)
    {
        HexagonZones zones = OnFittingGrid(pickups, enough);
        zones.Merge(enough);
        Patch[] all = [.. zones.patches.Values.Distinct().OrderBy(patch => patch.Seed)];

        // A few trips far from all others are stray readings, and no town.
        double fewest = Math.Min(enough, all.Max(patch => patch.Trips)) / 20.0;
        return new ZoneMap([.. all.Where(patch => patch.Trips >= fewest).Select(zones.ShapeOf)]);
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
        foreach (Patch patch in patches.Values.OrderBy(patch => patch.Rank).ToArray())
        {
            if (patch.Trips < enough && PartnerOf(patch) is { } partner)
            {
                partner.Trips += patch.Trips;
                partner.Hexagons.AddRange(patch.Hexagons);
                patch.Hexagons.ForEach(hexagon => patches[hexagon] = partner);
            }
        }
    }

    /// <summary>
    /// Of those that touch it, the one with the nearest seed, and a senior one if it can be. Else the nearest within reach.
    /// </summary>
    private Patch? PartnerOf(Patch patch)
    {
        Patch? touching = patch.Hexagons.SelectMany(hexagon => hexagon.Neighbours).Select(patches.GetValueOrDefault).OfType<Patch>()
            .Where(other => other != patch)
            .MinBy(other => (other.Seed.Seniority <= patch.Seed.Seniority, other.Seed.SquaredDistanceTo(patch.Seed), other.Rank));
        if (touching is not null)
        {
            return touching;
        }

        double reach = Math.Pow(FarthestKilometres / grid.Kilometres, 2);
        return patches.Where(entry => entry.Value != patch && entry.Key.SquaredDistanceTo(patch.Seed) <= reach)
            .OrderBy(entry => (entry.Key.SquaredDistanceTo(patch.Seed), entry.Key))
            .Select(entry => entry.Value)
            .FirstOrDefault();
    }

    private ZoneShape ShapeOf(Patch patch)
    {
        GeoPoint centre = grid.CentreOf(patch.Seed);
        Geometry outline = CoverageUnion.Union(new GeometryCollection([.. patch.Hexagons.Order().Select(grid.OutlineOf)]));
        return new ZoneShape(
            $"{Degrees(centre.Latitude, 'N', 'S')}-{Degrees(centre.Longitude, 'E', 'W')}", null, ZoneShape.PolygonsOf(outline));
    }

    private sealed class Patch(Hexagon seed)
    {
        public Hexagon Seed { get; } = seed;

        public List<Hexagon> Hexagons { get; } = [seed];

        public long Trips { get; set; }

        public (int Seniority, Hexagon Seed) Rank => (Seed.Seniority, Seed);
    }
}
