using Tarry.Distributions;
using Tarry.Matching;
using Tarry.Pooling;
using Tarry.Scenarios;
using Tarry.Stock;
using Tarry.Workforce;

namespace Tarry.Tests.Distributions;

public class CustomDistributionTests
{
    private static readonly Distribution BuiltIn = Distribution.Weibull(2, 20);

    private static readonly Distribution Own = Distribution.Custom(
        amount => 1 - Math.Exp(-amount * amount / 400), amount => amount / 200 * Math.Exp(-amount * amount / 400));

    [Fact]
    public void OwnFunctions_SolveAsTheBuiltInKindDoes()
    {
        Func<Distribution, double>[] profits =
        [
            values => WorkforceSolver.Solve(WorkforceMarket.From(Examples.Load("workforce")) with { Valuation = values }).Profit,
            values => PoolingSolver.Solve(PoolingMarket.From(Examples.Load("pooling")) with { Valuation = values }).Profit(),
            values => MatchingSolver.Solve(MatchingMarket.From(Examples.Load("matching")) with { SellerCost = values }).FluidProfit,
            values => StockSolver.Solve(StockMarket.From(Examples.Load("stock")) with { Valuation = values, Units = 2 }).Revenue,
        ];
        Assert.All(profits, profit => Assert.Equal(1, profit(Own) / profit(BuiltIn), 1e-6));
        Assert.Empty(Own.Demand.Ironed);
    }

    [Fact]
    public void Pareto_HasItsClosedForms()
    {
        Distribution pareto = Distribution.Custom(amount => 1 - Math.Pow(amount, -3), amount => 3 * Math.Pow(amount, -4), min: 1);
        Assert.Equal(1.5, pareto.Mean, 1e-6);
        Assert.Equal(4, pareto.VirtualValue(6), 1e-9);
        Assert.Equal(2, pareto.Quantile(0.875), 1e-9);
    }

    [Fact]
    public void ThroughJson_KeepsItsMeanAndItsBestProfit()
    {
        Distribution written = Distribution.Parse(Own.ToJson().ToJsonString());
        Assert.Equal(1, written.Mean / BuiltIn.Mean, 1e-4);
        Assert.Equal(1, written.Demand.Profit(5) / BuiltIn.Demand.Profit(5), 1e-4);
    }

    [Fact]
    public void FunctionsThatDoNotFit_AreRefused()
    {
        static string Refusal(Func<Distribution> make) => Assert.Throws<BadInputException>(make).Message;
        Assert.Contains("not the slope", Refusal(() => Distribution.Custom(amount => amount, _ => 2, max: 1)));
        Assert.Contains("not 1 at max", Refusal(() => Distribution.Custom(amount => amount / 2, _ => 0.5, max: 1)));
        Assert.Contains("share from 0 to 1", Refusal(() => Distribution.Custom(amount => amount, _ => 1)));
        Assert.Contains("never reaches", Refusal(() => Distribution.Custom(amount => Math.Min(amount, 0.5), _ => 1)));
        Assert.Contains("heavy", Refusal(() => Distribution.Custom(amount => 1 - (1 / amount), amount => 1 / amount / amount, min: 1)));
    }

    [Fact]
    public void Distributions_CompareByValue()
    {
        Distribution mixed = Distribution.Mixture([0.1, 0.7, 0.3], [Distribution.Fixed(3), BuiltIn, Distribution.Empirical([2, 1])]);
        Assert.True(mixed == Distribution.Parse(mixed.ToJson().ToJsonString()));
        Assert.True(BuiltIn != Distribution.Gamma(2, 20));
    }
}
