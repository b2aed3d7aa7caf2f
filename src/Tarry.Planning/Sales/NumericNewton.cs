using MathNet.Numerics.LinearAlgebra;

namespace Tarry.Planning.Sales;

/// <summary>The top of a log likelihood, and the covariance of the estimates there.</summary>
internal sealed record LikelihoodPeak(double[] At, double Value, Matrix<double> Covariance)
{
    public double StandardError(int index) => Math.Sqrt(Covariance[index, index]);
}

/// <summary>Newton's method on a smooth log likelihood of numbers near 1 in size, with slopes by differences and damped steps.</summary>
internal static class NumericNewton
{
    private const double Step = 1e-3;
    private const double Settled = 1e-5;
    private const int MostSteps = 60;

    // Keeps a direction that the data leave open from making the matrix singular. Its standard error comes out as about 100.
    private const double Ridge = 1e-4;

    /// <exception cref="NotConvergedException">No top was found.</exception>
    public static LikelihoodPeak Climb(Func<double[], double> function, double[] start)
    {
        Vector<double> at = CreateVector.DenseOfArray(start);
        double value = function(start);
        for (int turn = 0; turn < MostSteps && double.IsFinite(value); turn++)
        {
            (Vector<double> slope, Matrix<double> bend) = Differentiate(function, at, value);
            Matrix<double> identity = CreateMatrix.DenseIdentity<double>(at.Count);
            double before = value;
            for (double damping = Ridge; damping < 1e12 && value == before; damping *= 10)
            {
                Vector<double> move = (bend + (damping * identity)).Solve(slope);
                if (move.InfinityNorm() <= 3 && function((at + move).ToArray()) is var tried && tried > value)
                {
                    at += move;
                    value = tried;
                }
            }

            if (value - before < Settled)
            {
                return new LikelihoodPeak(at.ToArray(), value, (bend + (Ridge * identity)).Inverse());
            }
        }

        throw new NotConvergedException("The fit of the sales did not converge. Check the log for prices or counts in the wrong unit.");
    }

    /// <summary>The gradient, and minus the Hessian.</summary>
    private static (Vector<double> Slope, Matrix<double> Bend) Differentiate(
        Func<double[], double> function, Vector<double> at, double value)
    {
        double Moved(double step, params int[] indices)
        {
            double[] point = at.ToArray();
            Array.ForEach(indices, index => point[index] += step);
            return function(point);
        }

        double[] up = [.. Enumerable.Range(0, at.Count).Select(index => Moved(Step, index))];
        double[] down = [.. Enumerable.Range(0, at.Count).Select(index => Moved(-Step, index))];
        double Alone(int index) => ((2 * value) - up[index] - down[index]) / Step / Step;
        Matrix<double> bend = CreateMatrix.Dense<double>(at.Count, at.Count);
        for (int row = 0; row < at.Count; row++)
        {
            bend[row, row] = Alone(row);
            for (int column = 0; column < row; column++)
            {
                double together = ((2 * value) - Moved(Step, row, column) - Moved(-Step, row, column)) / Step / Step;
                bend[row, column] = bend[column, row] = (together - Alone(row) - Alone(column)) / 2;
            }
        }

        return (CreateVector.Dense(at.Count, index => (up[index] - down[index]) / (2 * Step)), bend);
    }
}
