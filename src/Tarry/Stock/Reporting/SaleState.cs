using Tarry.Stock.Evidence;

namespace Tarry.Stock.Reporting;

/// <summary>A state that a sale can reach, for a table or a chart. The arrivals include the newcomer.</summary>
internal readonly record struct SaleState(double Time, int Arrivals, int UnitsLeft)
{
    /// <summary>
    /// So far into the sale, with buyers coming at this multiple of the expected rate and units selling in step with them.
    /// </summary>
    public static SaleState Typical(StockMarket market, SaleScale scale, double share, double pace = 1)
    {
        double time = share * scale.Duration;
        double exposure = market.Arrivals.Curve.Exposure(time);
        int earlier = (int)Math.Min(Math.Round(pace * exposure * market.Arrivals.Prior.ExpectedRate(0, 0)), int.MaxValue - 1);
        double progress = exposure / market.Arrivals.Curve.Exposure(scale.Duration);
        int sold = Math.Min((int)Math.Round(0.8 * progress * market.Units), Math.Min(earlier / 2, market.Units - 1));
        return new SaleState(time, earlier + 1, market.Units - sold);
    }

    /// <summary>No more units can have been sold than buyers came before the newcomer.</summary>
    public bool CanOccur(StockMarket market) => market.Units - UnitsLeft < Math.Max(Arrivals, 1);
}
