using MathNet.Numerics;

namespace Tarry.Planning.Experiments.Inference;

/// <summary>An estimate with its 95% interval.</summary>
internal record Finding(double Estimate, double Low, double High, double StandardError)
{
    public double Margin() => (High - Low) / 2;

    public bool ExcludesZero() => Low > 0 || High < 0;
}

/// <summary>
/// How wide an interval is. One 5% chance of a miss is shared by all readings of a test: 3.5% for the last, 0.5% split evenly among the
/// days before it, and the rest in reserve, since Student's t is an approximation. A split holds however the readings depend on each
/// other, as they do when a block's partner comes in a week later.
/// </summary>
/// <param name="MissChance">For this reading.</param>
internal readonly record struct Confidence(double MissChance)
{
    public static Confidence Final => new(0.035);

    public static Confidence Interim(int readings) => new(0.005 / readings);

    /// <summary>Standard errors on each side, by Student's t.</summary>
    public double Reach(int coins)
    {
        // The tail of t is a regularised beta function, which stays exact far out.
        double freedom = coins - 1;
        double low = 0, high = 1e9;
        while (high - low > 1e-9 * high)
        {
            double middle = (low + high) / 2;
            double tails = SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (middle * middle)));
            (low, high) = tails > MissChance ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>Null where the plots do not tell.</summary>
    public Finding? Around(Linearised estimate)
    {
        if (!estimate.IsUsable)
        {
            return null;
        }

        double error = estimate.StandardError;
        double margin = Reach(estimate.Coins) * error;
        return Tidy(estimate.Value, estimate.Value - margin, estimate.Value + margin, error);
    }

    /// <summary>The treated arm's excess, as a share of the control's size. Amounts above 0 are compared in logarithms.</summary>
    public Finding? RelativeChange(ArmLevels levels)
    {
        if (levels.Control.Value > 0 && Around(levels.LogRatio) is { Low: > -3, High: < 3 } log)
        {
            double ratio = Math.Exp(log.Estimate);
            return Tidy(ratio - 1, Math.Exp(log.Low) - 1, Math.Exp(log.High) - 1, ratio * log.StandardError);
        }

        return Around(1 / Math.Abs(levels.Control.Value) * levels.Difference);
    }

    // Where an outcome never varies, the last digits of sums would otherwise pass for a sure effect.
    private static Finding Tidy(double estimate, double low, double high, double error) =>
        new(Math.Round(estimate, 8) + 0.0, Math.Round(low, 8) + 0.0, Math.Round(high, 8) + 0.0, Math.Round(error, 8));
}
