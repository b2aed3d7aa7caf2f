using Tarry.Distributions;
using Tarry.Scenarios;
using Tarry.Stock;
using Tarry.Stock.Solving;
using Tarry.Tests.Distributions;

namespace Tarry.Tests.Stock.Solving;

public class HazardOrderTests
{
    [Theory]
    [MemberData(nameof(Zoo.Names), MemberType = typeof(Zoo))]
    public void Check_NoChange_Passes(string name) => Assert.Null(Record.Exception(() => HazardOrder.Check(Zoo.All[name], Zoo.All[name], "later")));

    [Fact]
    public void Check_AHigherScaleOrShift_Passes() => Assert.All(
        new[]
        {
            (Distribution.Exponential(1), Distribution.Exponential(1.01)),
            (Distribution.Uniform(60, 100), Distribution.Uniform(70, 110)),
            (Distribution.Normal(5, 2), Distribution.Normal(6, 2)),
            (Distribution.Gamma(4, 30), Distribution.Gamma(4, 40)),
        },
        pair => Assert.Null(Record.Exception(() => HazardOrder.Check(pair.Item1, pair.Item2, "later"))));

    // Every quantile is higher, yet at 0.9 the later hazard rate is 10 and the earlier one 1 / 0.6.
    [Fact]
    public void Check_HigherValuationsWithAHigherHazard_AreRefused() => Assert.Throws<BadInputException>(() => HazardOrder.Check(
        Distribution.Uniform(0, 1.5), Distribution.Mixture([1, 1], [Distribution.Uniform(0.9, 0.95), Distribution.Uniform(1.5, 2)]), "later"));

    [Fact]
    public void Check_AnOrderThatFailsOnlyUnderTheReserve_IsAcceptedAndTruthful()
    {
        Scenario scenario = Examples.Load("stock-flight").With("units", 3).With("arrivals", Arrivals.Poisson(0.5).ToJson())
            .With("valuation", Distribution.Lognormal(180, 0.4).ToJson())
            .With("""laterValuations=[{"from": 20, "valuation": {"kind": "lognormal", "median": 400, "sigma": 0.6}}]""");
        Assert.True(Simulated.PassesAShortAudit(scenario.Solved()));
    }
}
