namespace Tarry.Numerics;

/// <summary>Roots in a bracket. Unlike Math.NET's, this search is free of scale and allows infinite values and jumps.</summary>
internal static class Roots
{
    private const double Rounding = 2.3e-16;
    private const int MostSteps = 2200; // Enough to bisect the whole range of doubles.

    /// <summary>
    /// Where <paramref name="function"/> changes sign, to within <paramref name="tolerance"/> or else to rounding error.
    /// Where both ends have one sign, the end with the smaller value in size.
    /// </summary>
    public static double Find(Func<double, double> function, double low, double high, double tolerance = 0) =>
        Find(function, (low, function(low)), (high, function(high)), tolerance);

    /// <summary>The same, with the values at the ends already known.</summary>
    public static double Find(
        Func<double, double> function, (double At, double Value) first, (double At, double Value) second, double tolerance = 0)
    {
        // Chandrupatla's method: inverse quadratic interpolation where it is safe, and bisection elsewhere.
        (double At, double Value) newest = first;
        (double At, double Value) opposite = second;
        (double At, double Value) dropped;
        double step = 0.5;
        for (int i = 0; i < MostSteps; i++)
        {
            if (double.IsNaN(newest.Value) || double.IsNaN(opposite.Value))
            {
                break;
            }

            (double At, double Value) best = Math.Abs(newest.Value) < Math.Abs(opposite.Value) ? newest : opposite;
            double least = ((2 * Rounding * Math.Abs(best.At)) + tolerance + 1e-305) / Math.Abs(opposite.At - newest.At);
            if (best.Value == 0 || least > 0.5 || (newest.Value > 0) == (opposite.Value > 0))
            {
                return best.At;
            }

            double at = newest.At + (Math.Clamp(step, least, 1 - least) * (opposite.At - newest.At));
            double value = function(at);
            (dropped, opposite) = (value > 0) == (newest.Value > 0) ? (newest, opposite) : (opposite, newest);
            newest = (at, value);
            step = Interpolate(newest, opposite, dropped);
        }

        throw new NotConvergedException("A root search failed. Check that the inputs share one time unit and have a plausible scale.");
    }

    /// <summary>The root of a function that rises from below 0 at <paramref name="low"/>, with a first step to look ahead by.</summary>
    public static double FindAbove(Func<double, double> function, double low, double step, double tolerance = 0)
    {
        (double At, double Value) below = (low, function(low));
        for (; below.Value < 0 && double.IsFinite(below.At + step); step *= 2)
        {
            (double At, double Value) above = (below.At + step, function(below.At + step));
            if (above.Value >= 0)
            {
                return Find(function, below, above, tolerance);
            }

            below = above;
        }

        return below.Value >= 0 ? low : double.PositiveInfinity;
    }

    private static double Interpolate(
        (double At, double Value) newest, (double At, double Value) opposite, (double At, double Value) dropped)
    {
        double place = (newest.At - opposite.At) / (dropped.At - opposite.At);
        double height = (newest.Value - opposite.Value) / (dropped.Value - opposite.Value);
        if (!(height * height < place && (1 - height) * (1 - height) < 1 - place))
        {
            return 0.5;
        }

        double reach = (dropped.At - newest.At) / (opposite.At - newest.At);
        double step = (newest.Value / (opposite.Value - newest.Value) * (dropped.Value / (opposite.Value - dropped.Value)))
            + (reach * (newest.Value / (dropped.Value - newest.Value)) * (opposite.Value / (dropped.Value - opposite.Value)));
        return double.IsFinite(step) ? step : 0.5;
    }
}
