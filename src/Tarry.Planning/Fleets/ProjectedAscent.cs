namespace Tarry.Planning.Fleets;

/// <summary>A smooth function of a city's moves. It overwrites the gradient that it is given with its own.</summary>
internal delegate double MovesFunction(Moves moves, Moves gradient);

/// <summary>
/// Climbs within the allowed moves, by the spectral projected gradient method of Birgin, Martínez and Raydan.
/// Each cell's gradient is divided by its share of takings, so that large and small cells move alike.
/// </summary>
internal sealed class ProjectedAscent(AllowedMoves allowed, double[] shares)
{
    // A step need only beat the worst of the last few values, which lets long steps through.
    private const int Remembered = 8;
    private const double LongestMove = 0.3;
    private readonly Moves gradient = new(shares.Length);
    private readonly Moves target = new(shares.Length);
    private readonly Moves trial = new(shares.Length);
    private readonly Moves trialGradient = new(shares.Length);
    private double length = 0.3;

    public int Evaluations { get; private set; }

    /// <summary>Moves the point in place.</summary>
    /// <returns>How far any price or wage would still move in a step of length 1.</returns>
    public double Climb(MovesFunction function, Moves point, double tolerance, int mostEvaluations, CancellationToken cancellation)
    {
        Queue<double> recent = new([function(point, gradient)]);
        int last = ++Evaluations + mostEvaluations;
        double distance;
        while ((distance = Aim(point, 1)) > tolerance && Evaluations < last)
        {
            cancellation.ThrowIfCancellationRequested();
            double part = Math.Min(1, LongestMove / Aim(point, length));
            double value;
            while (!((value = Try(function, point, part)) >= recent.Min() + (1e-4 * Rise(point))) && part > 1e-9)
            {
                part /= 3;
            }

            if (!(part > 1e-9))
            {
                break;
            }

            length = SpectralLength(point);
            point.CopyFrom(trial);
            gradient.CopyFrom(trialGradient);
            recent.Enqueue(value);
            if (recent.Count > Remembered)
            {
                recent.Dequeue();
            }
        }

        return distance;
    }

    private double Aim(Moves point, double step)
    {
        double furthest = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            double scale = step / shares[i];
            (double price, double wage) = allowed.Nearest(i, point.Price[i] + (scale * gradient.Price[i]), point.Wage[i] + (scale * gradient.Wage[i]));
            target.Price[i] = price;
            target.Wage[i] = wage;
            furthest = Math.Max(furthest, Math.Max(Math.Abs(price - point.Price[i]), Math.Abs(wage - point.Wage[i])));
        }

        return furthest;
    }

    private double Try(MovesFunction function, Moves point, double part)
    {
        for (int i = 0; i < shares.Length; i++)
        {
            trial.Price[i] = double.Lerp(point.Price[i], target.Price[i], part);
            trial.Wage[i] = double.Lerp(point.Wage[i], target.Wage[i], part);
        }

        Evaluations++;
        return function(trial, trialGradient);
    }

    // What the gradient promises for the trial step.
    private double Rise(Moves point)
    {
        double rise = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            rise += (gradient.Price[i] * (trial.Price[i] - point.Price[i])) + (gradient.Wage[i] * (trial.Wage[i] - point.Wage[i]));
        }

        return rise;
    }

    // Barzilai and Borwein's two lengths, each one over the curvature along the last step. The shorter is taken where they are far apart.
    private double SpectralLength(Moves point)
    {
        double squares = 0, bend = 0, changes = 0;
        void Add(double step, double change, double share)
        {
            squares += share * step * step;
            bend -= step * change;
            changes += step == 0 ? 0 : change * change / share;
        }

        for (int i = 0; i < shares.Length; i++)
        {
            Add(trial.Price[i] - point.Price[i], trialGradient.Price[i] - gradient.Price[i], shares[i]);
            Add(trial.Wage[i] - point.Wage[i], trialGradient.Wage[i] - gradient.Wage[i], shares[i]);
        }

        if (!(bend > 0))
        {
            return Math.Min(4 * length, 100);
        }

        double longer = squares / bend;
        double shorter = bend / changes;
        return Math.Clamp(shorter < longer / 2 ? shorter : longer, 1e-7, 100);
    }
}
