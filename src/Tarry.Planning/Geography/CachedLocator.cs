using System.Runtime.CompilerServices;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>
/// Gives the answers of <see cref="ZoneMap.ZoneOf"/>, and remembers them for squares that no border crosses. A square is looked at
/// only once several points have fallen in it, and is then either known or split in sixteen.
/// </summary>
internal sealed class CachedLocator : IZoneLocator
{
    private const int TopBits = 8, BitsPerLevel = 2, Levels = 4, AllBits = TopBits + (BitsPerLevel * Levels);
    private const int Children = 1 << (2 * BitsPerLevel);
    private const int MostSquares = 1 << 22;
    private const int EdgesPerRun = 8;

    // A square holds the place of its first child if above 0; minus its visits so far; Crossed; or Known less its zone.
    private const int Patience = 4, Crossed = -8, Known = -10;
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

        return squares[square] < Crossed ? Known - squares[square] : Visit(point, square, column >> shift << shift, row >> shift << shift, shift);
    }

    private int Visit(GeoPoint point, int square, int column, int row, int shift)
    {
        int zone = map.ZoneOf(point);
        if (squares[square] == Crossed || --squares[square] > -Patience)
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
        if (!IsCrossed(box))
        {
            squares[square] = Known - zone;
        }
        else if (shift == 0 || used + Children > MostSquares)
        {
            squares[square] = Crossed;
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

    private bool IsCrossed(Envelope box)
    {
        RectangleLineIntersector? rectangle = null;
        foreach (Coordinate[] run in borders.Value.Query(box))
        {
            rectangle ??= new RectangleLineIntersector(box);
            for (int edge = 1; edge < run.Length; edge++)
            {
                if (rectangle.Intersects(run[edge - 1], run[edge]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private STRtree<Coordinate[]> IndexBorders()
    {
        var tree = new STRtree<Coordinate[]>();
        foreach (Coordinate[] ring in map.Shapes.SelectMany(shape => shape.Rings).Select(ring => ring.Coordinates))
        {
            for (int start = 0; start < ring.Length - 1; start += EdgesPerRun)
            {
                Coordinate[] run = ring[start..Math.Min(ring.Length, start + EdgesPerRun + 1)];
                tree.Insert(new Envelope(run), run);
            }
        }

        return tree;
    }
}
