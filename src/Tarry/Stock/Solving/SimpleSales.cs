using Tarry.Distributions;
using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>A simple way to sell: its one price, and its expected revenue, discounted to the opening.</summary>
internal sealed record SimpleSale(double Price, double Revenue);

/// <summary>Two rivals in which no buyer gains by waiting or lying, so that patient buyers really pay what they are said to.</summary>
internal sealed class SimpleSales(StockMarket market)
{
    private readonly IReadOnlyList<(double Rate, double Chance)> cases = market.Arrivals.Cases();
    private readonly SaleClock clock = new(market);

    /// <summary>One price throughout, first come, first served.</summary>
    public SimpleSale FixedPrice()
    {
        double discountRate = market.DiscountRate;
        double Revenue(double price)
        {
            // By parts, since sales so far are smooth where the rate of sales is not.
            double[] shares = Shares(price);
            double Discounted(double time) => Math.Exp(-discountRate * time) * Sold(Exposure(shares, time));
            return price * (Discounted(clock.End) + (discountRate == 0 ? 0 : discountRate * clock.Integrate(Discounted)));
        }

        Distribution last = market.ValuationIn(market.Phases - 1);
        double lowest = market.Valuation.Demand.BestPrice(0);
        IEnumerable<double> higher = Grid.Geometric(1e-5, 1, 14).Select(share => last.UpperQuantile(share * last.Survival(lowest)));
        (double best, double revenue) = Peaks.Scan(Revenue, [.. higher.Append(lowest).Distinct().Order()], tolerance: 1e-3);
        return new SimpleSale(best, revenue);
    }

    /// <summary>
    /// One auction at the deadline, in which the winners pay the highest losing bid or the reserve; null without a deadline.
    /// </summary>
    public SimpleSale? ClosingAuction()
    {
        if (market.Deadline is not { } deadline)
        {
            return null;
        }

        double[] reserves = [.. Enumerable.Range(0, market.Phases).Select(phase => market.ValuationIn(phase).Demand.BestPrice(0))];
        double top = Enumerable.Range(0, market.Phases).Max(phase => market.ValuationIn(phase).UpperQuantile(1e-9));
        double Bidders(double price) => Exposure(Shares(price), deadline);
        double Oversubscribed(double price)
        {
            double exposure = Bidders(price);
            return cases.Sum(one => one.Chance * Poisson.AtLeast(market.Units + 1, one.Rate * exposure));
        }

        SimpleSale With(double reserve)
        {
            double[] edges = reserve > 0 && top > reserve ? Grid.Geometric(reserve, top, 17) : [];
            double above = edges.Zip(
                edges.Skip(1), (from, to) => Quadrature.Integrate(price => 1 + Oversubscribed(price), from, to, 1e-7) - (to - from)).Sum();
            return new SimpleSale(
                reserve, Math.Exp(-market.DiscountRate * deadline) * ((reserve * Sold(Bidders(reserve))) + (market.Units * above)));
        }

        return Grid.Even(reserves.Min(), reserves.Max(), 5).Distinct().Select(With).MaxBy(sale => sale.Revenue);
    }

    private double[] Shares(double price) =>
        [.. Enumerable.Range(0, market.Phases).Select(phase => market.ValuationIn(phase).Survival(price))];

    // The buyers so far who would pay a price, for each unit of the rate.
    private double Exposure(double[] shares, double time)
    {
        BookingCurve curve = market.Arrivals.Curve;
        double exposure = 0;
        for (int phase = 0; phase < market.Phases && market.StartOf(phase) < time; phase++)
        {
            double end = phase + 1 < market.Phases ? Math.Min(time, market.StartOf(phase + 1)) : time;
            exposure += shares[phase] * (curve.Exposure(end) - curve.Exposure(market.StartOf(phase)));
        }

        return exposure;
    }

    private double Sold(double exposure) => cases.Sum(one => one.Chance * Poisson.MeanUpTo(market.Units, one.Rate * exposure));
}
