using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Tests.Distributions;
using Tarry.Tests.Reference;

namespace Tarry.Tests.Stock.Evidence;

public class SaleAuditTests
{
    private static readonly Scenario Figure1 = ReferenceCases.Scenario("stock", "Figure 1 setting, two units").With("at=[]");
    private static readonly Scenario Prints = Examples.Load("learn-then-sell");

    [Theory]
    [InlineData("units=2")]
    [InlineData("goal=\"welfare\"")]
    [InlineData("""laterValuations=[{"from": 0.6, "valuation": {"kind": "uniform", "min": 0, "max": 1.5}}]""")]
    public void Audit_TheOptimalMechanism_Passes(string change) => Assert.True(Run(Figure1.With(change)).Passed);

    [Fact]
    public void Audit_IronedValuations_Passes() => Assert.True(Run(Figure1.With("units=3").With("valuation", Zoo.All["two far humps"].ToJson())).Passed);

    [Theory]
    [InlineData(0.9)]
    [InlineData(1.1)]
    public void Audit_ASpoiledBuyNowPrice_IsCaught(double spoil) => Assert.False(Run(Figure1, spoil).Passed);

    [Fact]
    public void Audit_APriceAboveTheCutoff_IsCaughtAsOverpayment() =>
        Assert.Contains(Run(Figure1, spoil: 1.6).Findings, finding => finding is { Significant: true, Deviation.Kind: DeviationKind.Overpay });

    [Fact]
    public void Audit_LearnThenSell_Passes() => Assert.True(Run(Prints).Passed);

    [Fact]
    public void Audit_ALearningPriceThatCanFall_FindsABuyerWhoWaits()
    {
        AuditResult result = Run(Prints.With("learningPrice=400"));
        Assert.False(result.Passed);
        Assert.Equal(DeviationKind.ArriveLate, result.Largest.Deviation.Kind);
    }

    private static AuditResult Run(Scenario scenario, double spoil = 1) =>
        Auditor.Run("stock", scenario.Solved().CreateAudit(new AuditOptions { SpoilPrice = spoil }) with { Samples = 30 });
}
