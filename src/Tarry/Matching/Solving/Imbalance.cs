namespace Tarry.Matching.Solving;

/// <summary>The distribution of one Poisson count less another (Skellam's): the orders of one's own side less those of the other.</summary>
internal sealed class Imbalance
{
    private readonly double[] ownAhead;
    private readonly double[] otherAhead;

    /// <param name="own">The mean of the first count. Its root is within a few units of the other's.</param>
    /// <param name="other">The mean of the second.</param>
    public Imbalance(double own, double other)
    {
        (ownAhead, otherAhead) = (AgainstZero(own, other), AgainstZero(other, own));
        double total = ownAhead.Sum() + otherAhead.Sum() - 1;
        Array.ForEach([ownAhead, otherAhead], side =>
        {
            for (int length = 0; length < side.Length; length++)
            {
                side[length] /= total;
            }
        });
    }

    /// <summary>The probability that so many of one's own side are waiting and none of the other, from 0 up.</summary>
    public ReadOnlySpan<double> OwnQueue => ownAhead;

    /// <inheritdoc cref="OwnQueue"/>
    public ReadOnlySpan<double> OtherQueue => otherAhead;

    public double OtherSideWaits => otherAhead.Skip(1).Sum();

    // P(j) / P(0) from own × P(j − 1) = j P(j) + other × P(j + 1), the Bessel recurrence. It is stable only downwards,
    // and as a ratio of neighbours it cannot overflow.
    private static double[] AgainstZero(double own, double other)
    {
        double[] terms = new double[(int)(Math.Max(own - other, 0) + (9 * Math.Sqrt(own + other))) + 24];
        double ratio = 0;
        for (int length = terms.Length - 1; length > 0; length--)
        {
            terms[length] = ratio = own / (length + (other * ratio));
        }

        terms[0] = 1;
        for (int length = 1; length < terms.Length; length++)
        {
            terms[length] *= terms[length - 1];
        }

        return terms;
    }
}
