namespace Tarry.Planning.Fitting.Instruments;

/// <summary>Which rows share their chance, for the sandwich of Liang and Zeger. With a cluster for each row, it is White's HC1.</summary>
internal sealed class Clusters
{
    private readonly int[]? ofRow;

    private Clusters(int[]? ofRow, int count)
    {
        this.ofRow = ofRow;
        Count = count;
    }

    public int Count { get; }

    public static Clusters Separate(int rows) => new(null, rows);

    public static Clusters By(IEnumerable<long> keys)
    {
        Dictionary<long, int> numbers = [];
        int[] ofRow = [.. keys.Select(key => numbers.TryGetValue(key, out int number) ? number : numbers[key] = numbers.Count)];
        return new Clusters(numbers.Count < ofRow.Length ? ofRow : null, numbers.Count);
    }

    public bool AreSeparate => ofRow is null;

    public int Of(int row) => ofRow?[row] ?? row;

    /// <summary>Each cluster's sum of the products of two columns, scaled so that their squares add up to the total's variance.</summary>
    /// <param name="column">An instrument or regressor.</param>
    /// <param name="residuals">What the fit left.</param>
    /// <param name="parameters">How many numbers were fitted, which makes residuals too small.</param>
    public double[] Scores(double[] column, double[] residuals, int parameters)
    {
        int rows = column.Length;
        double correction = Math.Sqrt(Count / Math.Max(1.0, Count - 1) * (rows - 1) / Math.Max(1.0, rows - parameters));
        double[] scores = new double[Count];
        for (int row = 0; row < rows; row++)
        {
            scores[Of(row)] += correction * column[row] * residuals[row];
        }

        return scores;
    }

    /// <summary>Of the sum of the products of the two columns.</summary>
    public double Variance(double[] column, double[] residuals, int parameters) =>
        Scores(column, residuals, parameters).Sum(score => score * score);
}
