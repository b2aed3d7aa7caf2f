using Tarry.Matching.Solving;
using Tarry.Numerics;

namespace Tarry.Tests.Matching.Solving;

public class ClairvoyantSweepTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Total_SmallRandomInstances_EqualsTheBestAssignment(bool withTies)
    {
        var random = new RandomSource(11);
        double Draw(double scale) => withTies ? scale * random.Below(4) / 4 : scale * random.Uniform();
        for (int trial = 0; trial < 300; trial++)
        {
            (double buyerCost, double sellerCost) = (Draw(3), Draw(3));
            (double Time, double Amount)[] buyers = [.. Enumerable.Range(0, random.Below(10)).Select(_ => (Draw(4), Draw(12) - 2))];
            (double Time, double Amount)[] sellers = [.. Enumerable.Range(0, random.Below(10)).Select(_ => (Draw(4), Draw(8)))];
            var sweep = new ClairvoyantSweep(buyerCost, sellerCost);
            sweep.AddBuyer(0, 100);
            sweep.Clear();
            var arrivals = buyers.Select(person => (person, true)).Concat(sellers.Select(person => (person, false)));
            foreach (((double time, double amount), bool isBuyer) in arrivals.OrderBy(arrival => arrival.person.Time))
            {
                (isBuyer ? (Action<double, double>)sweep.AddBuyer : sweep.AddSeller)(time, amount);
            }

            double Gain(int buyer, int seller) => buyers[buyer].Amount - sellers[seller].Amount
                - Math.Max(buyerCost * (sellers[seller].Time - buyers[buyer].Time), sellerCost * (buyers[buyer].Time - sellers[seller].Time));
            Assert.Equal(BestAssignment(buyers.Length, sellers.Length, Gain), sweep.Total, 1e-10);
        }
    }

    // The best total for each set of sellers, one buyer at a time.
    private static double BestAssignment(int buyers, int sellers, Func<int, int, double> gain)
    {
        double[] best = new double[1 << sellers];
        for (int buyer = 0; buyer < buyers; buyer++)
        {
            for (int set = best.Length - 1; set > 0; set--)
            {
                for (int seller = 0; seller < sellers; seller++)
                {
                    best[set] = (set >> seller & 1) == 1 ? Math.Max(best[set], best[set ^ (1 << seller)] + gain(buyer, seller)) : best[set];
                }
            }
        }

        return best[^1];
    }
}
