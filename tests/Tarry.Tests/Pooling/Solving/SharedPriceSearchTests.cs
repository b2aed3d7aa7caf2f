using System.Text.Json.Nodes;
using Tarry.Numerics;
using Tarry.Pooling;
using Tarry.Pooling.Solving;
using Tarry.Scenarios;

namespace Tarry.Tests.Pooling.Solving;

public class SharedPriceSearchTests
{
    [Fact]
    public void TheAirportExample_GainsNearlyAllFromSharingItself()
    {
        JsonNode shared = Examples.Load("pooling").Solve()["sharedPostedPrice"];
        Assert.Equal(3.582, (double)shared["profitRate"], 0.002);
        Assert.Equal(0.003, (double)shared["gain"], 0.001);
        Assert.Equal(4, (int)shared["riders"]);
    }

    [Theory]
    [InlineData(0.05, 2, 4)]
    [InlineData(0.3, 3, 3)]
    [InlineData(0.1, 1, 5)]
    public void ProfitRate_IsTheValueOfItsChain(double supply, int riders, int seats)
    {
        const int MostSuppliers = 40;
        const double Price = 15;
        PoolingMarket market = Markets.Ride with { SupplierRate = supply, DiscountRate = 0.02, Seats = seats };
        double joining = market.ArrivalRate * market.Valuation.Survival(Price);

        // By suppliers and riders: what one unit of a waiting rider's price will bring, and what everything else will.
        double[,] kept = new double[MostSuppliers + 1, seats + 1];
        double[,] rest = new double[MostSuppliers + 1, seats + 1];
        (double Kept, double Others) After(int free, int waiting) =>
            free > 0 && waiting >= riders ? (1, rest[free - 1, 0] - market.ServiceCost) : (kept[free, waiting], rest[free, waiting]);
        for (int sweep = 0; sweep < 1500; sweep++)
        {
            for (int free = 0; free <= MostSuppliers; free++)
            {
                for (int waiting = free == 0 ? seats : riders - 1; waiting >= 0; waiting--)
                {
                    double arrivals = waiting < seats ? joining : 0;
                    (double Kept, double Others) joined = After(free, Math.Min(waiting + 1, seats));
                    (double Kept, double Others) supplied = After(Math.Min(free + 1, MostSuppliers), waiting);
                    double events = arrivals + supply + market.DiscountRate;
                    kept[free, waiting] = ((arrivals * joined.Kept) + (supply * supplied.Kept)) / (events + market.DecayRate);
                    rest[free, waiting] = ((arrivals * (joined.Others + (Price * joined.Kept))) + (supply * supplied.Others)) / events;
                }
            }
        }

        Assert.Equal(market.DiscountRate * rest[0, 0], SharedPriceSearch.ProfitRate(market, Price, riders), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Markets.Seeds), MemberType = typeof(Markets))]
    public void Best_BeatsAGridAndNotTheMechanism(int seed)
    {
        PoolingMarket market = Markets.RandomStream(seed);
        double best = SharedPriceSearch.Best(market).ProfitRate;
        double gridded = Enumerable.Range(1, market.Seats ?? 12)
            .Max(riders => Grid.Even(0, market.Valuation.UpperQuantile(1e-3), 200).Max(price => SharedPriceSearch.ProfitRate(market, price, riders)));
        Assert.InRange(best, gridded * (1 - 1e-6), PoolingSolver.Solve(market, 1e-3).ProfitRate * (1 + 2e-3));
    }
}
