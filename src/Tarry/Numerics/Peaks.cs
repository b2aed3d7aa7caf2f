using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Tarry.Numerics;

/// <summary>Maxima of a function of one number.</summary>
internal static class Peaks
{
    private const double GoldenCut = 0.3819660112501051;

    /// <summary>
    /// The top of a function with one peak between the ends, which are tried too. The tolerance is a share of the interval.
    /// </summary>
    public static (double At, double Value) Climb(Func<double, double> function, double low, double high, double tolerance = 1e-9)
    {
        (double At, double Value) ends = Higher((low, function(low)), (high, function(high)));
        double at = low + (GoldenCut * (high - low));
        (double At, double Value) best = (at, function(at));
        for (double width = 1; width > tolerance; width *= 1 - GoldenCut)
        {
            at = high - best.At > best.At - low ? best.At + (GoldenCut * (high - best.At)) : best.At - (GoldenCut * (best.At - low));
            (double At, double Value) other = (at, function(at));
            if (other.Value > best.Value)
            {
                (best, other) = (other, best);
            }

            (low, high) = other.At < best.At ? (other.At, high) : (low, other.At);
        }

        return Higher(ends, best);
    }

    /// <summary>The highest of several peaks: scans the rising <paramref name="grid"/> and climbs each peak that it shows.</summary>
    public static (double At, double Value) Scan(Func<double, double> function, IReadOnlyList<double> grid, double tolerance = 1e-9)
    {
        double[] values = [.. grid.Select(function)];
        (double At, double Value) best = (grid[0], values[0]);
        for (int i = 0; i < values.Length; i++)
        {
            int before = Math.Max(i - 1, 0);
            int after = Math.Min(i + 1, values.Length - 1);
            if ((i == 0 || values[i] > values[before]) && values[i] >= values[after])
            {
                best = Higher(Higher(best, (grid[i], values[i])), Climb(function, grid[before], grid[after], tolerance));
            }
        }

        return best;
    }

    /// <summary>A peak of a function of several numbers near the start, by Nelder and Mead's simplex, which needs no slopes.</summary>
    /// <param name="function">Finite everywhere.</param>
    /// <param name="start">The result is never worse.</param>
    /// <param name="steps">The first step in each number.</param>
    /// <param name="tolerance">The search ends when values differ by this share.</param>
    /// <param name="mostTries">Or after so many calls.</param>
    public static (double[] At, double Value) Simplex(
        Func<double[], double> function, double[] start, double[] steps, double tolerance, int mostTries)
    {
        (double[] At, double Value) best = (start, double.NegativeInfinity);
        double Loss(Vector<double> point)
        {
            double[] at = point.ToArray();
            double value = function(at);
            best = value > best.Value ? (at, value) : best;
            return -value;
        }

        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Loss), CreateVector.DenseOfArray(start), CreateVector.DenseOfArray(steps), tolerance, mostTries);
        }
        catch (MaximumIterationsException)
        {
            // The best point tried stands.
        }

        return best;
    }

    private static (double At, double Value) Higher((double At, double Value) first, (double At, double Value) second) =>
        second.Value > first.Value ? second : first;
}
