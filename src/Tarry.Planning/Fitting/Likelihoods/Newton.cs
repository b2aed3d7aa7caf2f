namespace Tarry.Planning.Fitting.Likelihoods;

/// <summary>Where a climb ended. <paramref name="Shortfall"/> estimates how far the log likelihood is below its maximum.</summary>
internal sealed record Summit(double[] Parameters, LikelihoodSum Sum, bool Converged, double Shortfall, int Steps);

/// <summary>Maximises a likelihood within its bounds by Newton's method, damped where the surface is not concave.</summary>
internal static class Newton
{
    private const int MostSteps = 80;
    private const int MostHalvings = 30;

    // A likelihood that only levels off towards infinity promises ever less from ever the same step, so both must be small.
    private const double ShortfallTolerance = 1e-12, StepTolerance = 1e-3;

    // Where no step gains, this much may be rounding error.
    private const double RoundingTolerance = 1e-5;
    private const double KinkWidth = 1e-6;
    private const int MostKinks = 20;

    public static Summit Climb(Likelihood likelihood, double[] start)
    {
        Summit summit = Climb(likelihood, start, likelihood.Bounds);

        // The steps stall at a kink. Hold that parameter, settle the others, and see whether both sides slope down.
        for (int kinks = 0; likelihood.KinkedPlace is { } place && summit is { Converged: false, Steps: < MostSteps }
            && kinks < MostKinks; kinks++)
        {
            double held = summit.Parameters[place];
            summit = Climb(
                likelihood, summit.Parameters, [.. likelihood.Bounds.Select((range, index) => index == place ? (held, held) : range)]);
            double[] Beside(int side) =>
                [.. summit.Parameters.Select((value, index) => index == place ? value + (side * KinkWidth) : value)];
            int uphill = Array.Find([1, -1], side =>
                Beside(side)[place] >= likelihood.Bounds[place].Low && side * likelihood.At(Beside(side)).Gradient[place] > 0);
            if (uphill == 0 || !summit.Converged)
            {
                break;
            }

            summit = Climb(likelihood, Beside(uphill), likelihood.Bounds);
        }

        return summit;
    }

    private static Summit Climb(Likelihood likelihood, double[] start, IReadOnlyList<(double Low, double High)> bounds)
    {
        double[] Clamped(IEnumerable<double> values) =>
            [.. values.Select((value, place) => Math.Clamp(value, bounds[place].Low, bounds[place].High))];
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

            double before = sum.Value, share = Math.Min(1, likelihood.LongestStep(point) / length);
            for (int halvings = 0; halvings < MostHalvings && sum.Value == before
                && share * shortfall > 1e-15 * Math.Abs(before); halvings++, share /= 2)
            {
                double[] next = Clamped(point.Zip(step, (value, move) => value + (share * move)));
                (point, sum) = likelihood.At(next) is var there && there.Value > before ? (next, there) : (point, sum);
            }

            if (sum.Value - before <= (likelihood.KinkedPlace is null ? 0 : KinkWidth * shortfall))
            {
                return new Summit(point, sum, isConcave && shortfall < RoundingTolerance && length < 10 * StepTolerance, shortfall, steps);
            }
        }

        return new Summit(point, sum, Converged: false, double.PositiveInfinity, MostSteps);
    }

    private static (double[] Step, bool IsConcave) Direction(
        LikelihoodSum sum, double[] point, IReadOnlyList<(double Low, double High)> bounds)
    {
        bool IsBlocked(int place, double[] heading) =>
            (point[place] <= bounds[place].Low && heading[place] <= 0) || (point[place] >= bounds[place].High && heading[place] >= 0);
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
