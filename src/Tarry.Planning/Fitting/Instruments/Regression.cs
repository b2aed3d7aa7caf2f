using Tarry.Planning.Fitting.Likelihoods;

namespace Tarry.Planning.Fitting.Instruments;

/// <summary>Least squares on some columns, without a constant. A column that the earlier ones explain gets a coefficient of 0.</summary>
internal sealed class Regression
{
    private readonly IReadOnlyList<double[]> columns;
    private readonly Cholesky factor;

    public Regression(IReadOnlyList<double[]> columns)
    {
        this.columns = columns;
        var products = new double[columns.Count, columns.Count];
        for (int row = 0; row < columns.Count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                products[row, column] = products[column, row] = Dot(columns[row], columns[column]);
            }
        }

        Used = [.. Enumerable.Range(0, columns.Count)];
        factor = new Cholesky(products, Used);
        while (factor.Redundant is { } redundant)
        {
            Used = [.. Used.Where(place => place != redundant)];
            factor = new Cholesky(products, Used);
        }
    }

    /// <summary>The places of the columns that are not redundant.</summary>
    public int[] Used { get; }

    public static double Dot(double[] first, double[] second)
    {
        double sum = 0;
        for (int row = 0; row < first.Length; row++)
        {
            sum += first[row] * second[row];
        }

        return sum;
    }

    /// <summary>The values less a multiple of a column.</summary>
    public static double[] Less(double[] values, double multiple, double[] column)
    {
        double[] rest = new double[values.Length];
        for (int row = 0; row < rest.Length; row++)
        {
            rest[row] = values[row] - (multiple * column[row]);
        }

        return rest;
    }

    /// <summary>All zeros where <paramref name="rest"/> is no more than what rounding leaves of <paramref name="whole"/>.</summary>
    public static double[] UnlessRounding(double[] rest, double[] whole) =>
        Dot(rest, rest) > 1e-18 * Dot(whole, whole) ? rest : new double[rest.Length];

    public double[] Fitted(double[] outcome)
    {
        double[] coefficients = factor.Solve([.. columns.Select(column => Dot(column, outcome))]);
        double[] fitted = new double[outcome.Length];
        foreach (int place in Used)
        {
            double[] column = columns[place];
            for (int row = 0; row < fitted.Length; row++)
            {
                fitted[row] += coefficients[place] * column[row];
            }
        }

        return fitted;
    }

    public double[] Residuals(double[] outcome) =>
        Used.Length == 0 ? outcome : UnlessRounding(Less(outcome, 1, Fitted(outcome)), outcome);
}
