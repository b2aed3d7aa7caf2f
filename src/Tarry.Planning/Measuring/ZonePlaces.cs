using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Tarry.Planning.Geography;

namespace Tarry.Planning.Measuring;

/// <summary>
/// The zones as discs on a plane: where their shapes put them, or else so that the way between two is as long as the log's trips
/// between them take. Only proportions count: whoever drives on it sets the scale.
/// </summary>
internal sealed class ZonePlaces
{
    private const int MostLandmarks = 32;

    // Two random points of a disc are this many radii apart on average. Some of a short trip's time is not driving, hence the rest.
    private const double MeanChord = 0.905;
    private const double DrivingShare = 0.7;
    private readonly Vector2[] centres;
    private readonly float[] radii;

    public ZonePlaces(ZoneFlows flows, IReadOnlyList<PlanZone> zones, IEnumerable<int[]> cities, ZoneMap? shapes)
    {
        centres = new Vector2[flows.Zones];
        radii = [.. zones.Select(_ => 1f)];
        foreach (int[] city in cities)
        {
            int[] places = [.. city.Where(zone => zones[zone].IsPlace)];
            IsKnown |= places.Length > 1 && (PlaceByShapes(zones, city, shapes) || LayOut(flows, places, city));
        }
    }

    /// <summary>False where the log does not tell how far apart any zones are. They then all cover the same ground.</summary>
    public bool IsKnown { get; }

    public Vector2 CentreOf(int zone) => centres[zone];

    public float RadiusOf(int zone) => radii[zone];

    // Dijkstra's method on a dense table, in which 0 is no way.
    private static double[] ShortestWays(float[][] lengths, int from)
    {
        double[] ways = [.. lengths.Select(_ => double.PositiveInfinity)];
        bool[] isSettled = new bool[ways.Length];
        ways[from] = 0;
        for (int next = from; next >= 0;)
        {
            int last = next;
            isSettled[last] = true;
            next = -1;
            for (int zone = 0; zone < ways.Length; zone++)
            {
                if (lengths[last][zone] > 0)
                {
                    ways[zone] = Math.Min(ways[zone], ways[last] + lengths[last][zone]);
                }

                if (!isSettled[zone] && double.IsFinite(ways[zone]) && (next < 0 || ways[zone] < ways[next]))
                {
                    next = zone;
                }
            }
        }

        return ways;
    }

    // Brandes and Pich, "Eigensolver Methods for Progressive Multidimensional Scaling of Large Data": rows are zones, columns landmarks.
    private static Vector2[] Scale(Matrix<double> apart, int[] landmarks)
    {
        Matrix<double> squares = apart.PointwisePower(2);
        double[] byZone = [.. squares.RowSums() / squares.ColumnCount];
        double[] byLandmark = [.. squares.ColumnSums() / squares.RowCount];
        double overall = byZone.Average();
        Matrix<double> centred = squares.MapIndexed(
            (zone, landmark, square) => (byZone[zone] + byLandmark[landmark] - overall - square) / 2, Zeros.Include);
        var axes = centred.TransposeThisAndMultiply(centred).Evd(Symmetricity.Symmetric);
        MathNet.Numerics.LinearAlgebra.Vector<double> Along(int axis) =>
            centred * axes.EigenVectors.Column(axis) / Math.Pow(Math.Max(axes.EigenValues[axis].Real, 1e-12), 0.25);
        Vector2[] points = [.. Along(landmarks.Length - 1).Zip(Along(landmarks.Length - 2), (x, y) => new Vector2((float)x, (float)y))];
        double drawn = landmarks.Sum(landmark => points.Sum(point => (double)Vector2.Distance(point, points[landmark])));
        float factor = drawn > 0 ? (float)(apart.RowSums().Sum() / drawn) : 0;
        return [.. points.Select(point => factor * point)];
    }

    // In kilometres. A zone without a shape covers the middle of the city.
    private bool PlaceByShapes(IReadOnlyList<PlanZone> zones, int[] city, ZoneMap? shapes)
    {
        ZoneShape? ShapeOf(int zone) => zones[zone].IsPlace ? shapes?.Find(zones[zone].Key) : null;
        if (city.Select(ShapeOf).OfType<ZoneShape>().FirstOrDefault() is not { Centre: var origin })
        {
            return false;
        }

        foreach (int zone in city)
        {
            if (ShapeOf(zone) is { } shape)
            {
                double east = (shape.Centre.Longitude - origin.Longitude) * Earth.Narrowing(origin.Latitude);
                centres[zone] = (float)Earth.KilometresPerDegree * new Vector2((float)east, (float)(shape.Centre.Latitude - origin.Latitude));
                radii[zone] = (float)Math.Sqrt(shape.AreaKm2 / Math.PI);
            }
        }

        return true;
    }

    private bool LayOut(ZoneFlows flows, int[] places, int[] city)
    {
        float[][] lengths = [.. places.Select(one => places.Select(other => (float)(flows.Length(one, other).Value ?? 0)).ToArray())];
        double[] shortest = [.. lengths.Select(row => (double)row.Where(length => length > 0).DefaultIfEmpty(0).Min())];
        if (shortest.Max() == 0)
        {
            return false;
        }

        // A zone's own trips show its size. One without them, such as an airport, is taken to be small.
        double usualSize = shortest.Where(length => length > 0).Order().ElementAt(shortest.Count(length => length > 0) / 2);
        double[] within = [.. places.Select(zone => flows.Length(zone, zone) is { Count: >= 5, Value: { } mean } ? mean : usualSize / 2)];
        int[] landmarks = Landmarks(flows, places);
        double[][] ways = [.. landmarks.Select(landmark => ShortestWays(lengths, landmark))];
        double longest = ways.Max(row => row.Where(double.IsFinite).Max());
        double Apart(int zone, int column)
        {
            int landmark = landmarks[column];
            Mean direct = flows.Length(places[zone], places[landmark]);
            double way = direct is { Count: >= 3, Value: { } mean } ? mean : Math.Min(ways[column][zone], longest);
            double spread = ((within[zone] * within[zone]) + (within[landmark] * within[landmark])) / 2;
            return Math.Sqrt(Math.Max(0, (way * way) - spread));
        }

        Vector2[] points = Scale(Matrix<double>.Build.Dense(places.Length, landmarks.Length, Apart), landmarks);
        foreach (int zone in city)
        {
            radii[zone] = (float)(2 * usualSize);
        }

        foreach ((int i, int zone) in places.Index())
        {
            centres[zone] = points[i];
            radii[zone] = (float)(DrivingShare * within[i] / MeanChord);
        }

        return true;
    }

    // The busiest zones have the most trips to all others. Some from the middle of the list keep the outskirts apart.
    private static int[] Landmarks(ZoneFlows flows, int[] places)
    {
        long Traffic(int place) => places.Sum(other => (long)flows.Trips(places[place], other) + flows.Trips(other, places[place]));
        int[] ranked = [.. Enumerable.Range(0, places.Length).OrderByDescending(Traffic)];
        int step = Math.Max(1, ranked.Length / (2 * MostLandmarks));
        return [.. ranked.Where((_, rank) => rank % step == 0).Take(MostLandmarks)];
    }
}
