using MathNet.Numerics.Distributions;
using Tarry.Planning.Fitting.Likelihoods;

namespace Tarry.Planning.Fitting.Instruments;

/// <summary>The part of the price that instruments explain. Every column that it is given has had the controls taken out.</summary>
internal sealed class FirstStage
{
    /// <summary>Below this F an estimate is not to be trusted (Staiger and Stock).</summary>
    public const double LeastStrength = 10;

    // A price that is its own instrument leaves no residual, and an infinite F cannot be printed.
    private const double MostStrength = 1e12;
    private readonly Regression regression;
    private readonly int freedom;

    /// <param name="price">In logarithms.</param>
    /// <param name="instruments">At least one.</param>
    /// <param name="clusters">For the F statistic.</param>
    /// <param name="controls">How many were taken out, constants included.</param>
    public FirstStage(double[] price, IReadOnlyList<double[]> instruments, Clusters clusters, int controls)
    {
        regression = new Regression(instruments);
        int[] used = regression.Used;
        freedom = price.Length - controls - used.Length;
        Fitted = regression.Fitted(price);
        if (freedom <= 0 || !(Regression.Dot(Fitted, Fitted) > 0))
        {
            return;
        }

        double[] residuals = Regression.Less(price, 1, Fitted);
        double[][] scores = [.. instruments.Select(column => clusters.Scores(column, residuals, controls + used.Length))];
        var variance = new double[scores.Length, scores.Length];
        for (int row = 0; row < scores.Length; row++)
        {
            for (int column = 0; column < scores.Length; column++)
            {
                variance[row, column] = Regression.Dot(scores[row], scores[column]);
            }
        }

        double[] moments = [.. instruments.Select(column => Regression.Dot(column, price))];
        var factor = new Cholesky(variance, used);
        double wald = factor.Redundant is null
            ? Regression.Dot(moments, factor.Solve(moments))
            : Regression.Dot(Fitted, Fitted) * freedom / Regression.Dot(residuals, residuals);
        Strength = Math.Min(MostStrength, wald / used.Length);
    }

    public double[] Fitted { get; }

    /// <summary>The robust F statistic of the instruments; 0 where they do not vary.</summary>
    public double Strength { get; }

    /// <summary>
    /// Every slope b for which the instruments fail, by the ordinary F test at 5%, to explain outcome − b × price (Anderson and Rubin).
    /// It holds however weak the instruments are.
    /// </summary>
    public SlopeSet AndersonRubin(double[] outcome, double[] price)
    {
        int count = regression.Used.Length;
        if (count == 0 || freedom <= 0)
        {
            return SlopeSet.Everything;
        }

        // The test passes where explained ≤ ratio × (total − explained), and both sides are quadratic in b.
        double ratio = CriticalF(count) * count / freedom;
        double[] fittedOutcome = regression.Fitted(outcome);
        double[] fittedPrice = regression.Fitted(price);
        double square = ((1 + ratio) * Regression.Dot(fittedPrice, fittedPrice)) - (ratio * Regression.Dot(price, price));
        double cross = ((1 + ratio) * Regression.Dot(fittedPrice, fittedOutcome)) - (ratio * Regression.Dot(price, outcome));
        double constant = ((1 + ratio) * Regression.Dot(fittedOutcome, fittedOutcome)) - (ratio * Regression.Dot(outcome, outcome));
        return SlopeSet.WhereNotPositive(square, -2 * cross, constant);
    }

    // The library's continued fraction does not converge for millions of rows, where F is as good as chi-squared.
    private double CriticalF(int count) =>
        freedom > 10_000 ? ChiSquared.InvCDF(count, 0.95) / count : FisherSnedecor.InvCDF(count, freedom, 0.95);
}
