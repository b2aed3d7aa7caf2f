namespace Tarry.Planning.Fitting.Likelihoods;

/// <summary>Where a climb ended. <paramref name="Shortfall"/> estimates how far the log likelihood is below its maximum.</summary>
internal sealed record Summit(double[] Parameters, LikelihoodSum Sum, bool Converged, double Shortfall, int Steps);

/// <summary>Maximises a likelihood within its bounds by Newton's method, damped where the surface is not concave.</summary>
internal static class Newton
{
    private const int MostSteps = 80;
    private const int MostHalvings = 30;
    private const double LongestStep = 2;

    // A likelihood that only levels off towards infinity promises ever less from ever the same step, so both must be small.
    private const double ShortfallTolerance = 1e-9, StepTolerance = 1e-3;

    // Where no step gains: rounding error in a smooth likelihood, or a kink that is within a seventh of a standard error of the top.
    private const double RoundingTolerance = 1e-5, KinkTolerance = 0.01;

    public static Summit Climb(Likelihood likelihood, double[] start)
    {
        IReadOnlyList<(double Low, double High)> bounds = likelihood.Bounds;
        double[] Clamped(IEnumerable<double> values) => [.. values.Select((value, place) => Math.Clamp(value, bounds[place].Low, bounds[place].High))];
        double[] point = Clamped(start);
        LikelihoodSum sum = likelihood.At(point);
        for (int steps = 0; steps < MostSteps && double.IsFinite(sum.Value); steps++)
        {
            (double[] step, bool isConcave) = Direction(sum, point, bounds);
            double shortfall = step.Zip(sum.Gradient, (move, slope) => move * slope).Sum() / 2, length = step.Max(Math.Abs);
            if (isConcave && shortfall < ShortfallTolerance + (1e-13 * Math.Abs(sum.Value)) && length < StepTolerance)
            {
                return new Summit(point, sum, Converged: true, shortfall, steps);
            }

            double before = sum.Value, share = Math.Min(1, LongestStep / length);
            for (int halvings = 0; halvings < MostHalvings && sum.Value == before && share * shortfall > 1e-15 * Math.Abs(before); halvings++, share /= 2)
            {
                double[] next = Clamped(point.Zip(step, (value, move) => value + (share * move)));
                (point, sum) = likelihood.At(next) is var there && there.Value > before ? (next, there) : (point, sum);
            }

            if (sum.Value - before <= (likelihood.HasKinks ? 1e-6 * shortfall : 0))
            {
                bool isTop = likelihood.HasKinks ? shortfall < KinkTolerance : shortfall < RoundingTolerance && length < 10 * StepTolerance;
                return new Summit(point, sum, isConcave && isTop, shortfall, steps);
            }
        }

        return new Summit(point, sum, Converged: false, double.PositiveInfinity, MostSteps);
    }

    private static (double[] Step, bool IsConcave) Direction(LikelihoodSum sum, double[] point, IReadOnlyList<(double Low, double High)> bounds)
    {
        bool IsBlocked(int place, double[] heading) => (point[place] <= bounds[place].Low && heading[place] <= 0) || (point[place] >= bounds[place].High && heading[place] >= 0);
        int[] free = [.. Enumerable.Range(0, point.Length).Where(place => !IsBlocked(place, sum.Gradient))];
        while (true)
        {
            var factor = new Cholesky(sum.Information, free);
            bool isConcave = factor.Redundant is null;
            double largest = free.Select(place => Math.Abs(sum.Information[place, place])).Append(1e-6).Max();
            for (double ridge = 1e-6 * largest; factor.Redundant is not null; ridge *= 4)
            {
                if (!double.IsFinite(ridge))
                {
                    return (new double[point.Length], false);
                }

                factor = new Cholesky(sum.Information, free, ridge);
            }

            double[] step = factor.Solve(sum.Gradient);
            if (!free.Any(place => IsBlocked(place, step)))
            {
                return (step, isConcave);
            }

            free = [.. free.Where(place => !IsBlocked(place, step))];
        }
    }
}
