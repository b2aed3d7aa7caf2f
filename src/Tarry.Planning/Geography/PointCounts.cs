using System.Runtime.InteropServices;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>
/// Counts points in squares of about 50 metres, or in larger ones where there would be too many. Their order does not matter.
/// </summary>
internal sealed class PointCounts
{
    private const double PerDegree = 2048;
    private const int MostSquares = 500_000;
    private Dictionary<(int North, int East), long> counts = [];
    private int coarsening;

    public long Total { get; private set; }

    public double SideKilometres => Earth.KilometresPerDegree * (1 << coarsening) / PerDegree;

    /// <summary>Each square's middle, from south to north.</summary>
    public (GeoPoint Point, long Count)[] Squares()
    {
        double Middle(int place) => (place + 0.5) * (1 << coarsening) / PerDegree;
        return
        [
            .. counts.OrderBy(entry => entry.Key)
                .Select(entry => (new GeoPoint(Middle(entry.Key.North), Middle(entry.Key.East)), entry.Value)),
        ];
    }

    public void Add(ReadOnlySpan<GeoPoint> points)
    {
        foreach (GeoPoint point in points)
        {
            (int, int) square =
                ((int)Math.Floor(point.Latitude * PerDegree) >> coarsening, (int)Math.Floor(point.Longitude * PerDegree) >> coarsening);
            CollectionsMarshal.GetValueRefOrAddDefault(counts, square, out _)++;
        }

        Total += points.Length;
        while (counts.Count > MostSquares)
        {
            coarsening++;
            counts = counts.AggregateBy(entry => (entry.Key.North >> 1, entry.Key.East >> 1), 0L, (sum, entry) => sum + entry.Value)
                .ToDictionary();
        }
    }
}
