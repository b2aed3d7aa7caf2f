namespace Tarry.Planning.Fitting.Likelihoods;

/// <summary>The sampling variance of fitted parameters, and of whatever depends smoothly on them.</summary>
/// <param name="information">The factor of the information at the maximum.</param>
/// <param name="scoreProducts">The gradient's variance, where a customer's observations are not independent (the sandwich of Huber and
/// White).</param>
internal sealed class Covariance(Cholesky information, double[,]? scoreProducts = null)
{
    // With fewer customers the sandwich is itself too noisy, and too small.
    private const int LeastClusters = 30;

    /// <summary>How the parameters move with one standard error of an input that was fitted before them.</summary>
    private double[]? Inherited { get; init; }

    public static Covariance Of(Cholesky information, LikelihoodSum? clustered) =>
        new(information, clustered?.Clusters >= LeastClusters ? clustered.ScoreProducts : null);

    /// <summary>Of a quantity with this gradient in the parameters.</summary>
    public double StandardError(double[] gradient)
    {
        double[] solved = information.Solve(gradient);
        double variance = scoreProducts is null
            ? Dot(gradient, solved)
            : solved.Select((left, row) => left * solved.Select((right, column) => scoreProducts[row, column] * right).Sum()).Sum();
        return Math.Sqrt(Math.Max(0, variance) + (Inherited is null ? 0 : Math.Pow(Dot(gradient, Inherited), 2)));
    }

    public Covariance Inheriting(double[] movement) => new(information, scoreProducts) { Inherited = movement };

    private static double Dot(double[] first, double[] second) => first.Zip(second, (left, right) => left * right).Sum();
}
