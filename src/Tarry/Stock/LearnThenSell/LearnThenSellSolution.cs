using Tarry.Input;
using Tarry.Stock.LearnThenSell.Solving;

namespace Tarry.Stock.LearnThenSell;

/// <summary>The best two-phase sale. Amounts are expected values, discounted to the opening.</summary>
public sealed class LearnThenSellSolution
{
    private readonly LearningPhase phase;

    internal LearnThenSellSolution(
        LearnThenSellMarket market, Schedules schedules, LearningPhase phase, double learningTime, Accuracy accuracy)
    {
        Market = market;
        Schedules = schedules;
        this.phase = phase;
        LearningTime = learningTime;
        Accuracy = accuracy;
        double[] prior = [.. market.Mixture.Weights];
        Revenue = RevenueAt(learningTime);
        KnownRateRevenue = schedules.Informed(prior, market.Units);
        (ScheduleWithoutLearning, NoLearningRevenue) = schedules.Best(prior, market.Units);
        Choices = phase.Choices(learningTime);
    }

    /// <summary>The market that was solved.</summary>
    public LearnThenSellMarket Market { get; }

    /// <summary>The error bounds what a longer learning time than any tried could add. An iteration is one learning time tried.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>How long to hold the learning price, in time units; 0 if learning does not pay.</summary>
    public double LearningTime { get; }

    /// <summary>The price until then.</summary>
    public double LearningPrice => phase.Price;

    /// <summary>With the best learning time.</summary>
    public double Revenue { get; }

    /// <summary>For a seller who is told the rate at the opening. No mechanism earns more.</summary>
    public double KnownRateRevenue { get; }

    /// <summary>With the best single schedule from the opening on.</summary>
    public double NoLearningRevenue { get; }

    /// <summary>Sentences on anything to know before acting on the result.</summary>
    public IReadOnlyList<string> Warnings => PriceCanFall
        ?
        [
            "The price can fall when the learning phase ends, so buyers who can wait would. "
                + "The revenue holds only if they cannot. Remove learningPrice to rule this out.",
        ]
        : [];

    internal Schedules Schedules { get; }

    internal int ScheduleWithoutLearning { get; }

    /// <summary>The schedule to use, by the number sold while learning.</summary>
    internal IReadOnlyList<int> Choices { get; }

    private bool PriceCanFall =>
        LearningTime > 0 && Enumerable.Range(0, Market.Units).Any(sold => Price(sold, Market.Units - sold) < LearningPrice);

    /// <summary>The revenue with another learning time.</summary>
    public double RevenueAt(double learningTime) => phase.Evaluate(Require.NotNegative(learningTime, nameof(learningTime))).Revenue;

    /// <summary>The price after the learning phase, given how many units it sold and how many are left now.</summary>
    public double Price(int soldWhileLearning, int unitsLeft)
    {
        int schedule = Choices[Require.Count(soldWhileLearning, 0, Market.Units - 1, nameof(soldWhileLearning))];
        return Schedules.Prices[schedule][Require.Count(unitsLeft, 1, Market.Units - soldWhileLearning, nameof(unitsLeft)) - 1];
    }
}
