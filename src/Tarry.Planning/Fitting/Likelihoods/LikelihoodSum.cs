namespace Tarry.Planning.Fitting.Likelihoods;

/// <summary>
/// A log likelihood with its gradient and information (minus its second derivatives), added up over observations that each touch a few
/// parameters.
/// </summary>
/// <param name="size">The number of parameters.</param>
/// <param name="keepsScores">Whether to add up <see cref="ScoreProducts"/> too.</param>
internal sealed class LikelihoodSum(int size, bool keepsScores)
{
    private readonly double[] clusterScore = new double[size];
    private readonly List<int> touched = [];
    private int cluster = -1;

    public double Value { get; set; }

    public double[] Gradient { get; } = new double[size];

    public double[,] Information { get; } = new double[size, size];

    /// <summary>The sum over clusters of the outer product of each one's gradient: the gradient's own variance.</summary>
    public double[,] ScoreProducts { get; } = new double[size, size];

    public int Clusters { get; private set; }

    /// <summary>
    /// Adds one observation's derivatives, given for the parameters at <paramref name="places"/>, which may repeat; a place of −1 is
    /// skipped.
    /// Observations of one <paramref name="customer"/> must come together, and −1 is nobody's.
    /// </summary>
    public void Add(ReadOnlySpan<int> places, ReadOnlySpan<double> gradient, ReadOnlySpan<double> information, double weight, int customer)
    {
        if (keepsScores && (customer < 0 || customer != cluster))
        {
            CloseCluster();
            cluster = customer;
        }

        for (int row = 0; row < places.Length; row++)
        {
            int place = places[row];
            if (place < 0)
            {
                continue;
            }

            Gradient[place] += weight * gradient[row];
            for (int column = 0; column < places.Length; column++)
            {
                if (places[column] >= 0)
                {
                    Information[place, places[column]] += weight * information[(row * places.Length) + column];
                }
            }

            if (keepsScores)
            {
                // A weight stands for that many separate customers.
                clusterScore[place] += Math.Sqrt(weight) * gradient[row];
                if (!touched.Contains(place))
                {
                    touched.Add(place);
                }
            }
        }
    }

    public void Add(LikelihoodSum other)
    {
        other.CloseCluster();
        Value += other.Value;
        Clusters += other.Clusters;
        for (int row = 0; row < size; row++)
        {
            Gradient[row] += other.Gradient[row];
            for (int column = 0; column < size; column++)
            {
                Information[row, column] += other.Information[row, column];
                ScoreProducts[row, column] += other.ScoreProducts[row, column];
            }
        }
    }

    private void CloseCluster()
    {
        Clusters += touched.Count > 0 ? 1 : 0;
        foreach (int row in touched)
        {
            foreach (int column in touched)
            {
                ScoreProducts[row, column] += clusterScore[row] * clusterScore[column];
            }
        }

        touched.Clear();
        Array.Clear(clusterScore);
    }
}
