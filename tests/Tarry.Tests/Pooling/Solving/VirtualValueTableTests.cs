using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Pooling.Solving;
using Tarry.Tests.Distributions;

namespace Tarry.Tests.Pooling.Solving;

public class VirtualValueTableTests
{
    [Theory]
    [MemberData(nameof(Zoo.Names), MemberType = typeof(Zoo))]
    public void At_AnyDistribution_AgreesWithTheDemandCurve(string name)
    {
        Distribution valuation = Zoo.All[name];
        var table = VirtualValueTable.Of(valuation);
        foreach (double level in Grid.Even(0.0013 * table.Scale, Math.Min(6 * table.Scale, 0.9993 * table.Top), 97))
        {
            Tail tail = table.At(level);
            Assert.Equal(valuation.Demand.Profit(level), tail.Excess, VirtualValueTable.Error * table.Admitted.Excess);
            Assert.Equal(valuation.Demand.Share(level), tail.Share, 1e-5 * table.Admitted.Share);
            Assert.Equal(valuation.Demand.BestPrice(level) * tail.Share, tail.Valuation * tail.Share, 1e-5 * table.Admitted.Excess);
        }
    }

    [Fact]
    public void At_AnIronedLevel_CountsItsWholeRangeAndNobodyJustAbove()
    {
        Distribution valuation = Zoo.All["two humps"];
        IronedRange range = valuation.Demand.Ironed[^1];
        var table = VirtualValueTable.Of(valuation);
        Markets.AssertClose(range.From, table.At(range.Level).Valuation, 1e-9);
        Markets.AssertClose(range.To, table.At(Math.BitIncrement(range.Level)).Valuation, 1e-9);
    }
}
