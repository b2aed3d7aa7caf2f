using Tarry.Input;
using Tarry.Output;
using Tarry.Stock.Solving;

namespace Tarry.Stock.Evidence;

/// <summary>Roughly how long a sale lasts and how many buyers it sees. This places charts and audits in time, and sizes batches.</summary>
internal readonly record struct SaleScale(double Duration, double Buyers)
{
    private const double MostBuyers = 200_000;

    public static SaleScale Of(StockMarket market)
    {
        double rate = market.Arrivals.Prior.ExpectedRate(0, 0);
        double duration = market.Deadline ?? TimeToSell(market, rate);
        return new SaleScale(duration, rate * market.Arrivals.Curve.Exposure(duration));
    }

    public SaleScale Simulable()
    {
        Require.That(
            Buyers <= MostBuyers,
            "arrivals",
            $"One sale would bring about {Format.Number(Buyers, 2)} buyers, and at most {Format.Number(MostBuyers)} can be simulated.",
            "Simulate a shorter sale, or leave out the buyers who would never pay the reserve.");
        return this;
    }

    private static double TimeToSell(StockMarket market, double rate)
    {
        Scoring scoring = market.ScoringIn(0);
        double selling = scoring.SteadyCutoffs(rate, market.DiscountRate, market.Units).Sum(cutoff => 1 / (rate * scoring.Share(cutoff)));
        return Math.Max(Math.Min(market.Arrivals.Curve.TimeOf(selling), 4 / market.DiscountRate), 1.25 * market.LastChange);
    }
}
