namespace Tarry.Planning.Fitting.Likelihoods;

/// <summary>
/// The factor of an information matrix. Unlike a library's, it tells which parameter is the first that the earlier ones make redundant.
/// </summary>
internal sealed class Cholesky
{
    private const double LeastPivotShare = 1e-9;
    private readonly double[,] factor;
    private readonly int[] used;

    /// <param name="matrix">Symmetric.</param>
    /// <param name="used">The rows and columns to factor; the others are taken as fixed.</param>
    /// <param name="ridge">Added to the diagonal.</param>
    public Cholesky(double[,] matrix, int[] used, double ridge = 0)
    {
        this.used = used;
        factor = new double[used.Length, used.Length];
        for (int row = 0; row < used.Length && Redundant is null; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double entry = matrix[used[row], used[column]] + (row == column ? ridge : 0), rest = entry;
                for (int earlier = 0; earlier < column; earlier++)
                {
                    rest -= factor[row, earlier] * factor[column, earlier];
                }

                factor[row, column] = row == column ? Math.Sqrt(rest) : rest / factor[column, column];
                Redundant = row == column && !(rest > LeastPivotShare * Math.Abs(entry)) ? used[row] : null;
            }
        }
    }

    /// <summary>Null where the matrix is positive definite, and only then can it be solved.</summary>
    public int? Redundant { get; }

    /// <summary>The solution is 0 in the places that are not used.</summary>
    public double[] Solve(double[] right)
    {
        double[] solution = new double[right.Length];
        for (int row = 0; row < used.Length; row++)
        {
            double rest = right[used[row]];
            for (int earlier = 0; earlier < row; earlier++)
            {
                rest -= factor[row, earlier] * solution[used[earlier]];
            }

            solution[used[row]] = rest / factor[row, row];
        }

        for (int row = used.Length - 1; row >= 0; row--)
        {
            for (int later = row + 1; later < used.Length; later++)
            {
                solution[used[row]] -= factor[later, row] * solution[used[later]];
            }

            solution[used[row]] /= factor[row, row];
        }

        return solution;
    }
}
