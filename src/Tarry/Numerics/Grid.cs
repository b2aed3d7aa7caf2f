namespace Tarry.Numerics;

/// <summary>Rising points with both ends included exactly.</summary>
internal static class Grid
{
    public static double[] Even(double from, double to, int points) =>
        [.. Enumerable.Range(0, points).Select(i => i == points - 1 ? to : from + ((to - from) * i / (points - 1)))];

    public static double[] Geometric(double from, double to, int points) =>
        [.. Enumerable.Range(0, points).Select(i => i == points - 1 ? to : from * Math.Pow(to / from, i / (points - 1.0)))];

    /// <summary>The last index whose point is at most <paramref name="value"/>, or −1.</summary>
    public static int Floor(ReadOnlySpan<double> points, double value)
    {
        int low = -1, high = points.Length;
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
        return i < 0 ? values[0]
            : i == points.Length - 1 ? values[i]
            : values[i] + ((values[i + 1] - values[i]) * (at - points[i]) / (points[i + 1] - points[i]));
    }
}
