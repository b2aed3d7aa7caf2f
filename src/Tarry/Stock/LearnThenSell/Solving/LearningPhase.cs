using Tarry.Numerics;

namespace Tarry.Stock.LearnThenSell.Solving;

/// <summary>What follows from holding one price for some time and then choosing a schedule by the number sold (section 5.2.2).</summary>
internal sealed class LearningPhase(LearnThenSellMarket market, Schedules schedules, double price)
{
    private const double Impossible = 1e-18;
    private readonly double accepting = market.Valuation.Survival(price);

    public double Price => price;

    /// <summary>Sales per time unit under the highest rate.</summary>
    public double FastestSales => accepting * market.Arrivals.Rates[^1];

    /// <summary>
    /// The revenue with this learning time, and a ceiling on that of every longer one: what a seller would earn who was told the rate at
    /// its end.
    /// </summary>
    public (double Revenue, double Ceiling) Evaluate(double time)
    {
        IReadOnlyList<double> rates = market.Arrivals.Rates;
        IReadOnlyList<double> weights = market.Mixture.Weights;
        double learning = 0;
        double chosen = 0;
        double informed = 0;
        for (int rate = 0; rate < rates.Count; rate++)
        {
            learning += weights[rate] * price * DiscountedSales(accepting * rates[rate], time);
        }

        Span<double> chances = stackalloc double[rates.Count];
        for (int sold = 0; sold < market.Units; sold++)
        {
            double total = 0;
            for (int rate = 0; rate < rates.Count; rate++)
            {
                total += chances[rate] = weights[rate] * Poisson.Probability(sold, accepting * rates[rate] * time);
            }

            if (total > Impossible)
            {
                chosen += schedules.Best(chances, market.Units - sold).Revenue;
                informed += schedules.Informed(chances, market.Units - sold);
            }
            else if (sold > FastestSales * time)
            {
                break;
            }
        }

        double discount = Math.Exp(-market.DiscountRate * time);
        return (learning + (discount * chosen), learning + (discount * informed));
    }

    /// <summary>The best schedule after each number of sales that leaves a unit.</summary>
    public int[] Choices(double time)
    {
        // Sales are arrivals thinned by the share who accept, which tells as much as all arrivals over that share of the time.
        double[] chances = new double[market.Arrivals.Rates.Count];
        return [.. Enumerable.Range(0, market.Units).Select(sold =>
        {
            market.Mixture.Posterior(accepting * time, sold, chances);
            return schedules.Best(chances, market.Units - sold).Schedule;
        })];
    }

    // The j-th sale's discount factor, counted only if it comes in time, is (σ / (σ + r))^j × P(Poisson((σ + r) τ) ≥ j).
    private double DiscountedSales(double selling, double time)
    {
        double mean = (selling + market.DiscountRate) * time;
        double factor = 1;
        double reached = 1;
        double sum = 0;
        for (int sale = 1; sale <= market.Units; sale++)
        {
            double exactly = Poisson.Probability(sale - 1, mean);
            reached -= exactly;
            factor *= selling / (selling + market.DiscountRate);
            sum += factor * Math.Max(reached, 0);
            if (sale > mean && exactly < Impossible)
            {
                break;
            }
        }

        return sum;
    }
}
