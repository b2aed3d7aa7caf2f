using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Stock;

/// <summary>One of a few rates. A known rate is a mixture of one.</summary>
internal sealed class MixtureArrivals : Arrivals
{
    public const int MostRates = 20;

    // A rate of 0 stands as this share of the highest, which keeps every logarithm finite.
    private const double NextToNothing = 1e-12;
    private readonly double[] rates;
    private readonly double[] weights;
    private readonly double[] logRates;
    private readonly double[] logWeights;

    public MixtureArrivals(double[] rates, double[] weights)
    {
        Require.That(
            rates.Length is > 0 and <= MostRates, nameof(rates), $"There are {rates.Length} rates.", $"Give from 1 to {MostRates}.");
        Require.That(
            rates.Length == weights.Length,
            nameof(weights),
            $"There are {weights.Length} weights for {rates.Length} rates.",
            "Give one for each.");
        (double Rate, double Weight)[] possible =
            [
                .. rates.Select(rate => Require.NotNegative(rate, nameof(rates))).Zip(Require.Weights(weights, nameof(weights)))
                    .Where(pair => pair.Second > 0),
            ];
        double highest = possible.Max(pair => pair.Rate);
        Require.That(highest > 0, nameof(rates), "No buyer ever arrives.", "Give a rate above 0 some weight.");
        IGrouping<double, double>[] merged =
            [.. possible.GroupBy(pair => Math.Max(pair.Rate, NextToNothing * highest), pair => pair.Weight).OrderBy(group => group.Key)];
        this.rates = [.. merged.Select(group => group.Key)];
        this.weights = [.. merged.Select(group => group.Sum())];
        logRates = [.. this.rates.Select(rate => Math.Log(rate / highest))];
        logWeights = [.. this.weights.Select(weight => Math.Log(weight))];
    }

    public IReadOnlyList<double> Weights => weights;

    internal override IReadOnlyList<double> Rates => rates;

    public override double ExpectedRate(double time, int count)
    {
        Span<double> chances = stackalloc double[rates.Length];
        Posterior(time, count, chances);
        double expected = 0;
        for (int i = 0; i < rates.Length; i++)
        {
            expected += chances[i] * rates[i];
        }

        return expected;
    }

    /// <summary>One of the rates as a user wrote it.</summary>
    public double AsGiven(double rate) => rate <= NextToNothing * rates[^1] ? 0 : rate;

    /// <summary>The chance of each rate, by Bayes' rule (section 4.2).</summary>
    public void Posterior(double time, int count, Span<double> chances)
    {
        double highest = LogOdds(Likeliest(time, count).Index, time, count);
        double total = 0;
        for (int i = 0; i < rates.Length; i++)
        {
            total += chances[i] = Math.Exp(LogOdds(i, time, count) - highest);
        }

        for (int i = 0; i < rates.Length; i++)
        {
            chances[i] /= total;
        }
    }

    internal override JsonObject ToJson() => rates.Length == 1
        ? new() { ["kind"] = "poisson", ["rate"] = rates[0] }
        : new() { ["kind"] = "mixture", ["rates"] = JsonText.List(rates.Select(AsGiven)), ["weights"] = JsonText.List(weights) };

    internal override Arrivals After(double time, int count)
    {
        double[] chances = new double[rates.Length];
        Posterior(time, count, chances);
        return new MixtureArrivals(rates, chances);
    }

    internal override Arrivals Thinned(double share) => new MixtureArrivals(Array.ConvertAll(rates, rate => share * rate), weights);

    internal override IReadOnlyList<(double Rate, double Chance)> Cases() => [.. rates.Zip(weights)];

    internal override double DrawRate(RandomSource random) => rates[random.Pick(weights)];

    internal override (double Low, double High) OpenCounts(double earliest, double time, double latest, double depth)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int i = 0; i < rates.Length && rates.Length > 1; i++)
        {
            if (depth + logWeights[i] is > 0 and var ownDepth)
            {
                // Time steps grow long only once little is left to learn, and a margin of a few standard deviations is then enough.
                double mean = rates[i] * time;
                double margin = 8 + (3 * Math.Sqrt(mean));
                double from = LikelyAt(Math.Max(rates[i] * earliest, mean - margin), ownDepth).Low;
                double to = LikelyAt(Math.Min(rates[i] * latest, mean + margin), ownDepth).High;
                (double sureFrom, double sureTo) = SureCounts(i, time, depth);
                if (from < sureFrom)
                {
                    low = Math.Min(low, from);
                    high = Math.Max(high, Math.Min(to, sureFrom));
                }

                if (to > sureTo)
                {
                    low = Math.Min(low, Math.Max(from, sureTo));
                    high = Math.Max(high, to);
                }
            }
        }

        return (Math.Max(low, SureCounts(0, time, depth).To), Math.Min(high, SureCounts(rates.Length - 1, time, depth).From));
    }

    internal override (int Index, double Lead) Likeliest(double time, int count)
    {
        (int best, int second) = TopTwo(time, count);
        return (best, second < 0 ? double.PositiveInfinity : LogOdds(best, time, count) - LogOdds(second, time, count));
    }

    // The odds of two rates move at their difference, and the chance of still confusing them falls at Chernoff's exponent.
    internal override double LearningSpeed(double time, int units, double discountRate)
    {
        double fastest = 0;
        for (int high = 1; high < rates.Length; high++)
        {
            for (int low = 0; low < high; low++)
            {
                double separation = Math.Pow(Math.Sqrt(rates[high]) - Math.Sqrt(rates[low]), 2) / 2;
                fastest = Math.Max(fastest, (rates[high] - rates[low]) / 2 * Math.Exp(-(separation + discountRate) * time / 3));
            }
        }

        return fastest;
    }

    internal override double SteadyPace(double time, int count) =>
        TopTwo(time, count) is (var best, >= 0 and var second) && logRates[best] != logRates[second]
            ? (rates[best] - rates[second]) / (logRates[best] - logRates[second])
            : rates[0];

    internal override double SlightEvidence(int count) => 0.2 / (logRates[^1] - logRates[0]);

    private static (double Low, double High) LikelyAt(double mean, double depth) =>
        Likely(count => TimesLog(count, count / mean) - count + mean, mean, depth);

    private double LogOdds(int index, double time, double count) => logWeights[index] + (count * logRates[index]) - (rates[index] * time);

    private (int Best, int Second) TopTwo(double time, int count)
    {
        int best = 0;
        int second = -1;
        for (int i = 1; i < rates.Length; i++)
        {
            double odds = LogOdds(i, time, count);
            (best, second) = odds > LogOdds(best, time, count)
                ? (i, best)
                : (best, second < 0 || odds > LogOdds(second, time, count) ? i : second);
        }

        return (best, second);
    }

    // The counts at which this rate leads every other by the depth.
    private (double From, double To) SureCounts(int index, double time, double depth)
    {
        double from = double.NegativeInfinity;
        double to = double.PositiveInfinity;
        for (int other = 0; other < rates.Length; other++)
        {
            double edge = (depth + LogOdds(other, time, 0) - LogOdds(index, time, 0)) / (logRates[index] - logRates[other]);
            from = other < index ? Math.Max(from, edge) : from;
            to = other > index ? Math.Min(to, edge) : to;
        }

        return (from, to);
    }
}
