using NetTopologySuite.Geometries;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>A hexagon in axial coordinates: its row from the equator, and its place in that row.</summary>
internal readonly record struct Hexagon(int Row, int Column) : IComparable<Hexagon>
{
    public Hexagon[] Neighbours =>
    [
        new(Row, Column + 1), new(Row + 1, Column), new(Row + 1, Column - 1), new(Row, Column - 1), new(Row - 1, Column),
        new(Row - 1, Column + 1),
    ];

    /// <summary>How often the grid can be doubled in width and still have a centre here.</summary>
    public int Seniority => int.TrailingZeroCount(Row | Column);

    /// <summary>Between the centres, in widths.</summary>
    public long SquaredDistanceTo(Hexagon other)
    {
        long rows = Row - other.Row, columns = Column - other.Column;
        return (rows * rows) + (rows * columns) + (columns * columns);
    }

    public int CompareTo(Hexagon other) => (Row, Column).CompareTo((other.Row, other.Column));
}

/// <summary>Hexagons with a corner to the north, fixed to the equator and to Greenwich so that they do not move with a log.</summary>
/// <param name="Kilometres">From side to side.</param>
/// <param name="Latitude">Where they are regular.</param>
internal sealed record HexagonGrid(double Kilometres, double Latitude)
{
    // A corner's place from the centre, in half widths and thirds of a row. Being whole, they are the same for each hexagon that has it.
    private static readonly (int East, int North)[] Corners = [(1, 1), (0, 2), (-1, 1), (-1, -1), (0, -2), (1, -1), (1, 1)];

    private double Width { get; } = Kilometres / Earth.KilometresPerDegree / Earth.Narrowing(Latitude);

    private double RowHeight { get; } = Kilometres / Earth.KilometresPerDegree * Math.Sqrt(3) / 2;

    /// <summary>The nearest centre is the nearer of those in the rows below and above.</summary>
    public Hexagon At(GeoPoint point)
    {
        double north = point.Latitude / RowHeight;
        (Hexagon Hexagon, double Distance) NearestIn(int row)
        {
            double east = (point.Longitude / Width) - (row / 2.0);
            int column = (int)Math.Round(east);
            return (new Hexagon(row, column), ((east - column) * (east - column)) + (0.75 * (north - row) * (north - row)));
        }

        (Hexagon Hexagon, double Distance) below = NearestIn((int)Math.Floor(north));
        (Hexagon Hexagon, double Distance) above = NearestIn(below.Hexagon.Row + 1);
        return below.Distance <= above.Distance ? below.Hexagon : above.Hexagon;
    }

    public GeoPoint CentreOf(Hexagon hexagon) => new(hexagon.Row * RowHeight, (hexagon.Column + (hexagon.Row / 2.0)) * Width);

    public Polygon OutlineOf(Hexagon hexagon)
    {
        Coordinate Corner((int East, int North) corner) => new(
            Math.Round(((2 * hexagon.Column) + hexagon.Row + corner.East) * Width / 2, 6),
            Math.Round(((3 * hexagon.Row) + corner.North) * RowHeight / 3, 6));
        return new Polygon(new LinearRing([.. Corners.Select(Corner)]));
    }
}
