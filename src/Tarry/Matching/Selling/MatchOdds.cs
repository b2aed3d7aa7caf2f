using Tarry.Matching.Solving;
using Tarry.Numerics;

namespace Tarry.Matching.Selling;

/// <summary>What somebody who orders now can expect (section 5.2 of the paper).</summary>
/// <param name="Chance">The probability of a match before the horizon.</param>
/// <param name="Stay">The expected time until the match or the horizon.</param>
internal readonly record struct MatchOdds(double Chance, double Stay)
{
    // At the horizon, chance and stay both vanish. So close to it, their ratio has reached its limit.
    private const double FewestToCome = 1e-12;

    public static MatchOdds AtOnce { get; } = new(1, 0);

    /// <summary>Money changes hands only on a match, so a match must repay this much waiting.</summary>
    public double StayPerMatch => Stay / Chance;

    /// <summary>With so many of her own side ahead, while the other side orders at this rate for the time left.</summary>
    public static MatchOdds Behind(int ahead, double otherRate, double timeLeft)
    {
        // She stays for min(N, ahead + 1) of the N arrivals to come, on average.
        double toCome = Math.Max(otherRate * timeLeft, FewestToCome);
        double chance = Poisson.AtLeast(ahead + 1, toCome);
        double fewer = Math.Max(1 - chance - Poisson.Probability(ahead, toCome), 0);
        return new MatchOdds(chance, ((toCome * fewer) + ((ahead + 1) * chance)) / otherRate);
    }

    /// <summary>Averaged over the queues that the market may have at this time.</summary>
    /// <param name="ownRate">Orders per time unit on her side.</param>
    /// <param name="otherRate">And on the other.</param>
    /// <param name="time">Since the market opened.</param>
    /// <param name="timeLeft">Until the horizon.</param>
    /// <param name="seesNobody">Whether she knows that nobody of the other side is waiting.</param>
    public static MatchOdds OnAverage(double ownRate, double otherRate, double time, double timeLeft, bool seesNobody)
    {
        var imbalance = new Imbalance(ownRate * time, otherRate * time);
        ReadOnlySpan<double> queue = imbalance.OwnQueue;
        double[] chances = ChancesBehind(queue.Length, Math.Max(otherRate * timeLeft, FewestToCome));
        double chance = seesNobody ? 0 : imbalance.OtherSideWaits;
        double total = chance;
        double stay = 0;
        double arrivalsSeen = 0;
        for (int ahead = 0; ahead < queue.Length; ahead++)
        {
            arrivalsSeen += chances[ahead];
            total += queue[ahead];
            chance += queue[ahead] * chances[ahead];
            stay += queue[ahead] * arrivalsSeen;
        }

        return new MatchOdds(chance / total, stay / total / otherRate);
    }

    /// <summary>P(N > j) for each j below <paramref name="count"/>, where N is Poisson with this mean.</summary>
    public static double[] ChancesBehind(int count, double mean)
    {
        // The terms start from the largest, and the tails are summed from the far end, so that nothing underflows or cancels.
        double[] terms = new double[count];
        int largest = (int)Math.Min(mean, count - 1);
        terms[largest] = Poisson.Probability(largest, mean);
        for (int i = largest; i > 0; i--)
        {
            terms[i - 1] = terms[i] * i / mean;
        }

        for (int i = largest + 1; i < count; i++)
        {
            terms[i] = terms[i - 1] * mean / i;
        }

        double tail = Poisson.AtLeast(count, mean);
        for (int i = count - 1; i >= 0; i--)
        {
            (terms[i], tail) = (Math.Min(tail, 1), tail + terms[i]);
        }

        return terms;
    }
}
