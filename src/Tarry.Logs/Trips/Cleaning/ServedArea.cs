namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Where a log's points are believed: within two squares of any square of one degree that holds 0.5% of them.
/// The first rows give a first answer, which the counts of a whole pass may widen, as when a log is sorted by city.
/// </summary>
internal sealed class ServedArea
{
    private const int Columns = 360, Rows = 180, Reach = 2;
    private const double BusyShare = 0.005;
    private const int FewestInBusySquare = 3, FewestToJudge = 20;

    // With so many points away from all busy squares, the service itself is spread out.
    private const double MostFarShare = 0.05;
    private readonly long[] counts = new long[Rows * Columns];
    private readonly bool[] isNear = new bool[Rows * Columns];

    public ServedArea(IEnumerable<GeoPoint> first)
    {
        foreach (GeoPoint point in first)
        {
            Count(point);
        }

        Learn();
    }

    public bool Holds(GeoPoint point) => point.IsOnEarth && isNear[SquareOf(point)];

    public void Count(GeoPoint point) => counts[SquareOf(point)]++;

    /// <summary>Draws the area anew from the points counted since the last time. True if any of them is then judged otherwise.</summary>
    public bool Learn()
    {
        long total = counts.Sum();
        bool[] near = new bool[isNear.Length];
        for (int square = 0; square < counts.Length; square++)
        {
            if (counts[square] >= Math.Max(FewestInBusySquare, BusyShare * total) && !IsMirrorImage(square))
            {
                MarkAround(square, near);
            }
        }

        long far = 0;
        for (int square = 0; square < counts.Length; square++)
        {
            far += counts[square] == 0 || near[square] || (Mirror(square) is { } mirror && near[mirror]) ? 0 : counts[square];
        }

        if (total < FewestToJudge || far > Math.Max(FewestInBusySquare, MostFarShare * total))
        {
            Array.Fill(near, true);
        }

        bool hasChanged = Enumerable.Range(0, counts.Length).Any(square => counts[square] > 0 && near[square] != isNear[square]);
        near.CopyTo(isNear, 0);
        Array.Clear(counts);
        return hasChanged;
    }

    private static int SquareOf(GeoPoint point) =>
        (Math.Min((int)(point.Latitude + 90), Rows - 1) * Columns) + Math.Min((int)(point.Longitude + 180), Columns - 1);

    // The square that the same points would lie in with their axes swapped.
    private static int? Mirror(int square) =>
        new GeoPoint((square % Columns) - 179.5, (square / Columns) - 89.5) is { IsOnEarth: true } centre ? SquareOf(centre) : null;

    private static void MarkAround(int square, bool[] near)
    {
        (int row, int column) = Math.DivRem(square, Columns);
        for (int north = Math.Max(0, row - Reach); north <= Math.Min(Rows - 1, row + Reach); north++)
        {
            for (int east = column - Reach; east <= column + Reach; east++)
            {
                near[(north * Columns) + ((east + Columns) % Columns)] = true;
            }
        }
    }

    private bool IsMirrorImage(int square) => Mirror(square) is { } mirror && counts[mirror] > counts[square];
}
