using Tarry.Numerics;

namespace Tarry.Pooling.Solving;

/// <summary>The best shared posted price without a longest wait, from its profit in closed form.</summary>
internal static class SharedPriceSearch
{
    private const int MostRiders = 100_000;
    private const int MostBreaks = 200;

    public static SharedPostedPrice Best(PoolingMarket market)
    {
        double[] prices = Prices(market);
        SharedPostedPrice BestFor(int riders)
        {
            (double price, double rate) = Peaks.Scan(price => ProfitRate(market, price, riders), prices, tolerance: 1e-6);
            return new SharedPostedPrice(price, riders, Math.Max(rate, 0));
        }

        // Beyond this count the first to come would have lost all their value before the last did.
        double worthWaitingFor = Math.Min(2 + (20 * market.ArrivalRate / market.DecayRate), MostRiders);
        int most = (int)Math.Min(market.Seats ?? MostRiders, worthWaitingFor);
        int[] counts = [.. Grid.Geometric(1, most, 40).Select(count => (int)Math.Round(count)).Distinct()];
        SharedPostedPrice rough = counts.Select(BestFor).MaxBy(found => found.ProfitRate)!;
        int place = Array.IndexOf(counts, rough.Riders);
        int[] near = Grid.Whole(counts[Math.Max(place - 1, 0)], counts[Math.Min(place + 1, counts.Length - 1)], 41);
        return near.Select(BestFor).Prepend(rough).MaxBy(found => found.ProfitRate)!;
    }

    /// <summary>
    /// From one departure to the next, the suppliers at hand fall by one and rise by those who come while the vehicle fills.
    /// So the value with m of them is that of unlimited supply less C·zᵐ, where z is the discount until they are one fewer.
    /// </summary>
    public static double ProfitRate(PoolingMarket market, double price, int riders)
    {
        double joining = market.ArrivalRate * market.Valuation.Survival(price);
        if (joining < 1e-12 * market.ArrivalRate)
        {
            return 0;
        }

        double discount = market.WorkingDiscount;
        double TakingsAfter(double eventRate) => price * GeometricSum(market.DecayRate / eventRate, riders);
        double perTrip = TakingsAfter(joining + discount) - market.ServiceCost;
        double unlimited = perTrip / Elementary.ExpMinusOne(riders * Elementary.LogOnePlus(discount / joining));
        if (market.HasUnlimitedSupply)
        {
            return discount * unlimited;
        }

        double supply = market.SupplierRate;
        double Filling(double logZ) => riders * Elementary.LogOnePlus((discount - (supply * Elementary.ExpMinusOne(-logZ))) / joining);
        double minusLogZ = Roots.Find(tried => tried - Filling(tried), 0, Filling(double.PositiveInfinity));
        double odds = Elementary.ExpMinusOne(Math.Min(minusLogZ, 300));

        // A vehicle that fills with no supplier in sight loses value while it waits, but takes on more riders and pays its cost later.
        double kept = supply / (supply + discount + market.DecayRate);
        double untilSupplier = discount / (supply + discount);
        double oddsAgainstRider = (supply + discount) / joining;
        double moreRiders = GeometricSum(oddsAgainstRider, (market.Seats ?? double.PositiveInfinity) - riders) / (1 + oddsAgainstRider);
        double stranded = (TakingsAfter(joining + discount + supply) * (1 - kept))
            - (price * kept * moreRiders)
            - (market.ServiceCost * untilSupplier);
        return discount * ((unlimited * odds) - stranded) / (odds + untilSupplier);
    }

    // The sum of so many powers of 1 / (1 + odds), from the power 0 up.
    private static double GeometricSum(double odds, double terms) =>
        -Elementary.ExpMinusOne(-terms * Elementary.LogOnePlus(odds)) * (1 + odds) / odds;

    private static double[] Prices(PoolingMarket market)
    {
        IEnumerable<double> shares = Grid.Even(0.05, 1, 20).Concat(Grid.Geometric(1e-6, 0.03, 10));
        IEnumerable<double> breaks = market.Valuation.Breaks.Count <= MostBreaks ? market.Valuation.Breaks : [];
        return [.. shares.Select(market.Valuation.UpperQuantile).Concat(breaks).Distinct().Order()];
    }
}
