namespace Tarry.Numerics;

/// <summary>Rising points with both ends included exactly.</summary>
internal static class Grid
{
    public static double[] Even(double from, double to, int points) => Fill(to, points, i => from + ((to - from) * i / (points - 1)));

    public static double[] Geometric(double from, double to, int points) =>
        Fill(to, points, i => from * Math.Pow(to / from, i / (points - 1.0)));

    /// <summary>At most so many whole numbers, evenly spread.</summary>
    public static int[] Whole(int from, int to, int points) =>
        [.. Even(from, to, points).Select(point => (int)Math.Round(point)).Distinct()];

    /// <summary>The last index whose point is at most <paramref name="value"/>, or −1.</summary>
    public static int Floor(ReadOnlySpan<double> points, double value)
    {
        int low = -1;
        int high = points.Length;
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            (low, high) = points[middle] <= value ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Linear between the points, and level beyond them.</summary>
    public static double Interpolate(ReadOnlySpan<double> points, ReadOnlySpan<double> values, double at)
    {
        int i = Floor(points, at);
        if (i < 0)
        {
            return values[0];
        }

        if (i == points.Length - 1)
        {
            return values[i];
        }

        return values[i] + ((values[i + 1] - values[i]) * (at - points[i]) / (points[i + 1] - points[i]));
    }

    // A loop, since LINQ over numbers has to be compiled at each start of the tool.
    private static double[] Fill(double last, int points, Func<int, double> point)
    {
        double[] grid = new double[points];
        for (int i = 0; i < points; i++)
        {
            grid[i] = i == points - 1 ? last : point(i);
        }

        return grid;
    }
}
