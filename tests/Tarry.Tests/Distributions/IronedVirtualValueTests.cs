using Tarry.Distributions;

namespace Tarry.Tests.Distributions;

public class IronedVirtualValueTests
{
    public static TheoryData<string> Names => Zoo.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void VirtualValuesAndCosts_NeverFall(string name)
    {
        Distribution distribution = Zoo.All[name];
        double[] amounts = Zoo.Amounts(distribution, 1500);
        foreach ((double low, double high) in amounts.Zip(amounts.Skip(1)))
        {
            Assert.True(distribution.VirtualValue(high) >= distribution.VirtualValue(low) - (1e-9 * high), $"value at {low}");
            Assert.True(distribution.VirtualCost(high) >= distribution.VirtualCost(low) - (1e-9 * high), $"cost at {low}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void BestPriceAndBid_AreNeverBeatenOnAFineGrid(string name)
    {
        Distribution distribution = Zoo.All[name];
        double[] amounts = Zoo.Amounts(distribution, 3000);
        double[] above = [.. amounts.Select(distribution.Survival)], below = [.. amounts.Select(distribution.Cdf)];
        foreach (double level in Zoo.Amounts(distribution, 40).SelectMany(amount => new[] { amount / 3, amount, 2 * amount }))
        {
            double bid = distribution.Supply.BestBid(level), slack = 1e-7 * distribution.Mean;
            Assert.True(distribution.Demand.Profit(level) >= amounts.Zip(above, (price, share) => (price - level) * share).Max() - slack, $"price at {level}");
            Assert.True(Math.Max(0, (level - bid) * distribution.Cdf(bid)) >= amounts.Zip(below, (pay, share) => (level - pay) * share).Max() - slack, $"bid at {level}");
        }
    }

    // Myerson's lemma: the best profit at cost z is E(φ − z)⁺ for the ironed φ.
    [Theory]
    [MemberData(nameof(Names))]
    public void Profit_IsTheExpectedVirtualSurplus(string name)
    {
        Distribution distribution = Zoo.All[name];
        const int Count = 20_000;

        // Cubing the share crowds the points into the upper tail.
        (double Level, double Weight)[] people =
        [
            .. Enumerable.Range(0, Count).Select(i => (i + 0.5) / Count)
                .Select(place => (distribution.VirtualValue(distribution.UpperQuantile(Math.Pow(place, 3))), 3 * place * place / Count)),
        ];
        foreach (double cost in new[] { 0, distribution.Mean / 2, distribution.Mean })
        {
            Assert.Equal(distribution.Demand.Profit(cost), people.Sum(person => person.Weight * Math.Max(0, person.Level - cost)), 3e-4 * distribution.Mean);
        }
    }

    [Theory]
    [InlineData("uniform", false)]
    [InlineData("weibull", false)]
    [InlineData("gamma", false)]
    [InlineData("lognormal", false)]
    [InlineData("beta", false)]
    [InlineData("normal", false)]
    [InlineData("narrow normal", false)]
    [InlineData("two samples", false)]
    [InlineData("two humps", true)]
    [InlineData("blocks with a gap", true)]
    [InlineData("many samples", true)]
    public void Ironing_HappensOnlyWhereNeeded(string name, bool needed)
    {
        Assert.Equal(needed, Zoo.All[name].Demand.Ironed.Count > 0);
        Assert.True(needed == Zoo.All[name].Supply.Ironed.Count > 0, string.Join(" ", Zoo.All[name].Supply.Ironed));
    }

    // Revenue is q(4 − 2q) up to q = 1/2 and q(3 − 2q) beyond. The line from (1/2, 3/2) to the end, (1, 1), has slope −1 and touches there.
    [Fact]
    public void Bridge_OverAGap_MatchesTheClosedForm()
    {
        IronedRange bridge = Assert.Single(Zoo.All["blocks with a gap"].Demand.Ironed);
        Assert.Equal(1, bridge.From, 1e-9);
        Assert.Equal(3, bridge.To, 1e-9);
        Assert.Equal(-1, bridge.Level, 1e-9);
    }

    [Fact]
    public void Bridge_BetweenHumps_TouchesAtBothEnds()
    {
        Distribution humps = Zoo.All["two humps"];
        IronedRange bridge = Assert.Single(humps.Demand.Ironed);
        Assert.All([bridge.From, bridge.To], end => Assert.Equal(bridge.Level, end - (humps.Survival(end) / humps.Density(end)), 1e-7));
    }

    [Fact]
    public void BestPrice_FarInTheTail_StillInvertsTheVirtualValue()
    {
        Distribution normal = Zoo.All["normal"];
        Assert.Equal(15, normal.VirtualValue(normal.Demand.BestPrice(15)), 1e-9);
        Assert.Equal(0, normal.Demand.Profit(1e6));
    }
}
