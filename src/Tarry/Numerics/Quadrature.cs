using MathNet.Numerics.Integration;

namespace Tarry.Numerics;

/// <summary>Integrals over a finite interval. Split the interval yourself at jumps and thin layers.</summary>
internal static class Quadrature
{
    private const int Deepest = 40;
    private const int MostSplits = 2000;
    private static readonly GaussLegendreRule Rule = new(0, 1, 8);
    private static readonly double[] Places = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    /// <summary>One eight-point Gauss rule: exact to degree 15, and it never touches the ends.</summary>
    public static double Gauss(Func<double, double> function, double from, double to)
    {
        double sum = 0;
        for (int i = 0; i < Places.Length; i++)
        {
            sum += Weights[i] * function(from + (Places[i] * (to - from)));
        }

        return sum * (to - from);
    }

    /// <summary>Halves the interval wherever that changes the result by more than <paramref name="tolerance"/> of the whole.</summary>
    public static double Integrate(Func<double, double> function, double from, double to, double tolerance = 1e-10)
    {
        double first = Gauss(function, from, to);
        double scale = Math.Abs(first);
        int splits = 0;
        return Refine(from, to, first, 0);

        double Refine(double low, double high, double whole, int depth)
        {
            double middle = (low + high) / 2;
            double left = Gauss(function, low, middle);
            double right = Gauss(function, middle, high);
            scale = Math.Max(scale, Math.Abs(left) + Math.Abs(right));
            return Math.Abs(left + right - whole) <= tolerance * scale || depth == Deepest || ++splits > MostSplits
                ? left + right
                : Refine(low, middle, left, depth + 1) + Refine(middle, high, right, depth + 1);
        }
    }
}
