using Tarry.Stock;
using Tarry.Stock.Solving;

namespace Tarry.Tests.Stock;

/// <summary>
/// Two units by plain dynamic programming over time, arrivals and both waiting buyers, with scores rounded to a few levels.
/// It assumes neither cutoffs nor that the value splits by buyer.
/// </summary>
internal static class BruteForce
{
    private const int Levels = 25;
    private const int Counts = 22;

    public static double Value(StockMarket market, double topScore) => (2 * Value(market, topScore, 200)) - Value(market, topScore, 100);

    private static double Value(StockMarket market, double topScore, int steps)
    {
        double gap = topScore / (Levels - 1), span = market.Deadline.Value / steps, discount = Math.Exp(-market.DiscountRate * span);
        double[,] one = new double[Counts + 1, Levels];
        double[,,] two = new double[Counts + 1, Levels, Levels];
        for (int step = steps; step >= 0; step--)
        {
            double time = (step + 0.5) * span;
            double[] chances = Chances(market.ScoringIn(market.PhaseAt(time)), gap);
            (double[,] laterOne, double[,,] laterTwo) = (one, two);
            (one, two) = (new double[Counts + 1, Levels], new double[Counts + 1, Levels, Levels]);
            for (int count = 0; count <= Counts; count++)
            {
                double arrival = span * market.Arrivals.ExpectedRate(time, count);
                int next = Math.Min(count + 1, Counts);
                for (int best = 0; best < Levels; best++)
                {
                    double afterOne = 0;
                    for (int newcomer = 0; newcomer < Levels; newcomer++)
                    {
                        afterOne += chances[newcomer] * laterOne[next, Math.Max(best, newcomer)];
                    }

                    one[count, best] = Math.Max(best * gap, discount * double.Lerp(laterOne[count, best], afterOne, arrival));
                    for (int second = 0; second <= best; second++)
                    {
                        double afterTwo = 0;
                        for (int newcomer = 0; newcomer < Levels; newcomer++)
                        {
                            afterTwo += chances[newcomer] * laterTwo[next, Math.Max(best, newcomer), Math.Clamp(newcomer, second, best)];
                        }

                        two[count, best, second] = Math.Max((best * gap) + one[count, second], discount * double.Lerp(laterTwo[count, best, second], afterTwo, arrival));
                    }
                }
            }
        }

        return two[0, 0, 0];
    }

    // Second differences of H round each score to its two neighbouring levels and keep its mean.
    private static double[] Chances(Scoring scoring, double gap)
    {
        double Above(int level) => level < 0 ? 1 : (scoring.Gain(level * gap) - scoring.Gain((level + 1) * gap)) / gap;
        return [.. Enumerable.Range(0, Levels).Select(level => Above(level - 1) - Above(level))];
    }
}
