using Tarry.Distributions;
using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>
/// A buyer's score is what serving her adds to the goal: her ironed virtual value for revenue, and her valuation for welfare.
/// </summary>
internal readonly record struct Scoring(Distribution Distribution, StockGoal Goal)
{
    /// <summary>The lowest valuation that is ever served.</summary>
    public double Reserve => Valuation(0);

    private bool IsRevenue => Goal == StockGoal.Revenue;

    public double Of(double valuation) => IsRevenue ? Distribution.VirtualValue(valuation) : valuation;

    /// <summary>The lowest valuation with at least this score.</summary>
    public double Valuation(double score) => IsRevenue ? Distribution.Demand.BestPrice(score) : score;

    /// <summary>The share of buyers with at least this score.</summary>
    public double Share(double score) => IsRevenue ? Distribution.Demand.Share(score) : Distribution.Survival(score);

    /// <summary>H(x) = E(X − x)⁺: what the next buyer is expected to add to a score in hand.</summary>
    public double Gain(double score) => IsRevenue ? Distribution.Demand.Profit(score) : Distribution.ExpectedExcess(score);

    /// <summary>The scores that many buyers share, the commonest first.</summary>
    public IEnumerable<double> Ties()
    {
        Distribution people = Distribution;
        IEnumerable<(double Score, double Share)> ties = IsRevenue
            ? people.Demand.Ironed.Select(range => (range.Level, people.Survival(range.From) - people.Survival(range.To)))
            : people.Breaks.Select(amount => (amount, people.Survival(amount) - people.Survival(Math.BitIncrement(amount))));
        return ties.Where(tie => tie.Score >= 0 && tie.Share > 1e-9).OrderByDescending(tie => tie.Share).Select(tie => tie.Score);
    }

    /// <summary>
    /// With a known rate and no deadline, the cutoff score when the other units are worth <paramref name="rest"/>:
    /// the root of r (rest + x) = λ H(x), from section 5.2.1.
    /// </summary>
    public double SteadyCutoff(double rate, double discountRate, double rest = 0)
    {
        Scoring scoring = this;
        return Roots.FindAbove(score => (discountRate * (rest + score)) - (rate * scoring.Gain(score)), 0, Distribution.Mean);
    }

    /// <summary>The cutoff scores for 1, 2, … units left in that market. The stock is worth their sum.</summary>
    public double[] SteadyCutoffs(double rate, double discountRate, int units)
    {
        double[] cutoffs = new double[units];
        double rest = 0;
        for (int unit = 0; unit < units; unit++)
        {
            rest += cutoffs[unit] = SteadyCutoff(rate, discountRate, rest);
        }

        return cutoffs;
    }

    /// <summary>What any prices for 1, 2, … units left earn in that market, from 0, 1, 2, … units.</summary>
    public double[] SteadyEarnings(double[] prices, double rate, double discountRate)
    {
        double[] earnings = new double[prices.Length + 1];
        for (int left = 1; left <= prices.Length; left++)
        {
            double selling = rate * Distribution.Survival(prices[left - 1]);
            earnings[left] = (prices[left - 1] + earnings[left - 1]) * selling / (discountRate + selling);
        }

        return earnings;
    }
}
