using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>
/// Gives the answers of <see cref="ZoneMap.ZoneOf"/>, and remembers them for squares that no border crosses, and for each side of
/// those that one straight edge cuts. A square is looked at once several points have fallen in it, and is split in sixteen if it is
/// neither. On New York's taxi zones a point then takes 40 ns, against 1,000 without the squares and 85 without the cuts.
/// </summary>
internal sealed class CachedLocator : IZoneLocator
{
    private const int TopBits = 8, BitsPerLevel = 2, Levels = 4, AllBits = TopBits + (BitsPerLevel * Levels);
    private const int Children = 1 << (2 * BitsPerLevel);
    private const int MostSquares = 1 << 22;
    private const int EdgesPerRun = 8;

    // A square holds the place of its first child if above 0; minus its visits so far; Crowded; Whole less its zone; or Cut less
    // its place among the cuts.
    private const int Patience = 4, Crowded = -8, Whole = -10, Cut = -1_000_000;
    private const int NotSeen = -2;
    private readonly List<CutSquare> cuts = [];
    private readonly ZoneMap map;
    private readonly Lazy<STRtree<Coordinate[]>> borders;
    private readonly double west, south, perDegreeEast, perDegreeNorth;
    private int[] squares = new int[2 << (2 * TopBits)];
    private int used = 1 << (2 * TopBits);

    public CachedLocator(ZoneMap map)
    {
        this.map = map;
        Keys = [.. map.Shapes.Select(shape => shape.Key)];
        borders = new Lazy<STRtree<Coordinate[]>>(IndexBorders);
        Envelope bounds = map.Bounds.Copy();
        bounds.ExpandBy(1e-6);
        west = bounds.MinX;
        south = bounds.MinY;
        perDegreeEast = (1 << AllBits) / bounds.Width;
        perDegreeNorth = (1 << AllBits) / bounds.Height;
    }

    public IReadOnlyList<string> Keys { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ZoneOf(GeoPoint point)
    {
        double east = (point.Longitude - west) * perDegreeEast;
        double north = (point.Latitude - south) * perDegreeNorth;
        if (!(east is >= 0 and < 1 << AllBits && north is >= 0 and < 1 << AllBits))
        {
            return -1;
        }

        const int Mask = (1 << BitsPerLevel) - 1;
        int column = (int)east, row = (int)north, shift = AllBits - TopBits;
        int square = ((row >> shift) << TopBits) + (column >> shift);
        while (squares[square] > 0)
        {
            shift -= BitsPerLevel;
            square = squares[square] + (((row >> shift) & Mask) << BitsPerLevel) + ((column >> shift) & Mask);
        }

        return squares[square] switch
        {
            <= Cut => BesideEdge(point, ref CollectionsMarshal.AsSpan(cuts)[Cut - squares[square]]),
            < Crowded => Whole - squares[square],
            _ => Visit(point, square, column >> shift << shift, row >> shift << shift, shift),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BesideEdge(GeoPoint point, ref CutSquare cut)
    {
        double along = (cut.To.Longitude - cut.From.Longitude) * (point.Latitude - cut.From.Latitude);
        double across = (cut.To.Latitude - cut.From.Latitude) * (point.Longitude - cut.From.Longitude);

        // So near the edge, rounding could give the wrong side.
        if (Math.Abs(along - across) <= 1e-12 * (Math.Abs(along) + Math.Abs(across)))
        {
            return map.ZoneOf(point);
        }

        ref int zone = ref along > across ? ref cut.Left : ref cut.Right;
        return zone == NotSeen ? zone = map.ZoneOf(point) : zone;
    }

    private int Visit(GeoPoint point, int square, int column, int row, int shift)
    {
        int zone = map.ZoneOf(point);
        if (squares[square] == Crowded || --squares[square] > -Patience)
        {
            return zone;
        }

        // The margin covers the rounding of a point's square.
        const double Margin = 0.01;
        var box = new Envelope(
            west + ((column - Margin) / perDegreeEast),
            west + ((column + (1 << shift) + Margin) / perDegreeEast),
            south + ((row - Margin) / perDegreeNorth),
            south + ((row + (1 << shift) + Margin) / perDegreeNorth));
        LineSegment[] edges = [.. EdgesIn(box).Distinct().Take(2)];
        if (edges is [])
        {
            squares[square] = Whole - zone;
        }
        else if (edges is [var edge])
        {
            // An edge that ended in the square would meet another there, so this one goes right through.
            squares[square] = Cut - cuts.Count;
            cuts.Add(new CutSquare(new GeoPoint(edge.P0.Y, edge.P0.X), new GeoPoint(edge.P1.Y, edge.P1.X)));
        }
        else if (shift == 0 || used + Children > MostSquares)
        {
            squares[square] = Crowded;
        }
        else
        {
            if (used + Children > squares.Length)
            {
                Array.Resize(ref squares, 2 * squares.Length);
            }

            squares[square] = used;
            used += Children;
        }

        return zone;
    }

    /// <summary>An edge that two zones share comes twice, and equal.</summary>
    private IEnumerable<LineSegment> EdgesIn(Envelope box)
    {
        RectangleLineIntersector? rectangle = null;
        foreach (Coordinate[] run in borders.Value.Query(box))
        {
            rectangle ??= new RectangleLineIntersector(box);
            for (int edge = 1; edge < run.Length; edge++)
            {
                if (rectangle.Intersects(run[edge - 1], run[edge]))
                {
                    var segment = new LineSegment(run[edge - 1], run[edge]);
                    segment.Normalize();
                    yield return segment;
                }
            }
        }
    }

    private STRtree<Coordinate[]> IndexBorders()
    {
        var tree = new STRtree<Coordinate[]>();
        foreach (Coordinate[] ring in map.Shapes.SelectMany(shape => ZoneShape.RingsOf(shape.Outline)).Select(ring => ring.Coordinates))
        {
            for (int start = 0; start < ring.Length - 1; start += EdgesPerRun)
            {
                Coordinate[] run = ring[start..Math.Min(ring.Length, start + EdgesPerRun + 1)];
                tree.Insert(new Envelope(run), run);
            }
        }

        return tree;
    }

    private struct CutSquare(GeoPoint from, GeoPoint to)
    {
        public readonly GeoPoint From = from;
        public readonly GeoPoint To = to;
        public int Left = NotSeen;
        public int Right = NotSeen;
    }
}
